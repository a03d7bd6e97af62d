"""Capacity, delay and queue of one lane. Flows are pcu/h; a lane with no capacity has infinite delay."""

from __future__ import annotations

from math import exp, expm1, inf, prod, sqrt

_PERCENTILE_95 = 1.645
"""In standard deviations above the mean."""


def gap_capacity(conflicting: float, critical_gap: float, follow_up: float) -> float:
    """The flow that can pass through the gaps of a random stream.

    >>> round(gap_capacity(800, 5, 2), 1), gap_capacity(0, 5, 2)
    (733.9, 1800.0)
    """
    if conflicting < 1e-9:
        return 3600 / follow_up
    return conflicting * exp(-conflicting * critical_gap / 3600) / -expm1(-conflicting * follow_up / 3600)


def saturation(flow: float, capacity: float) -> float:
    return 0.0 if not flow else flow / capacity if capacity > 1e-6 else inf


def _overload(flow: float, capacity: float, period: float, randomness: float) -> float:
    """Seconds of delay from random arrivals, and from any flow over capacity, during a `period` in hours."""
    load = saturation(flow, capacity)
    return 900 * period * (load - 1 + sqrt((load - 1) ** 2 + randomness * load / (capacity * period)))


def yield_delay(flow: float, capacity: float, period: float) -> float:
    """Seconds, without HCM's 5 s for slowing and starting."""
    return 3600 / capacity + _overload(flow, capacity, period, 8) if capacity > 1e-6 else inf


def yield_queue(flow: float, capacity: float, period: float) -> float:
    """The 95th-percentile queue in cars (HCM 2000). With no capacity at all, it is the formula's limit."""
    return _overload(flow, max(capacity, 1e-3), period, 24) * max(capacity, 1e-3) / 3600


def signal_delay(flow: float, capacity: float, green: float, cycle: float, period: float) -> float:
    share = green / cycle
    uniform = 0.5 * cycle * (1 - share) ** 2 / (1 - min(1, flow / capacity) * share)
    return uniform + _overload(flow, capacity, period, 4)


def signal_queue(flow: float, capacity: float, green: float, cycle: float, period: float) -> float:
    """The 95th-percentile queue in cars: Poisson arrivals until the queue clears, plus what green leaves behind."""
    arrivals = flow / 3600 * (cycle - green) / (1 - min(1, flow / capacity) * green / cycle)
    return arrivals + _PERCENTILE_95 * sqrt(arrivals) + _overload(flow, capacity, period, 4) * capacity / 3600


def unimpeded(capacity: float, *ahead: float) -> float:
    """What is left of a capacity when each stream of higher rank, at a given saturation, must have no queue.

    >>> round(unimpeded(308, 160 / 1238))
    268
    """
    return capacity * prod(max(1 - load, 0) for load in ahead)
