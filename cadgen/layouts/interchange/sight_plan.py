"""Sight as it is shown in plan: lines at a readable spacing, their envelope, and the blocked stretches."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.layouts.callouts import Along, Callout, Note
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.sight import LaneSight, Sights
from cadgen.layouts.interchange.sight_checks import blocker_words
from cadgen.layouts.plan import Feature, SightLine
from cadgen.words import say

_SPACING = 1 / 3
"""Of the required distance, so that about three lines pass any place."""


def _eyes(lane: LaneSight, spacing: float) -> list[int]:
    found = lane.survey
    step = max(int(found.required[0] * spacing / 10) * 10, 10)
    first = 0 if lane.worst is None else lane.worst % step
    chosen = {*range(first, len(found.eyes), step)}
    chosen |= {s.worst for s in lane.stretches if not any(s.first <= eye <= s.last for eye in chosen)}
    return [eye for eye in sorted(chosen) if found.short[eye] or not np.isnan(found.needed[eye])]


def sight_lines(sights: Sights, bridge: BaseGeometry | None, spacing: float = _SPACING) -> Iterator[SightLine]:
    """A blocked line is left out where its blocker is hidden by the bridge."""
    critical = sights.critical()
    for lane in (lane for lane in sights.lanes if lane.stretches or any(lane is one for one in critical)):
        found = lane.survey
        for number in _eyes(lane, spacing):
            eye, target = complex(found.eyes[number]), complex(found.needed[number])
            if not found.short[number]:
                yield SightLine(eye, target)
                continue
            met = None if np.isnan(target) else sights.lookout.intrusion(eye, target)
            if met and not (bridge and bridge.covers(planar.line([met.enters, met.leaves]).boundary)):
                yield SightLine(eye, target, blocked=True)
    yield from (SightLine(view.eye, view.nose, blocked=bool(view.intrusion)) for view in sights.noses)


def sight_features(network: Network, sights: Sights) -> Iterator[Feature]:
    for lane in sights.critical():
        found = lane.survey
        fans = []
        for eye in np.flatnonzero(~np.isnan(found.needed))[::8].tolist():
            ahead = found.eyes[eye : eye + int(1.5 * found.required[eye])]
            ahead = ahead[: int(np.abs(ahead - found.needed[eye]).argmin()) : 4]
            fans.append(shapely.Polygon(planar.pairs(np.append(ahead, found.needed[eye]))) if len(ahead) > 1 else None)
        area = shapely.union_all(shapely.make_valid([fan for fan in fans if fan and fan.area > 1], method="structure"))
        if not area.is_empty:
            yield Feature("sight_area", area.simplify(0.005))
            envelope = shapely.line_merge(area.boundary.difference(planar.line(found.eyes[::2]).buffer(0.3)))
            yield Feature(
                "envelope",
                shapely.MultiLineString([part.simplify(0.005) for part in planar.lines(envelope) if part.length > 20]),
            )
    for lane in sights.lanes:
        yield from (Feature("shortfall", path) for path in _stretch_paths(network, lane))


def _stretch_paths(network: Network, lane: LaneSight) -> list[Path]:
    spans = (sorted(lane.chainages[[stretch.first, stretch.last]].tolist()) for stretch in lane.stretches)
    return [network.way(lane.road)[1].line(lane.eye, start - 0.5, end + 0.5) for start, end in spans]


def sight_callouts(network: Network, sights: Sights, road: str | None) -> Iterator[Callout]:
    """For the mainline (""), for one ramp, or with None for all."""
    for lane in (lane for lane in sights.critical() if road in (None, lane.road)):
        found, route = lane.survey, network.way(lane.road)[0]
        for stretch, path in zip(lane.stretches, _stretch_paths(network, lane), strict=True):
            start, end = (route.label(at) for at in sorted(lane.chainages[[stretch.first, stretch.last]].tolist()))
            short = found.required[stretch.worst] - found.available[stretch.worst]
            lines = (
                say("Blocked {start} to {end}", start=start, end=end),
                say("{blocker}, {short:.1f} short", blocker=blocker_words(stretch.deepest), short=short),
            )
            yield Note(path.middle, lines, role="warning", anywhere_on=path)
        if road is not None:
            for eye in _eyes(lane, _SPACING)[1::5]:
                if not np.isnan(found.needed[eye]):
                    line = Path.through(complex(found.eyes[eye]), complex(found.needed[eye]))
                    yield Along(line, f"{found.required[eye]:.0f}", "warning" if found.short[eye] else "sight")
    for name in dict.fromkeys(view.ramp.name for view in sights.noses if not road):
        view = min((v for v in sights.noses if v.ramp.name == name), key=lambda v: v.available or 1e9)
        seen = say("Nose {name} seen from {distance:.0f}", name=name, distance=abs(view.nose - view.eye))
        if view.intrusion:
            hidden = say(
                "{blocker}, {short:.1f} short",
                blocker=blocker_words(view.intrusion),
                short=view.required - (view.available or 0),
            )
            yield Note(view.eye, (say("Nose {name} hidden", name=name), hidden), role="warning")
        else:
            yield Note(view.eye, (seen,), role="sight")
