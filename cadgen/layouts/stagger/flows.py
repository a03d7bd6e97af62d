"""A crossroads' traffic, as each of its tees meets it. What crossed the major road now turns at both."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from cadgen.config.keys.intersection import FlowKeys, IntersectionKeys
from cadgen.config.legs import LegSpec
from cadgen.layouts.intersection.demand import total_flows

_MOVES = ("left", "through", "right")
"""To the first, second and third leg clockwise."""


def tee_flows(site: IntersectionKeys, legs: Sequence[LegSpec], far: str, inner: str) -> dict[str, FlowKeys]:
    """By leg, at the tee that lacks the minor leg `far`, whose traffic comes and goes by the `inner` leg.

    `legs` are the crossroads' four, clockwise. It is empty if no flows were given.
    """
    if site.traffic is None and all(leg.keys.flows is None for leg in legs):
        return {}
    names, trips = [leg.name for leg in legs], defaultdict[tuple[str, str], float](float)
    for index, leg in enumerate(legs):
        for step, move in enumerate(_MOVES, 1):
            entry, exit_ = (inner if name == far else name for name in (leg.name, names[(index + step) % 4]))
            trips[entry, exit_] += getattr(_given(site, leg), move)
    return {
        name: FlowKeys().model_copy(
            update={move: trips[name, names[(index + step) % 4]] for step, move in enumerate(_MOVES, 1)}
        )
        for index, name in enumerate(names)
        if name != far
    }


def _given(site: IntersectionKeys, leg: LegSpec) -> FlowKeys:
    if leg.keys.flows:
        return leg.keys.flows
    total, left, right = total_flows(site, leg)
    return FlowKeys().model_copy(update={"left": left, "through": total - left - right, "right": right})
