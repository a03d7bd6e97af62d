"""A diamond: the crossroad, its two ramp junctions, and four ramps solved to meet them."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from cadgen.config.keys.common import Section, SectionKeys
from cadgen.config.keys.interchange import InterchangeKeys
from cadgen.config.keys.intersection import IntersectionKeys, LegKeys, RoadKeys
from cadgen.config.legs import leg_specs
from cadgen.errors import refuse
from cadgen.geometry.element import bearing_of, unit, wrap
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange.ramps import RampRules, alignment_to
from cadgen.layouts.interchange.terminals import Terminal
from cadgen.layouts.intersection import JunctionLayout, lay_out_junction
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.junction import shape_junction
from cadgen.layouts.road import Road
from cadgen.solve.stopping import stopping_distance
from cadgen.standards import Standard
from cadgen.words import say

OUTER, INNER = "X", "Y"
"""The crossroad's legs at each junction: away from the mainline, and towards it."""
_RAMPS = {"forward": ("A", "B"), "reverse": ("C", "D")}
_TO_STOP_LINE = 50.0
_MOST_SKEW = math.radians(14)
_NOSE_DISTANCES = range(200, 900, 20)
_EASES = ((2.0, 30), (1.5, 40), (1.0, 55))
"""Gentle ramps are tried first: so many times the least radius, and turning no more than so many degrees."""


@dataclass(frozen=True)
class DiamondRamp:
    """`outward` runs from the nose to the junction's centre; the junction draws its last `straight` metres."""

    terminal: Terminal
    outward: Path
    straight: float


@dataclass(frozen=True)
class Diamond:
    chainage: float
    centre: complex
    heading: float
    junctions: Sequence[JunctionLayout]
    ramps: Sequence[DiamondRamp]


def solve_diamond(
    site: InterchangeKeys,
    main: Road,
    section: Section,
    chainage: float,
    barrier: float | None,
    standard: Standard,
    profile: Profile | None,
    *,
    cramped: bool = False,
) -> Diamond:
    keys, centre = site.crossroad, main.axis.point(chainage)
    heading = main.axis.heading(chainage) - math.radians(keys.angle)
    if keys.control == "stop":
        sight = standard.at("crossing_sight", keys.speed)
    else:
        sight = stopping_distance(keys.speed, standard)
    if keys.control == "signal":  # The stop line must be seen as well, from a stopping distance before it.
        sight += _TO_STOP_LINE
    beside = (abs(main.right.kerb(chainage)) + standard["abutment_setback"]) / math.sin(math.radians(keys.angle))
    offset = keys.junction_offset or round_up(max(sight + 10, 70) + beside, 10)
    junctions, ramps = [], []
    for number, (carriageway, outward) in enumerate((("forward", heading), ("reverse", heading + math.pi)), 1):
        pair = [
            Terminal(
                name, is_exit, carriageway, chainage, site.ramps, ("crossroad",), section, standard, profile, cramped
            )
            for name, is_exit in zip(_RAMPS[carriageway], (True, False), strict=True)
        ]
        junction = _junction(f"J{number}", site, main, pair, centre + offset * unit(outward), outward, offset, standard)
        junctions.append(junction)
        ramps += [_ramp(RampRules(terminal, site.sight.stopping, barrier), main, junction) for terminal in pair]
    return Diamond(chainage, centre, heading, junctions, ramps)


def _legs(
    site: InterchangeKeys, main: Road, pair: Sequence[Terminal], centre: complex, outward: float
) -> Iterator[LegKeys]:
    yield LegKeys(name=OUTER, road="major", bearing=bearing_of(outward))
    yield LegKeys(name=INNER, road="major", bearing=bearing_of(outward + math.pi))
    for terminal in pair:
        # A ramp leaves the junction towards its nose, as far as it can while staying nearly square to the crossroad.
        towards = cmath.phase(main.axis.point(terminal.before(500)) - centre)
        square = outward + math.copysign(math.pi / 2, wrap(towards - outward))
        leaving = square + min(max(wrap(towards - square), -_MOST_SKEW), _MOST_SKEW)
        lanes, section = terminal.keys.lanes, terminal.section
        yield LegKeys(
            name=terminal.name,
            road="minor",
            bearing=bearing_of(square + math.radians(round(math.degrees(leaving - square)))),
            lanes_in=lanes * terminal.is_exit,
            lanes_out=lanes * (not terminal.is_exit),
            lane_width=section.lane_width,
            marginal_strip=section.marginal_strip,
            shoulder=section.shoulder,
        )


def _junction(
    name: str,
    site: InterchangeKeys,
    main: Road,
    pair: Sequence[Terminal],
    centre: complex,
    outward: float,
    offset: float,
    standard: Standard,
) -> JunctionLayout:
    keys = site.crossroad
    section = {field: getattr(keys, field) for field in SectionKeys.model_fields}
    local = IntersectionKeys(
        kind="intersection",
        control=keys.control,
        crosswalks=keys.crosswalks,
        major=RoadKeys(speed=keys.speed, lanes=keys.lanes, **section),
        minor=RoadKeys(speed=min(pair[0].section.speed, keys.speed)),
        legs=tuple(_legs(site, main, pair, centre, outward)),
    )
    crossroad = keys.name or say("Crossroad")
    specs = [
        replace(
            spec,
            centre=centre,
            key=("crossroad",),
            road_name=crossroad if spec.major else say("Ramp {name}", name=spec.name),
        )
        for spec in leg_specs(local, standard)
    ]
    junction = shape_junction(specs, local, standard, Choices())
    inner = junction.leg(INNER)
    if (needed := max(junction.core(inner), junction.solid_end(inner), inner.taper_end) + 5) > offset:
        problem = f"junction {name} reaches {needed:.0f} m along the crossroad, past the mainline"
        raise refuse(
            f"{problem}; set crossroad.junction_offset to {round_up(needed + 20, 10):g} or more",
            "crossroad",
            "junction_offset",
        )
    return lay_out_junction(junction, name, ends={INNER: offset})


def _ramp(rules: RampRules, main: Road, meeting: JunctionLayout) -> DiamondRamp:
    """The gentlest kind of ramp that fits, with its nose as near to the crossroad as it can be."""
    leg, straight = meeting.junction.leg(rules.terminal.name), meeting.surface.lengths[rules.terminal.name]
    for (ease, steepest), distance in product(_EASES, _NOSE_DISTANCES):
        terminal = replace(rules.terminal, nose=rules.terminal.before(distance))
        outward = alignment_to(
            replace(rules, terminal=terminal, ease=ease),
            main,
            leg.axis.point(0),
            leg.axis.heading(0) + math.pi,
            straight,
        )
        if outward and max(abs(outward.heading(at) - outward.heading(0)) for at in outward.joints) < math.radians(
            steepest
        ):
            return DiamondRamp(terminal, outward, straight)
    speed = terminal.section.speed
    problem = f"ramp {terminal.name} cannot reach junction {meeting.name} with curves that suit {speed:g} km/h"
    raise refuse(f"{problem}; lower ramps.speed, ease the mainline, or square the crossroad", "crossroad")
