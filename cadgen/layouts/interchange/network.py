"""The whole geometry of an interchange, for a given radius and a given widening."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from string import ascii_uppercase

from shapely import Polygon

from cadgen.config.design import Design
from cadgen.config.keys.common import Section
from cadgen.config.keys.interchange import InterchangeKeys, TerminalKeys, barrier_offset, mainline_section
from cadgen.config.site.alignment import Alignment
from cadgen.geometry.element import Floats
from cadgen.geometry.joints import smoothed
from cadgen.geometry.profile import Profile
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange import edges
from cadgen.layouts.interchange.diamond import Diamond, solve_diamond
from cadgen.layouts.interchange.edges import Barrier, Verge
from cadgen.layouts.interchange.mainline import Widening, mainline_road, mainline_route, place, with_profile
from cadgen.layouts.interchange.ramps import Ramp, RampRules, build_ramp, free_alignment, ramp_route, tied_in
from cadgen.layouts.interchange.terminals import Terminal, check_room, fitted, has_room
from cadgen.layouts.levels import Levels, Surfacing
from cadgen.layouts.road import Road
from cadgen.layouts.route import Route
from cadgen.solve.stopping import braking_grade, on_grade, stopping_distance, stopping_table, truck_on_grade
from cadgen.standards import Standard

_USUAL_LENGTH = 1200.0
_DIAMOND_LENGTH = 1600.0
_SPARE_FOR_CHORD = 5.0


@dataclass(frozen=True)
class Network:
    """Everything is near the origin, whose true position is `origin`."""

    site: InterchangeKeys
    design: Design
    origin: complex
    section: Section
    route: Route
    main: Road
    ramps: Sequence[Ramp]
    verges: Sequence[Verge]
    barriers: Sequence[Barrier]
    pavements: Sequence[Polygon]
    widenings: Sequence[Widening]
    diamond: Diamond | None

    @property
    def standard(self) -> Standard:
        return self.design.standard

    @property
    def median_inset(self) -> float:
        return barrier_offset(self.section.median, self.site.mainline.barrier_offset, self.standard)

    @property
    def eye_height(self) -> float:
        return self.standard["truck_eye_height" if self.site.sight.vehicle == "truck" else "eye_height"]

    def ramp(self, name: str) -> Ramp:
        return next(ramp for ramp in self.ramps if ramp.name == name)

    def way(self, name: str) -> tuple[Route, Road]:
        """A ramp's route and road, or with no name the mainline's."""
        return (self.ramp(name).route, self.ramp(name).road) if name else (self.route, self.main)

    def section_of(self, name: str) -> Section:
        return self.ramp(name).terminal.section if name else self.section

    def speed(self, name: str) -> float:
        return self.section_of(name).speed

    def sight_table(self, name: str) -> str:
        if self.site.sight.vehicle == "truck":
            return "truck_sight"
        return "ramp_sight" if name else stopping_table(self.section.speed, self.standard, urban=self.section.urban)

    def level_sight(self, name: str, speed: float) -> float:
        """The stopping distance on a level ramp, or with no name on the level mainline."""
        if name or self.site.sight.vehicle == "truck":
            return self.standard.at(self.sight_table(name), speed)
        return stopping_distance(speed, self.standard, urban=self.section.urban)

    def braking_grades(self, name: str, chainages: Floats, way: int) -> Floats:
        """Under a driver who stops from each chainage, travelling up (1) or down (-1) them."""
        speed, heights = self.speed(name), self.levels[name].profile.held_heights
        return braking_grade(self.level_sight(name, speed), speed, heights, chainages, way, self.standard)

    def needed_sight(self, name: str, grades: Floats) -> Floats:
        speed = self.speed(name)
        if self.site.sight.vehicle == "truck":
            return truck_on_grade(speed, grades, self.standard)
        return on_grade(self.level_sight(name, speed), speed, grades, self.standard)

    def surfacing(self, name: str) -> Surfacing:
        """Of a ramp, or with no name of the mainline."""
        if not name:
            return mainline_surfacing(self.site, self.section, self.route, self.standard)
        terminal = self.ramp(name).terminal
        return Surfacing(terminal.keys, terminal.section, self.standard, terminal.keys.lanes / 2, crowned=False)

    @cached_property
    def levels(self) -> dict[str, Levels]:
        """Of the mainline ("") and each ramp. A ramp with no profile of its own lies level with its nose."""
        main = self.surfacing("").levels(self.main, self.route.profile or Profile.level(), self.route.path)
        found = {"": main}
        for ramp in self.ramps:
            terminal = ramp.terminal
            nose = main.height(terminal.nose, terminal.nose_line(self.main)(terminal.nose))
            fall = main.banking.at(terminal.nose)[terminal.sign < 0]
            ends = ((-fall, fall), None) if terminal.is_exit else (None, (-fall, fall))
            profile = ramp.route.profile or Profile.level(nose)
            found[ramp.name] = self.surfacing(ramp.name).levels(ramp.road, profile, ramp.route.path, ends)
        return found


def mainline_surfacing(site: InterchangeKeys, section: Section, route: Route, standard: Standard) -> Surfacing:
    """One with neither heights nor designed banking is flat, as the closed forms for sight take it to be."""
    keys = site.mainline
    if site.layout != "none" and "superelevation" not in keys.model_fields_set:
        keys = keys.model_copy(update={"superelevation": "auto"})
    if keys.crossfall is None and not route.profile and keys.superelevation != "auto":
        keys = keys.model_copy(update={"crossfall": 0.0})
    return Surfacing(keys, section, standard, keys.lanes)


def roadside_offset(site: InterchangeKeys, standard: Standard) -> float | None:
    keys = site.mainline
    offset = standard["roadside_offset"] if keys.roadside_offset is None else keys.roadside_offset
    return offset if keys.roadside_barrier else None


def build_network(
    site: InterchangeKeys, design: Design, radius: float | None, widenings: Sequence[Widening] = ()
) -> Network:
    standard = design.standard
    keys, section, barrier = site.mainline, mainline_section(site.mainline, standard), roadside_offset(site, standard)
    length = keys.length or (_DIAMOND_LENGTH if site.layout == "diamond" else _USUAL_LENGTH)
    for _ in range(4):  # A road of no given length grows until its terminals fit.
        route, origin = mainline_route(site, design, radius, length)
        path, main = route.path, mainline_road(smoothed(route.path), section, keys, widenings, standard)
        diamond = None
        if site.layout == "diamond":
            given = site.crossroad.chainage
            crossing = (path.start + path.end) / 2 if given is None else place(route, given, ("crossroad", "chainage"))
            diamond = solve_diamond(site, main, section, crossing, barrier, standard, route.profile)
        listed = list(_terminals(site, route, section, standard))
        solved = [ramp.terminal for ramp in (diamond.ramps if diamond else ())]
        over = max((terminal.extent[1] + 20 - path.end for terminal in (*listed, *solved)), default=0)
        if diamond and site.crossroad.chainage is None:
            over = max(over, *(path.start + 20 - terminal.extent[0] for terminal in solved))
            over = 2 * max(over, *(_sight_overrun(terminal, route) for terminal in solved if terminal.is_exit))
        if over <= 0 or keys.length or keys.source or length + over > 10_000:
            break
        length = round_up(length + over, 200)
    if diamond and not all(has_room(terminal, [*listed, *solved], route) for terminal in solved):
        diamond = solve_diamond(site, main, section, diamond.chainage, barrier, standard, route.profile, cramped=True)
        solved = [ramp.terminal for ramp in diamond.ramps]
    listed = fitted(listed, [*listed, *solved], route)
    terminals = [*listed, *solved]
    check_room(terminals, route)

    ramps = [
        build_ramp(r.terminal, ramp_route(r.terminal, r.outward), widenings, r.straight)
        for r in (diamond.ramps if diamond else ())
    ]
    for terminal in listed:
        rules, imported = (
            RampRules(terminal, site.sight.stopping, barrier),
            design.surroundings.alignments.get(terminal.key),
        )
        ramps.append(_listed_ramp(rules, main, terminals, imported, origin, widenings))
    verges, pavements = [], []
    for side in main.sides:
        own = sorted((ramp for ramp in ramps if ramp.terminal.sign == side.sign), key=lambda ramp: ramp.terminal.nose)
        found = list(edges.verges(main, side, own, barrier))
        pavements.append(edges.pavement(main, side, found, own))
        verges += found
    inset = barrier_offset(section.median, keys.barrier_offset, standard)
    barriers = [*edges.median_barriers(main, inset), *(found for verge in verges for found in verge.barriers)]
    ramps.sort(key=lambda ramp: ramp.name)
    return Network(site, design, origin, section, route, main, ramps, verges, barriers, pavements, widenings, diamond)


def _sight_overrun(terminal: Terminal, route: Route) -> float:
    """How far off the road the eye stands that must first see an exit's nose."""
    eye = terminal.before(terminal.standard.at("exit_sight", terminal.main.speed) + _SPARE_FOR_CHORD)
    return max(route.path.start - eye, eye - route.path.end)


