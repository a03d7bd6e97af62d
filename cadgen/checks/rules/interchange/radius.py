"""The mainline's radius at an interchange, against the paper and the code."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from cadgen.checks.check import Remedy, at_least
from cadgen.checks.measures.closed_forms import ClosedForms
from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.checks.remedies import under
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.plan_edits import at_least_radius, on_points, with_radius
from cadgen.checks.terms import CASES
from cadgen.config.edits import Edit
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.roadway import CROSSROAD
from cadgen.standards import cite
from cadgen.words import Phrase, say

_BELOW_THE_PAPER = 60
"""The paper gives no radius for a mainline of this many km/h or fewer."""


def closed_form_working(forms: ClosedForms, name: str) -> tuple[Phrase, ...]:
    if forms.radius is None:
        return ()
    case, radius = forms.cases[name], forms.radius
    return (
        say(
            "Closed form ({case}): eye at radius {eye:.3f}, object at {target:.3f}, {distance:g} apart, so the "
            "line comes in to h = {nearest:.3f}; barrier - h = {barrier:.3f} - {nearest:.3f} = {lacking:.3f} m "
            "lacking",
            case=CASES[name],
            eye=radius + case.eye,
            target=radius + case.target,
            distance=case.distance,
            nearest=radius + case.nearest(radius),
            barrier=radius + case.barrier,
            lacking=case.lacking(radius),
        ),
    )


def _mainline(at: MeasuredInterchange) -> list[Network]:
    return [at.network]


def _radius(at: MeasuredInterchange, general: str, limit: str) -> Finding:
    speed, radius = at.network.section.speed, at.forms.radius
    required, least = at.standard.at(general, speed), at.standard.at(limit, speed)
    message = say("The mainline is straight.")
    if radius:
        message = say(
            "The tightest radius is {radius:.10g} m; the general value is {general:g} m and the limit {limit:g} m.",
            radius=round(radius, 3),
            general=required,
            limit=least,
        )
    return Finding(
        subject="mainline",
        status=at_least(radius or math.inf, required, least),
        required=required,
        provided=radius,
        message=message,
        remedies=[enlarge_radius(at, required)],
        cites=cite(general, at=speed),
    )


def enlarge_radius(at: MeasuredInterchange, radius: float, ramp: str = "") -> Remedy:
    """Of a ramp, or else of the mainline. Elements and files have no radius to edit."""
    keys, table = at.network.site.mainline, ("mainline",)
    if ramp == CROSSROAD:
        edits = tuple[Edit, ...]()
    elif ramp:
        edits = with_radius(at.ramp_way(at.network.ramp(ramp)), radius)
    else:
        edits = on_points(keys.points, table, at_least_radius(radius)) if keys.source else under(table, radius=radius)
    return Remedy(say("Enlarge the radius to {radius:g} m.", radius=radius), edits)


@rule(
    "radius.paper",
    say("Radius, by the paper"),
    unit="m",
    protects="A mainline curve on which a barrier hides a stopped car, or an exit.",
    method="The tightest radius, above 60 km/h. Down to the limit it warns, and below it too once widening has "
    "cleared all sight.",
    values=("paper_radius_general", "paper_radius_limit", "paper_radius_free"),
    each=_mainline,
)
def by_paper(at: MeasuredInterchange, network: Network) -> Iterator[Finding]:
    speed = network.section.speed
    if speed <= _BELOW_THE_PAPER:
        return
    found = _radius(at, "paper_radius_general", "paper_radius_limit")
    free = say("An unconstrained site should use {radius:g} m.", radius=at.standard.at("paper_radius_free", speed))
    remedied = found.status == "fail" and network.widenings and at.sights.clear
    working = [*closed_form_working(at.forms, network.site.sight.stopping), free]
    yield replace(found, status="warn" if remedied else found.status, working=working)


@rule(
    "radius.code",
    say("Radius, by the code"),
    unit="m",
    protects="A mainline curve too tight for drivers who must also watch for merging and leaving traffic.",
    method="The tightest radius. Down to the limit, it warns.",
    values=("code_radius_general", "code_radius_limit"),
    each=_mainline,
)
def by_code(at: MeasuredInterchange, network: Network) -> Iterator[Finding]:
    yield _radius(at, "code_radius_general", "code_radius_limit")
