"""Each leg's own surface, as it would be with no junction in it."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from cadgen.config.axes import SitedLeg
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.levels import Levels, Surfacing
from cadgen.solve.curves import braking_speed
from cadgen.standards import Standard

_SPEED_STEP = 5


def runs_through(junction: Junction, leg: Leg) -> bool:
    """Whether a leg's traffic may cross the junction without stopping, giving way or turning."""
    ahead = junction.ahead.get(leg.name)
    if ahead is None or leg.is_ramp:
        return False
    return (leg.major and ahead.major) or junction.site.control in ("signal", "uncontrolled")


def halt(junction: Junction, leg: Leg) -> float | None:
    """The chainage at which all a leg's traffic stops, gives way or turns."""
    return None if runs_through(junction, leg) else junction.mouths[leg.name].chainage


def approach_speed(chainage: float, line: float, speed: float, standard: Standard) -> float:
    """The design speed; but towards a line, no more than that from which a driver stops at it with ease."""
    easy = round_up(braking_speed(chainage - line, standard["approach_braking"]), _SPEED_STEP)
    return min(max(easy, standard["turning_speed"]), speed)


def given_alignment(leg: Leg) -> Path | None:
    """Clothoids and all, with its chainage running out from the centre. None if the leg is straight."""
    return (leg.spec.alignment if isinstance(leg.spec, SitedLeg) else None) or leg.spec.axis


def leg_surfacing(junction: Junction, leg: Leg) -> Surfacing:
    return surfacing_to(leg, halt(junction, leg), junction.standard)


def surfacing_to(leg: Leg, line: float | None, standard: Standard) -> Surfacing:
    """Of a leg whose traffic all slows for a line at this chainage, if it has one."""
    spec = leg.spec
    slowing = None if line is None else partial(approach_speed, line=line, speed=leg.speed, standard=standard)
    lanes = max(spec.lanes_in, spec.lanes_out) / (1 if leg.two_way else 2)
    return Surfacing(spec.keys, spec.section, standard, lanes, leg.two_way, slowing)


def leg_levels(junction: Junction, leg: Leg) -> Levels:
    return levels_from(leg, leg_surfacing(junction, leg), centre_height(junction))


def levels_from(leg: Leg, surfacing: Surfacing, centre: float) -> Levels:
    """A leg with no heights lies level with the centre. One that only enters falls to its own driver's right."""
    profile = leg.spec.profile or Profile.level(centre)
    alignment = given_alignment(leg) or leg.axis
    if leg.exit.lanes:
        return surfacing.levels(leg.road, profile, alignment)
    slowing = surfacing.speed_at
    inward = replace(surfacing, speed_at=slowing and (lambda at: slowing(-at)))
    levels = inward.levels(leg.road, profile, alignment.reversed())
    return replace(levels, banking=levels.banking.reversed())


def centre_height(junction: Junction) -> float:
    """That of the major road, if it has heights."""
    profiles = (leg.spec.profile for leg in sorted(junction.legs, key=lambda leg: not leg.major) if leg.spec.profile)
    return next((profile.height(0) for profile in profiles), junction.site.site.height or 0.0)
