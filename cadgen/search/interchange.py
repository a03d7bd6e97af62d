"""An interchange with its least radius, and with the widening that clears its sight."""

from __future__ import annotations

from cadgen.checks.catalogue import judge, road_dockets
from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.config.design import Design
from cadgen.config.keys.interchange import InterchangeKeys
from cadgen.errors import InputError
from cadgen.geometry.roots import least_multiple
from cadgen.search.widening import widened_network

RADIUS_STEP, LARGEST_RADIUS = 50, 30_000
_SET_BY_RADIUS = ("radius.", "sight.", "alignment.radius", "ramp.")
"""A clothoid, a superelevation or a lane's length is mended by its own key, not by a flatter curve."""


def solve_interchange(site: InterchangeKeys, design: Design) -> MeasuredInterchange:
    radius = site.mainline.radius
    return MeasuredInterchange(
        *widened_network(site, design, _least_radius(site, design) if radius == "min" else radius)
    )


def _least_radius(site: InterchangeKeys, design: Design) -> float:
    """The least round radius that passes every check of radius and sight, and those of the ramps' curves."""

    def failing(radius: float) -> set[tuple[str, str]]:
        measured = MeasuredInterchange(*widened_network(site, design, radius))
        checks = (check for check in judge(road_dockets(measured)) if check.id.startswith(_SET_BY_RADIUS))
        return {(check.id, check.subject) for check in checks if check.status != "pass"}

    def passes(radius: float) -> bool:
        try:
            return failing(radius) <= regardless
        except InputError:
            return False

    standard, speed, regardless = design.standard, site.mainline.speed, failing(LARGEST_RADIUS)
    start = max(standard.at("code_radius_general", speed), standard.at("paper_radius_general", speed) * (speed > 60))
    return least_multiple(passes, RADIUS_STEP, start, LARGEST_RADIUS) or LARGEST_RADIUS
