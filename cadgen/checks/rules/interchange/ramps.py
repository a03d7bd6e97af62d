"""The alignment of each ramp."""

from __future__ import annotations

import math
from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_most
from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.interchange.parts import ramp_finding, ramps
from cadgen.geometry.path import SAG
from cadgen.layouts.interchange.curves import least_spiral
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.words import say

_WIDEST_MISS = 0.05
"""Metres by which an imported ramp may miss its terminal, and be tied in without a warning."""


@rule(
    "ramp.clothoid",
    say("Clothoid A"),
    unit="m",
    protects="A ramp whose curvature changes faster than a driver can steer.",
    method="The parameter A of its sharpest clothoid.",
    values=("ramp_clothoid",),
    each=ramps,
)
def clothoid(at: MeasuredInterchange, ramp: Ramp) -> Iterator[Finding]:
    sharpest = max(ramp.route.path.elements, key=lambda element: abs(element.sharpness))
    if not sharpest.sharpness:
        return
    speed, change = ramp.terminal.section.speed, abs(sharpest.sharpness) * sharpest.length
    working = say(
        "A = sqrt(length / change of curvature) = sqrt({length:.1f} / {change:.6f})",
        length=sharpest.length,
        change=change,
    )
    yield ramp_finding(
        (ramp, ramp.terminal),
        clothoid.title,
        abs(sharpest.sharpness) ** -0.5,
        "ramp_clothoid",
        speed,
        key="spiral",
        value=least_spiral(ramp.terminal, change),
        working=[working],
    )


@rule(
    "ramp.tie_in",
    say("Miss at the nose"),
    unit="m",
    protects="An imported ramp that does not meet its terminal, and is set out in the wrong place.",
    method="How far its alignment passes from the end of the terminal. Over 0.05 m warns.",
    each=ramps,
)
def tie_in(at: MeasuredInterchange, ramp: Ramp) -> Iterator[Finding]:
    if ramp.miss > SAG:
        yield Finding(
            subject=ramp.name,
            status=at_most(ramp.miss, _WIDEST_MISS, math.inf),
            required=_WIDEST_MISS,
            provided=ramp.miss,
            message=say(
                "The alignment of ramp {name} passes {miss:.3f} m from where the terminal ends; a curve ties it in.",
                name=ramp.name,
                miss=ramp.miss,
            ),
            remedies=[Remedy(say("Move the nose or the alignment to close the {miss:.3f} m.", miss=ramp.miss))],
        )
