"""Whether each sign, where it is drawn, is out of the way and can be read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from cadgen.checks.check import Remedy, at_least
from cadgen.checks.measures.signs import MeasuredSigns
from cadgen.checks.missing import NO_SURVEY
from cadgen.checks.remedies import under
from cadgen.checks.rule import Finding, Rule, rule
from cadgen.geometry import planar
from cadgen.geometry.roots import round_up
from cadgen.layouts.signs.ground import POST_RADIUS, distances
from cadgen.layouts.signs.kinds import EXIT_AHEAD
from cadgen.layouts.signs.siting import Sign, is_read_by_drivers, screened
from cadgen.standards import cite
from cadgen.words import Phrase, listing, say

_MAKE_ROOM = Remedy(say("Widen its island or footway, or clear the ground; or hang it from a mast, and waive this."))
_AHEAD = 1.0
"""A sign that is fewer metres than this before its hazard is not ahead of it at all, and fails."""


def _signs(at: MeasuredSigns) -> list[Sequence[Sign]]:
    return [at.signs] if at.signs else []


def _surveyed(at: MeasuredSigns) -> list[Sequence[Sign]]:
    return _signs(at) if at.surveyed else []


def _unknown(at: MeasuredSigns) -> Phrase | None:
    return None if at.surveyed else NO_SURVEY


def _named(sign: Sign) -> Phrase:
    return say("{number} ({name})", number=sign.name, name=sign.kind.name)


def _raised(height: float) -> Remedy:
    words = say("Set signs.mounting_height = {height:g}, or leave it out.", height=height)
    return Remedy(words, under(("signs",), mounting_height=height))


@rule(
    "sign.place",
    say("A place for each sign"),
    unit="",
    protects="A sign that is needed, and has nowhere to stand.",
    method="A post must stand near what it is for and near its road, clear of traffic, of people and of other posts. "
    "A sign with no such place is drawn where it is wanted, and fails. No post may stand on a crosswalk, on a kerb "
    "ramp, where people step off one, or at a bridge.",
    values=("sign_most_setback",),
    each=_signs,
)
def place(at: MeasuredSigns, signs: Sequence[Sign]) -> Iterator[Finding]:
    crossed = at.ground.crossings
    lost = [sign for sign in signs if not sign.has_place or crossed.dwithin(planar.spot(sign.at), POST_RADIUS)]
    for sign in lost:
        message = say("{sign} has no free place that serves. It is drawn where it is wanted.", sign=_named(sign))
        yield Finding(sign.name, "fail", None, None, message, remedies=[_MAKE_ROOM])
    if not lost:
        yield Finding("*", "pass", None, None, say("Each of the {count} signs has a place.", count=len(signs)))


@rule(
    "sign.clearance",
    say("Sign clear of traffic"),
    unit="m",
    protects="A post or a plate that a vehicle or a cyclist strikes.",
    method="From the edge of each plate to the pavement, with its cycle lanes, and to any earth shoulder or barrier "
    "that is drawn.",
    values=("sign_clearance",),
    each=_signs,
)
def clearance(at: MeasuredSigns, signs: Sequence[Sign]) -> Iterator[Finding]:
    least = at.standard["sign_clearance"]
    gaps = distances(at.ground.roadway, np.array([sign.at for sign in signs])) - [sign.width / 2 for sign in signs]
    found = []
    for sign, gap in zip(signs, gaps.round(2).tolist(), strict=True):
        message = say("The edge of {sign} is {gap:.2f} m clear of the road.", sign=_named(sign), gap=gap)
        found.append(Finding(sign.name, at_least(gap, least), least, gap, message, remedies=[_MAKE_ROOM]))
    yield from _faults_or_tightest(found)


def _faults_or_tightest(found: Sequence[Finding]) -> list[Finding]:
    spare = sorted(found, key=lambda one: (one.provided or 0) - (one.required or 0))
    return [one for one in found if one.status != "pass"] or spare[:1]


@rule(
    "sign.footway",
    say("Footway past a sign"),
    unit="m",
    protects="A post that people cannot get past.",
    method="The footway that is left on the wider side of each post that stands on one.",
    values=("footway_least_width",),
    each=_signs,
)
def footway(at: MeasuredSigns, signs: Sequence[Sign]) -> Iterator[Finding]:
    least, found = at.standard["footway_least_width"], []
    widths = at.ground.passing_widths(np.array([sign.at for sign in signs])).round(3).tolist()
    for sign, width in zip(signs, widths, strict=True):
        if np.isfinite(width):
            message = say("{sign} leaves {width:.2f} m of footway.", sign=_named(sign), width=width)
            found.append(Finding(sign.name, at_least(width, least), least, width, message, remedies=[_MAKE_ROOM]))
    yield from _faults_or_tightest(found)


@rule(
    "sign.headroom",
    say("Headroom under a sign"),
    unit="m",
    protects="A plate at the height of a person's head.",
    method="To the lower edge of each plate that is over a footway.",
    values=("sign_headroom",),
    each=_signs,
)
def headroom(at: MeasuredSigns, signs: Sequence[Sign]) -> Iterator[Finding]:
    least = at.standard["sign_headroom"]
    if over := [sign for sign in signs if at.ground.footways.dwithin(planar.spot(sign.at), sign.width / 2)]:
        lowest = min(sign.height for sign in over)
        message = say("The lowest sign over a footway is {height:g} m above it.", height=lowest)
        yield Finding("*", at_least(lowest, least), least, lowest, message, remedies=[_raised(least)])


@rule(
    "sign.obstacle",
    say("Sign and obstacle"),
    unit="",
    protects="A sign that stands in a building or a tree, or behind one.",
    method="A plate that touches an obstacle fails. One warns if an obstacle above the driver's eye stands, in plan, "
    "between it and the place from which it is read.",
    values=("sign_reading_time",),
    each=_surveyed,
    lacks=_unknown,
)
def obstacle(at: MeasuredSigns, signs: Sequence[Sign]) -> Iterator[Finding]:
    hidden = screened(np.array([sign.at for sign in signs]), np.array([sign.eye for sign in signs]), at.ground)
    found, clear = [], Remedy(say("Clear the obstacle, and name it in cleared."))
    for sign, is_hidden in zip(signs, hidden.tolist(), strict=True):
        post = planar.spot(sign.at)
        if met := [one.name for one in at.ground.obstacles if one.shape.distance(post) < sign.width / 2]:
            message = say("{sign} stands in {name}.", sign=_named(sign), name=listing(met))
            found.append(Finding(sign.name, "fail", None, None, message, remedies=[clear]))
        elif is_hidden:
            message = say("An obstacle hides {sign} from where it must be read.", sign=_named(sign))
            found.append(Finding(sign.name, "warn", None, None, message, remedies=[clear]))
    yield from found or [Finding("*", "pass", None, None, say("No sign stands in an obstacle, or behind one."))]


@rule(
    "sign.hidden",
    say("Sign behind a sign"),
    unit="",
    protects="A sign that another hides until it is too late to read.",
    method="In plan, no plate may stand between a sign and the driver who is its reading time away.",
    values=("sign_reading_time",),
    each=_signs,
)
def hidden(at: MeasuredSigns, signs: Sequence[Sign]) -> Iterator[Finding]:
    posts, eyes, found = np.array([sign.at for sign in signs]), np.array([sign.eye for sign in signs]), []
    apart = Remedy(say("Mount the two at different heights, or on one post, and waive this."))
    for front in signs:
        for behind in (signs[index] for index in np.flatnonzero(front.hides(posts, eyes)).tolist()):
            if behind is not front and is_read_by_drivers(behind.kind):
                message = say("{front} hides {behind}.", front=_named(front), behind=_named(behind))
                found.append(Finding(behind.name, "fail", None, None, message, remedies=[apart]))
    yield from found or [Finding("*", "pass", None, None, say("No sign hides another."))]


@rule(
    "sign.sight",
    say("Signs on ground kept clear"),
    unit="m",
    protects="A sign that hides one vehicle from another.",
    method="A sign keeps out of the sight triangles, and of other ground that is kept clear, wherever it can and "
    "still serve. One that cannot warns; it fails unless its plate is above a truck driver's line of sight, as the "
    "road's levels carry that past the post.",
    values=("truck_eye_height", "sign_sight_margin"),
    each=_signs,
)
def sight(at: MeasuredSigns, signs: Sequence[Sign]) -> Iterator[Finding]:
    free = ((sign, at.ground.free_height(sign.at, sign.width)) for sign in signs)
    inside = [(sign, round_up(round(height, 2), 0.1)) for sign, height in free if height is not None]
    if not inside:
        yield Finding("*", "pass", None, None, say("No sign stands on ground that is kept clear for sight."))
        return
    low = [(sign, height) for sign, height in inside if at_least(sign.height, height) == "fail"]
    highest, needed = max(low or inside, key=lambda item: item[1])
    message = say(
        "{signs}: no place that serves is outside the ground kept clear for sight. Drivers see under a lower edge "
        "that is {height:g} m up.",
        signs=listing([sign.name for sign, _ in low or inside]),
        height=needed,
    )
    slim = Remedy(say("Mount them as scheduled, on single slim posts, and waive this."))
    remedy = _raised(needed) if low else slim
    yield Finding("*", "fail" if low else "warn", needed, highest.height, message, remedies=[remedy])


@rule(
    "sign.advance",
    say("Sign far enough ahead"),
    unit="m",
    protects="A warning or an exit's sign that comes too late to act on.",
    method="Along the road, from the post to the junction's mouth or crosswalk, the ring, the entry's nose or the "
    "exit's taper. It warns where the road has no place so far back.",
    values=("sign_warning_distance", "sign_exit_distance"),
    each=_signs,
)
def advance(at: MeasuredSigns, signs: Sequence[Sign]) -> Iterator[Finding]:
    further = Remedy(say("Give more of the road, such as a longer mainline; or repeat the sign further back."))
    found = []
    for sign in signs:
        if sign.advance is None or sign.want.hazard is None:
            continue
        needed, given = round(abs(sign.want.hazard - sign.want.at), 3), round(sign.advance, 3)
        is_exit = sign.kind is EXIT_AHEAD and needed == at.standard["sign_exit_distance"]
        cites = cite("sign_exit_distance") if is_exit else cite("sign_warning_distance", at=sign.want.stream.speed)
        message = say("{sign} stands {distance:.0f} m ahead.", sign=_named(sign), distance=given)
        status = at_least(given, needed, _AHEAD)
        found.append(Finding(sign.name, status, needed, given, message, remedies=[further], cites=cites))
    yield from _faults_or_tightest(found)


SIGN_RULES: tuple[Rule[MeasuredSigns], ...] = (place, clearance, footway, headroom, obstacle, hidden, sight, advance)