def _terminals(site: InterchangeKeys, route: Route, section: Section, standard: Standard) -> Iterator[Terminal]:
    taken = {keys.name for keys in (*site.exits, *site.entries)} | (set("ABCD") if site.layout == "diamond" else set())
    free = (name for name in chain(ascii_uppercase, (f"R{n}" for n in range(27, 999))) if name not in taken)
    shared = {field: getattr(site.ramps, field) for field in site.ramps.model_fields_set}
    for kind, listed in (("exits", site.exits), ("entries", site.entries)):
        for index, own in enumerate(listed):
            keys = own.model_copy(
                update={field: value for field, value in shared.items() if field not in own.model_fields_set}
            )
            nose = place(route, own.nose, (kind, index, "nose"))
            name, where = own.name or next(free), (kind, index)
            yield Terminal(name, kind == "exits", own.carriageway, nose, keys, where, section, standard, route.profile)


def _listed_ramp(
    rules: RampRules,
    main: Road,
    terminals: Sequence[Terminal],
    imported: Alignment | None,
    origin: complex,
    widenings: Sequence[Widening],
) -> Ramp:
    terminal, keys, miss = rules.terminal, rules.terminal.keys, 0.0
    assert isinstance(keys, TerminalKeys)
    if imported and not imported.is_placed:
        nose, outward, _ = terminal.ramp_start(main)
        end = imported.path.start if terminal.is_exit else imported.path.end
        imported = imported.placed(end, nose + origin, outward if terminal.is_exit else outward + math.pi)
    if imported:
        route, miss = tied_in(
            terminal, main, Route(imported.path.moved(1, -origin), terminal.name, imported.equations, imported.profile)
        )
    else:
        facing = [
            (t.nose - terminal.nose) * terminal.way
            for t in terminals
            if t.sign == terminal.sign and t.way != terminal.way
        ]
        room = min((round(gap / 2 - 15, -1) for gap in facing if gap > 0), default=1e9)
        route = ramp_route(terminal, free_alignment(rules, main, keys.length, room))
    return build_ramp(
        terminal, with_profile(route, keys, terminal.key, imported.ground if imported else ()), widenings, miss=miss
    )
