"""The mainline's radius against the closed forms, the paper and the code."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from cadgen.geometry.traverse import curves_of, least_radius
from cadgen.layouts.checks import Check, at_least
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.road import Side
from cadgen.layouts.tables import Table
from cadgen.solve.radius import STOPPING_CASES, Carriageway, Sighting, sightings
from cadgen.words import Phrase, say

CASES = {
    "lane_centre": say("lane centre"),
    "driver": say("driver"),
    "lane_edge": say("lane edge"),
    "exit": say("exit"),
}


@dataclass(frozen=True)
class ClosedForms:
    """For the section as drawn at the tightest curve. `radius` is None on a straight road."""

    radius: float | None
    cases: dict[str, Sighting]

    @staticmethod
    def of(network: Network) -> ClosedForms:
        axis, section = network.route.path, network.section
        places = [at for low, high in pairwise(axis.joints) for at in ((low + high) / 2, high - 1e-9)]
        at = max(places, key=lambda at: round(abs(axis.curvature(at)), 12))

        def carriageway(side: Side) -> Carriageway:
            strip = abs(side.edges[0](at)) - section.median / 2
            return Carriageway(
                section.speed, side.lanes, section.lane_width, section.median, strip, network.median_inset
            )

        outer, inner = map(carriageway, network.main.sides[:: -1 if axis.curvature(at) > 0 else 1])
        radius = least_radius(axis)
        cases = sightings(outer, inner, network.site.sight.measure == "arc", network.standard)
        if network.site.sight.vehicle == "truck":
            cases |= {
                name: replace(cases[name], distance=network.level_sight("", section.speed)) for name in STOPPING_CASES
            }
        return ClosedForms(round(radius, 6) if math.isfinite(radius) else None, cases)

    def summary(self) -> dict[str, Any]:
        return {
            "radius": self.radius,
            "min_radius": {name: case.least_radius() for name, case in self.cases.items()},
            "clear_offset": {name: self.radius and case.lacking(self.radius) for name, case in self.cases.items()},
        }

    def table(self) -> Table:
        rows = tuple(
            (
                CASES[name],
                f"{case.distance:g}",
                f"{least:.1f}" if (least := case.least_radius()) else "-",
                f"{case.lacking(self.radius):+.2f}" if self.radius else "-",
            )
            for name, case in self.cases.items()
        )
        return Table(say("Closed forms"), (say("Case"), say("Sight"), say("Least radius"), say("Offset lacking")), rows)

    def working(self, name: str) -> tuple[Phrase, ...]:
        if self.radius is None:
            return ()
        case, radius = self.cases[name], self.radius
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


def radius_checks(network: Network, forms: ClosedForms, remedied: bool) -> Iterator[Check]:
    """`remedied` says that widening has cleared all sight, which is what the paper asks below its radii."""
    standard, speed, radius = network.standard, network.section.speed, forms.radius
    for source, title in (("paper", say("Radius, by the paper")), ("code", say("Radius, by the code"))):
        general, limit = (f"{source}_radius_{grade}" for grade in ("general", "limit"))
        if speed <= 60 and source == "paper":
            continue
        required, least = standard.at(general, speed), standard.at(limit, speed)
        message = say("The mainline is straight.")
        if radius:
            message = say(
                "The tightest radius is {radius:.10g} m; the general value is {general:g} m and the limit {limit:g} m.",
                radius=round(radius, 3),
                general=required,
                limit=least,
            )
        free = say("An unconstrained site should use {radius:g} m.", radius=standard.at("paper_radius_free", speed))
        yield Check(
            id=f"radius.{source}",
            title=title,
            subject="mainline",
            status=at_least(radius or math.inf, required, 0 if remedied and source == "paper" else least),
            required=required,
            provided=radius,
            unit="m",
            basis=standard.basis(general, speed),
            message=message,
            working=(*forms.working(network.site.sight.stopping), free) if source == "paper" else (),
            remedies=(say("Enlarge the radius to {radius:g} m.", radius=required),),
        )
    spirals = [e.length for curve in curves_of(network.route.path) for e in curve.elements if e.sharpness]
    if spirals:
        required = standard.at("least_spiral", speed)
        yield Check(
            id="alignment.spiral",
            title=say("Clothoid length"),
            subject="mainline",
            status=at_least(min(spirals), required),
            required=required,
            provided=min(spirals),
            unit="m",
            basis=standard.basis("least_spiral", speed),
            message=say("The shortest clothoid is {length:.1f} m long.", length=min(spirals)),
            remedies=(say("Lengthen it to {length:g} m.", length=required),),
        )
