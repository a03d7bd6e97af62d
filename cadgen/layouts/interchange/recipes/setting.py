"""What a layout's recipe is given and what it makes; and the choice of a ramp among the drafts of its sketches."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import field, replace
from enum import Enum, auto
from typing import Any

from cadgen.config.design import Design
from cadgen.config.keys.common import Section
from cadgen.config.keys.interchange import InterchangeKeys, RampKeys, TerminalKeys, usual_ramp_speed
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.site.alignment import Alignment
from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.layouts.interchange.crossroad import Crossroad
from cadgen.layouts.interchange.curves import End, RampRules
from cadgen.layouts.interchange.given import given_route, tied_in
from cadgen.layouts.interchange.meetings import Meeting
from cadgen.layouts.interchange.profiles import Point, RampProfile, grade_limit, tied_profile
from cadgen.layouts.interchange.ramps import Form, Ramp, build_ramp, ramp_route
from cadgen.layouts.interchange.recipes.fitting import Sketch, nearest
from cadgen.layouts.interchange.recipes.objections import Objection, crosses_host
from cadgen.layouts.interchange.roadway import MAINLINE, Roadway, Widening
from cadgen.layouts.interchange.terminals import Terminal, has_room
from cadgen.layouts.interchange.toll import Plaza
from cadgen.layouts.interchange.typed import graded, place, typed_keys, with_profile
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.roundabout.surface import Paving
from cadgen.layouts.route import Route
from cadgen.standards import Standard

_WIDTHS = ("lanes", "lane_width", "shoulder")
_NOSE_ONLY = {"type": None, "taper": None, "speed_change": None}


@frozen
class Room:
    """What only a search can find: the `choices` that give a named junction room for its vehicles, and the `ring`
    that suits some ordinary legs. A junction that is `separated` has its separators, clear of its turns.
    """

    choices: Callable[[str, Callable[[Choices], Junction]], Choices]
    ring: Callable[[Sequence[Leg], IntersectionKeys], Paving]
    separated: Callable[[Junction], Junction] = lambda junction: junction


class Cramped(Enum):
    """What the mainline has no room for: a ramp's whole terminal; or, even with that cut short, the ramp's length."""

    TERMINAL = auto()
    RAMP = auto()


class Unfit(Exception):
    """A ramp that cannot be built, and what stops it."""

    def __init__(self, terminal: Terminal, reason: str) -> None:
        super().__init__(reason)
        self.terminal, self.reason = terminal, reason


@frozen
class Scheme:
    """What a recipe makes."""

    crossroad: Crossroad
    ramps: Sequence[Ramp]
    meetings: Sequence[Meeting] = ()
    plaza: Plaza | None = None


@frozen
class Setting:
    """`cramped` is by ramp, and holds only those that lack room."""

    site: InterchangeKeys
    design: Design
    origin: complex
    main: Roadway
    crossroad: Crossroad
    widenings: Sequence[Widening]
    barrier: float | None
    room: Room
    cramped: Mapping[str, Cramped] = field(default_factory=dict)

    @property
    def standard(self) -> Standard:
        return self.design.standard

    @property
    def ramp_speed(self) -> float:
        return self.site.ramps.speed or usual_ramp_speed(self.main.section.speed)

    def terminal(self, name: str, carriageway: str, *, loop: bool = False, **usual: Any) -> Terminal:
        """On the mainline at the bridge, with the ramp's own keys over what is `usual`, over those of `[ramps]`."""
        shared, is_exit = self.site.ramps, self.site.solved_ramps[name]
        given = typed_keys(shared, RampKeys.model_fields)
        if loop:
            speed = shared.loop_speed or min(self.standard.at("loop_speed", self.main.section.speed), self.ramp_speed)
            given |= {"speed": speed, "radius": shared.loop_radius}
        given, where = {"speed": self.ramp_speed} | given | usual, tuple[str | int, ...](("ramps",))
        kind = "exits" if is_exit else "entries"
        for index, own in enumerate(getattr(self.site, kind)):
            if own.name == name:
                given, where = given | typed_keys(own, TerminalKeys.model_fields), (kind, index)
        keys = TerminalKeys().model_copy(update=given)
        return Terminal(
            name, is_exit, carriageway, self.crossroad.chainage, keys, where, self.main, name in self.cramped
        )

    def far_terminal(self, near: Terminal, host: Roadway, carriageway: str, nose: float) -> Terminal:
        """The other end of a ramp, whose typed lengths are those of its first nose alone."""
        keys = near.keys.model_copy(update=_NOSE_ONLY)
        return Terminal(near.name, not near.is_exit, carriageway, nose, keys, near.key, host)

    def rules(self, terminal: Terminal, ease: float = 1.0) -> RampRules:
        steepest = grade_limit(terminal, -1)
        return RampRules(terminal, self.site.sight.stopping, self.barrier, ease, steepest)

    def typed_nose(self, terminal: Terminal) -> float | None:
        """On the terminal's own road, abreast of the mainline chainage that was typed."""
        if (typed := getattr(terminal.keys, "nose", None)) is None:
            return None
        chainage = place(self.main.route, typed, (*terminal.key, "nose"))
        if terminal.host.name == MAINLINE:
            return chainage
        across = self.main.road.axis.project(terminal.nose_centre)[1]
        return terminal.host.road.chainage(self.main.road.axis.point(chainage, across))

    def given(self, terminal: Terminal) -> Alignment | None:
        return self.design.surroundings.alignments.get(terminal.key) if terminal.is_listed else None

    def is_free(self, terminal: Terminal) -> bool:
        """Whether nothing that was typed fixes its size."""
        return not (terminal.keys.radius or self.given(terminal)) and self.typed_nose(terminal) is None

    def fit(
        self, terminal: Terminal, sketches: Iterable[Sketch], *objections: Objection, form: Form = "direct"
    ) -> Ramp:
        """The first draft that nothing objects to, and that makes its height.

        With a typed nose or radius, or with no room, a ramp that is only too steep is built. Its check then fails.
        """
        nose, steep, reason = self.typed_nose(terminal), None, _too_short(terminal)
        is_cramped = self.cramped.get(terminal.name) is Cramped.RAMP
        for sketch in sketches:
            if self.given(terminal):
                return replace(self._as_given(terminal, sketch), form=form)
            for draft in _pinned(sketch, terminal, nose).drafts():
                found = draft.flaw or next(filter(None, (ask(draft) for ask in (crosses_host, *objections))), None)
                if found:
                    reason = reason if steep else found
                    continue
                if is_cramped and steep and not has_room(draft.terminal, ()):
                    break
                route = ramp_route(draft.terminal, draft.outward)
                levels = self.levels(draft.terminal, draft.far, route)
                if levels.is_sound or getattr(terminal.keys, "profile", None):
                    return replace(self.built(draft.terminal, draft.far, route), form=form)
                if steep is None or levels.share < steep[0]:
                    steep, limit = (levels.share, draft, route), grade_limit(terminal, levels.steepest)
                    reason = f"would need a grade of {abs(levels.steepest):.1%}, against a limit of {limit:.0%}"
        if steep and (nose is not None or terminal.keys.radius or is_cramped):
            return replace(self.built(steep[1].terminal, steep[1].far, steep[2]), form=form)
        raise Unfit(terminal, reason)

    def levels(self, terminal: Terminal, far: End, route: Route, via: Sequence[Point] = ()) -> RampProfile:
        ties = (terminal.tie, far.tie) if terminal.is_exit else (far.tie, terminal.tie)
        return tied_profile(terminal, (route.path.start, route.path.end), ties, via)

    def built(self, terminal: Terminal, far: End, route: Route, via: Sequence[Point] = ()) -> Ramp:
        """With the profile that was given, or else a solved one."""
        assert isinstance(terminal.keys, TerminalKeys)
        given = self.given(terminal)
        route = with_profile(route, terminal.keys, terminal.key, given)
        if route.profile is None:
            route = graded(route, self.levels(terminal, far, route, via).profile, given)
        return build_ramp(terminal, far, route, self.widenings)

    def _as_given(self, terminal: Terminal, sketch: Sketch) -> Ramp:
        """Each end that can slide is brought to the end of the alignment."""
        alignment, values = self.given(terminal), dict(sketch.values)
        assert alignment
        if (nose := self.typed_nose(terminal)) is not None:
            values["nose"] = nose
        elif not alignment.is_placed:
            problem = f"ramp {terminal.name} has elements with no start"
            raise refuse(f"{problem}; give it a start or a nose", *terminal.key, "elements")
        route = given_route(sketch.draft(values).terminal, alignment, self.origin)
        near, far = (route.path.first, route.path.last)[:: 1 if terminal.is_exit else -1]
        if nose is None:
            values["nose"] = terminal.host.road.chainage(near)
        if "far" in values:
            values["far"] = nearest(lambda at: sketch.draft(values | {"far": at}).far.pose.point, far, values["far"])
        draft, misses = (sketch.settled or sketch.draft)(values), []
        for end in (draft.terminal, draft.far):
            route, miss = tied_in(draft.terminal, end, route)
            misses.append(miss)
        return replace(self.built(draft.terminal, draft.far, route), miss=max(misses))


def _too_short(terminal: Terminal) -> str:
    return f"cannot reach its far end with curves that suit {terminal.section.speed:g} km/h"


def _pinned(sketch: Sketch, terminal: Terminal, nose: float | None) -> Sketch:
    radius = terminal.keys.radius
    if radius and "radius" in sketch.values:
        sketch = sketch.pinned("radius", radius).pinned("lead", radius)
        if nose is not None and "nose" in sketch.free and sketch.size == "radius":
            raise Unfit(terminal, "is one curve, so its nose and its radius cannot both be given")
    return sketch if nose is None else sketch.pinned("nose", nose)


def require_widths(terminal: Terminal, section: Section, lanes: int | None, whose: str) -> None:
    """A ramp that runs on into a two-way road keeps that road's widths."""
    own = (terminal.keys.lanes, terminal.section.lane_width, terminal.section.shoulder)
    for name, value, wanted in zip(_WIDTHS, own, (lanes, section.lane_width, section.shoulder), strict=True):
        if wanted is not None and value != wanted:
            problem = f"ramp {terminal.name} runs on from {whose}, whose {name} is {wanted:g}"
            raise refuse(f"{problem}; remove its own {name}", *terminal.key, name)
