"""`widen = "auto"`: widen where a barrier blocks sight, look again, and repeat until it is clear."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from cadgen.checks.measures.road_sight import Intrusion, Sights
from cadgen.config.design import Design
from cadgen.config.keys.interchange import InterchangeKeys
from cadgen.geometry.roots import round_down, round_up
from cadgen.layouts.interchange.assembly import build_network
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.recipes.setting import Room
from cadgen.layouts.interchange.roadway import MAINLINE, SIGNS, Widening
from cadgen.layouts.road import shift_length

_WIDEST = 12.0
"""Metres. A line that needs more is left blocked, and fails its check."""
_ROUNDS = 6
_WIDTH_STEP, _SPARE_WIDTH = 0.05, 0.01
_STEP = 10
"""A widening runs on for this many metres past what needs it, and then to a multiple of this."""
_PAST_OBJECT = 20
"""Points of a lane, about a metre apart, by which a wider strip runs on past the object."""
_SHOULDER_RATE = 15.0
"""Metres of taper for each metre of shoulder."""
_STEEPEST_RATE, _SHORTEST_SQUEEZED, _CLEAR = 8, 10, 5
"""A taper may be squeezed to that rate and that length, to run out so many metres short of a nose or a road's end."""
_SHORTEST_TAPER = 30.0


def widened_network(site: InterchangeKeys, design: Design, radius: float | None, room: Room) -> tuple[Network, Sights]:
    network = build_network(site, design, radius, (), room)
    sights = Sights.of(network)
    for _ in range(_ROUNDS if site.mainline.widen == "auto" else 0):
        needs = [need for need in _needs(network, sights) if need.width <= _WIDEST]
        widenings = [
            fitted for merged in _merged([*network.widenings, *needs], network) for fitted in _fitted(merged, network)
        ]
        if widenings == list(network.widenings):
            break
        network = build_network(site, design, radius, widenings, room)
        sights = Sights.of(network)
    return network, sights


def _needs(network: Network, sights: Sights) -> Iterator[Widening]:
    """What each line that a barrier blocks asks for, on top of what is there. It has no tapers yet."""
    for sign, eye, target, met in _blocked_lines(sights):
        if (barrier := met.barrier) is None:
            continue
        # Widening a strip moves the eye and the object; widening a shoulder moves only the barrier between them.
        if barrier.kind == "median":
            place, ends = (barrier.road, sign, "strip"), (eye, target)
        else:
            place, ends = (barrier.road, barrier.sign, "shoulder"), (met.enters, met.leaves)
        start, end = sorted(map(network.roads[barrier.road].road.chainage, ends))
        present = sum(one.offset((start + end) / 2) for one in network.widenings if one.place == place)
        width = round_up(present + met.depth + _SPARE_WIDTH, _WIDTH_STEP)
        yield Widening(*place, width, round_down(start - _STEP, _STEP), round_up(end + _STEP, _STEP), 0, 0)


def _blocked_lines(sights: Sights) -> Iterator[tuple[int, complex, complex, Intrusion]]:
    """The driver's side of the road, the eye, what it looks at, and what is in the way."""
    for lane in sights.lanes:
        eyes = lane.survey.eyes.points
        for number, met in (found for stretch in lane.stretches for found in stretch.intrusions.items()):
            ahead = min(number + int(lane.survey.required[number]) + _PAST_OBJECT, len(eyes) - 1)
            yield SIGNS[lane.carriageway], complex(eyes[number]), complex(eyes[ahead]), met
    yield from ((view.terminal.sign, view.eye, view.nose, view.intrusion) for view in sights.noses if view.intrusion)


def _taper(widening: Widening, network: Network) -> float:
    if widening.part == "strip":
        return max(shift_length(network.speed(widening.road), widening.width, network.standard), _SHORTEST_TAPER)
    return max(round_up(widening.width * _SHOULDER_RATE, 5), _SHORTEST_TAPER)


def _merged(widenings: Sequence[Widening], network: Network) -> list[Widening]:
    """Neighbours whose tapers would meet become one."""
    found: list[Widening] = []
    for one in sorted(widenings, key=lambda w: (w.place, w.start)):
        last = found[-1] if found else None
        if last and last.place == one.place and one.start - _taper(one, network) <= last.end + _taper(last, network):
            found[-1] = replace(last, width=max(last.width, one.width), end=max(last.end, one.end))
        else:
            found.append(one)
    return found


def _fitted(widening: Widening, network: Network) -> Iterator[Widening]:
    """With its tapers. A wider shoulder must run out before a nose or a junction, and begins again beyond a nose."""
    taper = _taper(widening, network)
    first, last = (-math.inf, math.inf) if widening.road == MAINLINE else network.roads[widening.road].span
    noses = (t.nose for t in network.terminals if (t.host.name, t.sign) == (widening.road, widening.sign))
    stops = [first, *(sorted(noses) if widening.part == "shoulder" else ()), last]
    steepest = max(_STEEPEST_RATE * widening.width, _SHORTEST_SQUEEZED)
    for low, high in pairwise(stops):
        start, end = max(widening.start, low + _CLEAR + steepest), min(widening.end, high - _CLEAR - steepest)
        if start < end:
            yield replace(
                widening,
                start=start,
                end=end,
                taper_in=min(taper, start - low - _CLEAR),
                taper_out=min(taper, high - _CLEAR - end),
            )
