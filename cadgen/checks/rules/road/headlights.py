"""Sight by headlight in a sag."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from cadgen.checks.check import at_least
from cadgen.checks.measures.roads import Way
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.levels import VerticalCurve, lengthen, vertical_curves, without_heights
from cadgen.checks.rules.road.parts import profile_words
from cadgen.frozen import frozen
from cadgen.geometry.profile import Profile
from cadgen.solve.stopping import headlight_radius, headlight_reach, stopping_distance
from cadgen.standards import cite
from cadgen.words import say

_STEP = 1.0


@frozen
class _Beam:
    """From an eye at a chainage: how far the road is lit, and how far it must be."""

    chainage: float
    lit: float
    needed: float
    sag: VerticalCurve


def _needed(way: Way, speed: float) -> float:
    if way.is_ramp:
        return way.standard.at("ramp_sight", speed)
    return stopping_distance(speed, way.standard, urban=way.section.urban)


def _beams(way: Way, profile: Profile, sag: VerticalCurve) -> Iterator[_Beam]:
    """The shortest reach in each direction of travel."""
    standard, needed = way.standard, _needed(way, sag.speed)
    for direction in (1,) if way.is_ramp else (1, -1):
        entering = sag.chainage - direction * sag.length / 2
        eyes = entering + direction * np.linspace(-needed / 2, sag.length / 2, 21)
        eyes = eyes[(eyes >= profile.span[0]) & (eyes <= profile.span[1])]
        grades = np.array([direction * profile.grade(eye, -direction) for eye in eyes.tolist()])
        ahead = np.arange(0, 1.5 * needed + _STEP, _STEP)
        places = eyes[:, None] + direction * ahead
        rises = profile.held_heights(places.ravel()).reshape(places.shape) - profile.heights(eyes)[:, None]
        reaches = headlight_reach(ahead, rises, grades, standard)
        if len(eyes):
            yield _Beam(float(eyes[reaches.argmin()]), round(float(reaches.min()), 1), needed, sag)


def _worst_beam(way: Way) -> list[_Beam]:
    if (profile := way.route.profile) is None:
        return []
    sags = (curve for curve in vertical_curves(way, [way.span]) if curve.change > 0)
    beams = [beam for sag in sags for beam in _beams(way, profile, sag)]
    return [min(beams, key=lambda beam: beam.lit / beam.needed)] if beams else []


@rule(
    "sight.headlight",
    say("Headlight sight"),
    unit="m",
    protects="A sag in which the headlights strike the road short of the stopping distance.",
    method="How far the top of the beam reaches along the profile, followed to 1.5 times the stopping distance. Short "
    "of that distance it fails; but it only warns in town, where roads are lit, and in a sag of the least radius that "
    "the code allows, or more.",
    values=("headlight_height", "headlight_spread", "stopping_sight", "ramp_sight"),
    each=_worst_beam,
    lacks=without_heights,
)
def headlight(way: Way, beam: _Beam) -> Iterator[Finding]:
    sag, standard = beam.sag, way.standard
    least = standard.at("ramp_sag_limit" if way.is_ramp else "sag_radius", sag.speed)
    is_allowed = way.section.urban or sag.length / sag.change >= least - 0.5
    message = say(
        "From {chainage} on {road} headlights light {lit:.0f} m of the sag, and stopping takes {needed:.0f} m.",
        chainage=way.label(beam.chainage),
        road=profile_words(way),
        lit=beam.lit,
        needed=beam.needed,
    )
    assert way.route.profile
    ease = lengthen(way, way.route.profile, {sag: headlight_radius(beam.needed, standard)})
    status = at_least(beam.lit, beam.needed, 0 if is_allowed else None)
    yield Finding(way.name, status, beam.needed, beam.lit, message, remedies=[ease], cites=cite("headlight_spread"))
