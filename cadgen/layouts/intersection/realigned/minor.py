"""A minor leg on a new line, with the profile that takes it back to the old road's level."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from cadgen.config.axes import CURVED_FOR, Realignment, SitedLeg, Stationing
from cadgen.config.legs import LegSpec
from cadgen.errors import refuse
from cadgen.geometry.element import Element, bearing_of, heading_of
from cadgen.geometry.joints import smoothed
from cadgen.geometry.offset import trace
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.standards import Standard

_OFF_EDGE = 1.0
"""Metres from the major road's edge to the first vertical curve of a leg that follows its crossfall."""
_RUNS_ON = 100.0
"""Metres for which an endless grade is carried on past the last place that can be drawn."""


def centre_line(leg: LegSpec) -> Path:
    """Clothoids and all, with its chainage running out from its centre."""
    if isinstance(leg, SitedLeg) and leg.alignment:
        return smoothed(leg.alignment)
    return leg.axis or Path((Element(leg.centre, heading_of(leg.bearing), CURVED_FOR),))


def on_new_line(leg: SitedLeg, line: Path, old_tie: float, level: float | None, standard: Standard) -> SitedLeg:
    """`line` runs from the new centre to the chainage `old_tie` of the leg. `level` is that of the new centre.

    The leg is then a road of its own, whose chainage runs from the new centre. The keys that describe the old road
    alone are dropped, so that nothing labels or edits the new one by them.
    """
    old = centre_line(leg)
    end = max(old.end, old_tie + 1)
    alignment = Path((*line.elements, *old.between(old_tie, end).elements))
    widens = {} if "curve_widening" in leg.typed else {"curve_widening": "auto"}
    return replace(
        leg,
        keys=leg.keys.model_copy(update={"radius": None, "profile": (), **widens}),
        centre=line.first,
        bearing=round(bearing_of(line.heading(0)), 10) % 360,
        axis=trace(alignment, 0.0, 0.0, min(alignment.end, line.end + CURVED_FOR)),
        alignment=alignment,
        profile=leg.profile and _regraded(leg, leg.profile, line, old_tie, level, standard),
        stationing=Stationing(letters=leg.stationing.letters),
        realigned=Realignment(leg, line.end, old_tie),
    )


def _regraded(
    leg: SitedLeg, old: Profile, line: Path, old_tie: float, level: float | None, standard: Standard
) -> Profile:
    """A landing slopes towards the tie-in, as far as it may. Two equal vertical curves then reach the old profile."""
    if not old.span[0] <= old_tie < old.span[1]:
        problem = f"leg {leg.name} would rejoin its old road {old_tie:.0f} m out, where its profile has no level"
        raise refuse(f"{problem}; lengthen the profile", *leg.table_of("realign"), "realign")
    first, moved = old.height(max(old.span[0], 0)) if level is None else level, line.end - old_tie
    room = line.end - 2 * standard.at("vertical_curve", leg.section.speed)
    landing = max(min(line.joints[1] + standard["landing_length"], room), line.joints[1])
    curve, steepest = (line.end - landing) / 2, standard["minor_grade"] / 100
    grade = min(max((old.height(old_tie) - first) / line.end, -steepest), steepest)
    points = [
        (0.0, first, 0.0),
        (landing + curve / 2, first + grade * (landing + curve / 2), curve),
        (line.end - curve / 2, old.height(old_tie) - old.grade(old_tie) * curve / 2, curve),
        *((at + moved, height, length) for at, height, length in _beyond(old, old_tie)),
    ]
    ground = (tuple((at + moved, height) for at, height in run if at >= old_tie) for run in old.ground)
    return Profile(tuple(points), ground=tuple(run for run in ground if len(run) > 1))


def from_edge(leg: LegSpec, profile: Profile, edge: tuple[float, float], grade: float) -> Profile:
    """A realigned leg's profile, made to leave the major road's edge (chainage, level) at a grade. Others stay."""
    if profile.endless or not (isinstance(leg, SitedLeg) and leg.realigned):
        return profile
    (at, height), curve = edge, profile.points[1][2]
    landing = (
        (0.0, height - grade * at, 0.0),
        (at + _OFF_EDGE + curve / 2, height + grade * (_OFF_EDGE + curve / 2), curve),
    )
    return replace(profile, points=(*landing, *profile.points[2:]))


def _beyond(old: Profile, tie: float) -> Iterator[tuple[float, float, float]]:
    """Its points past a chainage. What is left of a vertical curve there is a shorter curve."""
    if old.endless:
        yield tie + CURVED_FOR + _RUNS_ON, old.height(tie + CURVED_FOR + _RUNS_ON), 0.0
        return
    for at, height, length in old.points:
        if at - length / 2 >= tie:
            yield at, height, length
        elif (rest := at + length / 2 - tie) > 0:
            yield tie + rest / 2, old.height(tie) + old.grade(tie) * rest / 2, rest


def cut_at_centre(leg: SitedLeg) -> SitedLeg:
    """A leg that stays, without the part of its road's alignment that a realigned leg has left."""
    if leg.alignment is None or leg.alignment.start >= 0:
        return leg
    return replace(leg, alignment=leg.alignment.between(0, leg.alignment.end))
