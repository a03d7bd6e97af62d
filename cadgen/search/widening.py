"""`widen = "auto"`: widen where a barrier blocks sight, look again, and repeat until it is clear."""

from __future__ import annotations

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
from cadgen.layouts.interchange.roadway import SIGNS, Widening
from cadgen.layouts.road import shift_length

WIDEST = 12.0
_ROUNDS = 6
_SHOULDER_RATE = 15.0
_SHORTEST_TAPER = 30.0


def widened_network(site: InterchangeKeys, design: Design, radius: float | None, room: Room) -> tuple[Network, Sights]:
    network = build_network(site, design, radius, (), room)
    sights = Sights.of(network)
    for _ in range(_ROUNDS if site.mainline.widen == "auto" else 0):
        needs = [need for need in _needs(network, sights) if need.width <= WIDEST]
        widenings = [
            fitted for merged in _merged([*network.widenings, *needs], network) for fitted in _fitted(merged, network)
        ]
        if widenings == list(network.widenings):
            break
        network = build_network(site, design, radius, widenings, room)
        sights = Sights.of(network)
    return network, sights


def _needs(network: Network, sights: Sights) -> Iterator[Widening]:
    """What each blocked line asks for, on top of what is there."""
    lines: list[tuple[int, complex, complex, Intrusion]] = []
    for lane in sights.lanes:
        sign = SIGNS[lane.carriageway]
        for number, met in (found for stretch in lane.stretches for found in stretch.intrusions.items()):
            ahead = min(number + int(lane.survey.required[number]) + 20, len(lane.survey.eyes) - 1)
            lines.append((sign, complex(lane.survey.eyes.points[number]), complex(lane.survey.eyes.points[ahead]), met))
    lines += [(view.terminal.sign, view.eye, view.nose, view.intrusion) for view in sights.noses if view.intrusion]
    for sign, eye, target, met in lines:
        if (barrier := met.barrier) is None:
            continue
        # Widening a strip moves the eye and the object; widening a shoulder moves only the barrier between them.
        strip = barrier.kind == "median"
        road, sign, part = (barrier.road, sign, "strip") if strip else (barrier.road, barrier.sign, "shoulder")
        start, end = sorted(
            network.way(road)[1].chainage(point) for point in ((eye, target) if strip else (met.enters, met.leaves))
        )
        same = [w for w in network.widenings if (w.road, w.sign, w.part) == (road, sign, part)]
        present = sum(w.offset((start + end) / 2) for w in same)
        yield Widening(
            road,
            sign,
            part,
            round_up(present + met.depth + 0.01, 0.05),
            round_down(start - 10, 10),
            round_up(end + 10, 10),
            0,
            0,
        )


def _taper(widening: Widening, network: Network) -> float:
    if widening.part == "strip":
        return max(shift_length(network.speed(widening.road), widening.width, network.standard), _SHORTEST_TAPER)
    return max(round_up(widening.width * _SHOULDER_RATE, 5), _SHORTEST_TAPER)


def _merged(widenings: Sequence[Widening], network: Network) -> list[Widening]:
    """Neighbours whose tapers would meet become one."""
    found: list[Widening] = []
    for one in sorted(widenings, key=lambda w: (w.road, w.sign, w.part, w.start)):
        last = found[-1] if found else None
        same = last and (last.road, last.sign, last.part) == (one.road, one.sign, one.part)
        if last and same and one.start - _taper(one, network) <= last.end + _taper(last, network):
            found[-1] = replace(last, width=max(last.width, one.width), end=max(last.end, one.end))
        else:
            found.append(one)
    return found


def _fitted(widening: Widening, network: Network) -> Iterator[Widening]:
    """With its tapers. A wider shoulder must run out before a nose or a junction, and begins again beyond a nose."""
    taper = _taper(widening, network)
    first, last = network.roads[widening.road].span if widening.road else (-1e9, 1e9)
    noses = (t.nose for t in network.terminals if (t.host.name, t.sign) == (widening.road, widening.sign))
    stops = [first, *(sorted(noses) if widening.part == "shoulder" else ()), last]
    steepest = max(8 * widening.width, 10)
    for low, high in pairwise(stops):
        start, end = max(widening.start, low + 5 + steepest), min(widening.end, high - 5 - steepest)
        if start < end:
            yield replace(
                widening,
                start=start,
                end=end,
                taper_in=min(taper, start - low - 5),
                taper_out=min(taper, high - 5 - end),
            )
