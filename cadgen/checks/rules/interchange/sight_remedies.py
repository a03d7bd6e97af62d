"""The remedies for blocked sight along a road, in the paper's order."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from cadgen.checks.check import Remedy
from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.checks.measures.road_sight import Intrusion
from cadgen.checks.remedies import under
from cadgen.checks.rules.interchange.radius import enlarge_radius
from cadgen.geometry.curvature import least_radius
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange.network import Network, roadside_offset
from cadgen.words import say


def open_up(
    at: MeasuredInterchange, road: str, found: Sequence[Intrusion], distance: float, case: str
) -> Iterator[Remedy]:
    """`road` is a ramp, or "" for the mainline; `case` is one of the closed forms."""
    network = at.network
    if any(one.kind == "crest" for one in found):
        heights = math.sqrt(network.eye_height) + math.sqrt(0 if case == "exit" else at.standard["object_height"])
        radius = round_up(distance**2 / 2 / heights**2, 100)
        yield Remedy(say("Give the crest a radius of {radius:g} m.", radius=radius))
    met = max((one for one in found if one.barrier), key=lambda one: one.depth, default=None)
    if met is None:
        return
    depth = round_up(met.depth + 0.005, 0.01)
    if math.isfinite(radius := least_radius(network.way(road)[0].path)):
        # The line leaves the lane by the square of its length over eight radii; this much less clears the barrier.
        sag = distance**2 / (8 * radius)
        larger = radius * sag / max(sag - 1.25 * depth, 0.2 * sag)
        if met.kind == "median" and case != "exit" and not road:
            larger = at.forms.cases[case].least_radius() or larger
        yield enlarge_radius(at, round_up(larger, 10), road)
    if met.kind == "abutment" or (met.kind == "median" and road):
        yield Remedy(say("Set that obstruction back by {depth:g} m.", depth=depth))
    elif met.kind == "frontage":
        width = round_up(network.section.footway + depth, 0.1)
        words = say("Keep {depth:g} m more clear beside the road: footway = {width:g}.", depth=depth, width=width)
        yield Remedy(words, under(("mainline",), footway=width))
    else:
        yield from (_past_median if met.kind == "median" else _past_roadside)(network, depth)
    if network.site.mainline.widen != "auto":
        words = say(
            'Set mainline.widen = "auto" to draw about {depth:g} m of widening where it is needed.', depth=depth
        )
        yield Remedy(words, under(("mainline",), widen="auto"))


def _past_median(network: Network, depth: float) -> Iterator[Remedy]:
    section, offset = network.section, round(network.median_inset + depth, 2)
    if offset <= section.median / 2:
        words = say("Move the median barrier {depth:g} m in: barrier_offset = {offset:g}.", depth=depth, offset=offset)
        yield Remedy(words, under(("mainline",), barrier_offset=offset))
    else:
        median = round_up(2 * offset, 0.1)
        words = say(
            "Move the median barrier {depth:g} m in, which needs a wider median: median = {median:g}, "
            "barrier_offset = {offset:g}.",
            depth=depth,
            offset=offset,
            median=median,
        )
        yield Remedy(words, under(("mainline",), median=median, barrier_offset=offset))
    strip = round(section.marginal_strip + depth, 2)
    words = say(
        "Widen the left marginal strip, or the left shoulder of a split carriageway, by {depth:g} m: "
        "marginal_strip = {width:g}.",
        depth=depth,
        width=strip,
    )
    yield Remedy(words, under(("mainline",), marginal_strip=strip))


def _past_roadside(network: Network, depth: float) -> Iterator[Remedy]:
    offset = round((roadside_offset(network.site, network.standard) or 0) + depth, 2)
    yield Remedy(
        say("Widen the shoulder beside that barrier by {depth:g} m, or set the barrier back by as much.", depth=depth),
        under(("mainline",), roadside_offset=offset),
    )
    # Whether the road is in a cutting is a fact of the site, so this carries no edit.
    yield Remedy(
        say(
            "In a cutting, drop the barrier (roadside_barrier = false) and keep {depth:g} m behind its line clear.",
            depth=depth,
        )
    )
