"""The whole geometry of an interchange, for a given radius and a given widening."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from string import ascii_uppercase

from shapely import Polygon

from cadgen.config.common import Section
from cadgen.config.interchange import InterchangeKeys, barrier_offset, mainline_section
from cadgen.errors import Key, dotted, refuse
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange import edges
from cadgen.layouts.interchange.diamond import Diamond, solve_diamond
from cadgen.layouts.interchange.edges import Barrier, Verge
from cadgen.layouts.interchange.mainline import Widening, mainline_path, mainline_road
from cadgen.layouts.interchange.ramps import Ramp, RampRules, build_ramp, free_alignment
from cadgen.layouts.interchange.terminals import Terminal, check_room
from cadgen.layouts.road import Road
from cadgen.layouts.route import Route
from cadgen.standards import Standard

_USUAL_LENGTH = 1200.0
_DIAMOND_LENGTH = 1600.0


@dataclass(frozen=True)
class Network:
    """Everything is near the origin, whose true position is `origin`."""

    site: InterchangeKeys
    standard: Standard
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
    def median_inset(self) -> float:
        return barrier_offset(self.section.median, self.site.mainline.barrier_offset, self.standard)

    def ramp(self, name: str) -> Ramp:
        return next(ramp for ramp in self.ramps if ramp.name == name)

    def way(self, name: str) -> tuple[Route, Road]:
        """A ramp's route and road, or with no name the mainline's."""
        return (self.ramp(name).route, self.ramp(name).road) if name else (self.route, self.main)

    def rules(self, terminal: Terminal) -> RampRules:
        return RampRules(terminal, self.site.sight.stopping, roadside_offset(self.site, self.standard))


def roadside_offset(site: InterchangeKeys, standard: Standard) -> float | None:
    keys = site.mainline
    offset = standard["roadside_offset"] if keys.roadside_offset is None else keys.roadside_offset
    return offset if keys.roadside_barrier else None


def build_network(
    site: InterchangeKeys, standard: Standard, radius: float | None, widenings: Sequence[Widening] = ()
) -> Network:
    keys, section, barrier = site.mainline, mainline_section(site.mainline, standard), roadside_offset(site, standard)
    length = keys.length or (_DIAMOND_LENGTH if site.layout == "diamond" else _USUAL_LENGTH)
    for _ in range(4):  # A road of no given length grows until its terminals fit.
        path, origin = mainline_path(keys, radius, length)
        route, main = Route(path), mainline_road(path, section, keys.lanes, widenings, standard)
        diamond = None
        if site.layout == "diamond":
            given = site.crossroad.chainage
            crossing = (path.start + path.end) / 2 if given is None else _place(route, given, ("crossroad", "chainage"))
            diamond = solve_diamond(site, main, section, crossing, barrier, standard)
        listed = list(_terminals(site, route, section, standard))
        terminals = [*listed, *(ramp.terminal for ramp in (diamond.ramps if diamond else ()))]
        over = max((terminal.extent[1] + 20 - path.end for terminal in terminals), default=0)
        if diamond and site.crossroad.chainage is None:
            over = 2 * max(over, *(path.start + 20 - ramp.terminal.extent[0] for ramp in diamond.ramps))
        if over <= 0 or keys.length or keys.points or length + over > 10_000:
            break
        length = round_up(length + over, 200)
    check_room(terminals, route)

    ramps = [build_ramp(r.terminal, r.outward, widenings, r.straight) for r in (diamond.ramps if diamond else ())]
    for terminal in listed:
        outward = _free_ramp(RampRules(terminal, site.sight.stopping, barrier), main, terminals)
        ramps.append(build_ramp(terminal, outward, widenings))
    verges, pavements = [], []
    for side in main.sides:
        own = sorted((ramp for ramp in ramps if ramp.terminal.sign == side.sign), key=lambda ramp: ramp.terminal.nose)
        found = list(edges.verges(main, side, own, barrier))
        pavements.append(edges.pavement(main, side, found, own))
        verges += found
    inset = barrier_offset(section.median, keys.barrier_offset, standard)
    barriers = [*edges.median_barriers(main, inset), *(found for verge in verges for found in verge.barriers)]
    ramps.sort(key=lambda ramp: ramp.name)
    return Network(site, standard, origin, section, route, main, ramps, verges, barriers, pavements, widenings, diamond)


def _place(route: Route, written: float, key: Key) -> float:
    places = route.places(written)
    if len(places) != 1:
        problem = "occurs twice, at a station equation" if places else "falls in the gap of a station equation"
        raise refuse(f"{dotted(key)} = {written:.10g} {problem}; move it clear", *key)
    return places[0]


def _terminals(site: InterchangeKeys, route: Route, section: Section, standard: Standard) -> Iterator[Terminal]:
    taken = {keys.name for keys in (*site.exits, *site.entries)} | (set("ABCD") if site.layout == "diamond" else set())
    free = (name for name in chain(ascii_uppercase, (f"R{n}" for n in range(27, 999))) if name not in taken)
    shared = {field: getattr(site.ramps, field) for field in site.ramps.model_fields_set}
    for kind, listed in (("exits", site.exits), ("entries", site.entries)):
        for index, own in enumerate(listed):
            keys = own.model_copy(
                update={field: value for field, value in shared.items() if field not in own.model_fields_set}
            )
            nose = _place(route, own.nose, (kind, index, "nose"))
            yield Terminal(
                own.name or next(free), kind == "exits", own.carriageway, nose, keys, (kind, index), section, standard
            )


def _free_ramp(rules: RampRules, main: Road, terminals: Sequence[Terminal]) -> Path:
    terminal = rules.terminal
    facing = [
        (t.nose - terminal.nose) * terminal.way for t in terminals if t.sign == terminal.sign and t.way != terminal.way
    ]
    room = min((round(gap / 2 - 15, -1) for gap in facing if gap > 0), default=1e9)
    return free_alignment(rules, main, getattr(terminal.keys, "length", None), room)
