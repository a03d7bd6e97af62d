"""Sight as it is shown in plan: lines at a readable spacing, their envelope, and the blocked stretches."""

from __future__ import annotations

from collections.abc import Collection, Iterator

import numpy as np
import shapely

from cadgen.checks.measures.road_sight import LaneSight, Sights, Stretch
from cadgen.checks.terms import blocker_words
from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.layouts.features import Feature
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.roadway import MAINLINE
from cadgen.layouts.interchange.surfaces import beneath
from cadgen.views.callouts import Along, Callout, Note
from cadgen.views.obstacles import clearance_feature, clearance_note, short_words
from cadgen.views.plan import SightLine
from cadgen.words import say

SPACING = 1 / 3
"""Of the required distance, so that about three lines pass any place."""


def _eyes(lane: LaneSight, spacing: float) -> list[int]:
    found = lane.survey
    step = max(int(found.required[0] * spacing / 10) * 10, 10)
    chosen, short = {*range((lane.worst or 0) % step, len(found.eyes), step)}, found.short
    chosen |= {s.worst for s in lane.stretches if not any(s.first <= eye <= s.last and short[eye] for eye in chosen)}
    return [eye for eye in sorted(chosen) if short[eye] or not np.isnan(found.needed.points[eye])]


def sight_lines(network: Network, sights: Sights, roads: Collection[str], spacing: float) -> Iterator[SightLine]:
    """A blocked line is left out where its blocker is hidden by a bridge."""
    critical, above = sights.critical(), {name: network.above(name) or None for name in roads}
    for lane in (
        lane for lane in sights.lanes if lane.road in roads and (lane.stretches or any(lane is one for one in critical))
    ):
        found, short, bridge = lane.survey, lane.survey.short, above[lane.road]
        for number in _eyes(lane, spacing):
            eye = complex(found.eyes.points[number])
            if not short[number]:
                yield SightLine(eye, complex(found.needed.points[number]), under=bridge)
                continue
            met = sights.lookout.ahead(lane.road, found, number)
            if met and not (bridge and bridge.covers(planar.line([met.enters, met.leaves]).boundary)):
                yield SightLine(eye, met.target, blocked=True, under=bridge)
    for view in (view for view in sights.noses if view.terminal.host.name in roads):
        yield SightLine(view.eye, view.nose, bool(view.intrusion), under=above[view.terminal.host.name])


def sight_features(network: Network, sights: Sights, roads: Collection[str]) -> Iterator[Feature]:
    for name in sorted(roads):
        features, above = _along_road(network, sights, name), network.above(name)
        yield from features if above.is_empty else (one for one in beneath(features, above) if not one.hidden)
    yield from (clearance_feature(clearance) for clearance in sights.clearances())
    yield from sights.around.features()


def _along_road(network: Network, sights: Sights, road: str) -> Iterator[Feature]:
    for lane, area in (own for own in sights.kept_clear if own[0].road == road):
        yield Feature("sight_area", area)
        beside_lane = planar.line(lane.survey.eyes.points[::2]).simplify(0.02).buffer(0.3)
        envelope = planar.lines(
            shapely.line_merge(shapely.MultiLineString(planar.lines(area.boundary.difference(beside_lane))))
        )
        yield Feature("envelope", shapely.MultiLineString([part for part in envelope if part.length > 20]))
    for lane in (lane for lane in sights.lanes if lane.road == road):
        yield from (Feature("shortfall", _path(network, lane, stretch)) for stretch in lane.stretches)


def _path(network: Network, lane: LaneSight, stretch: Stretch) -> Path:
    return network.way(lane.road)[1].line(lane.eye, stretch.start - 0.5, stretch.end + 0.5)


def sight_callouts(network: Network, sights: Sights, road: str | None) -> Iterator[Callout]:
    """For the mainline (""), for one ramp, or with None for all."""
    for lane in (lane for lane in sights.critical() if road in (None, lane.road)):
        found, route = lane.survey, network.way(lane.road)[0]
        for stretch in lane.stretches:
            lines = (
                say("Blocked {start} to {end}", start=route.label(stretch.start), end=route.label(stretch.end)),
                short_words(blocker_words(stretch.intrusions[stretch.worst]), stretch.shortfall),
            )
            path = _path(network, lane, stretch)
            yield Note(path.middle, lines, role="warning", anywhere_on=path)
        for eye in _eyes(lane, SPACING)[1::5] if road is not None else ():
            if not np.isnan(found.needed.points[eye]):
                line = Path.through(complex(found.eyes.points[eye]), complex(found.needed.points[eye]))
                yield Along(line, f"{found.required[eye]:.0f}", "warning" if found.short[eye] else "sight")
    for name in dict.fromkeys(view.ramp.name for view in sights.noses if view.terminal.host.name == (road or MAINLINE)):
        view = min((v for v in sights.noses if v.ramp.name == name), key=lambda v: v.available or 1e9)
        if view.intrusion:
            hidden = short_words(blocker_words(view.intrusion), view.required - (view.available or 0))
            yield Note(view.eye, (say("Nose {name} hidden", name=name), hidden), role="warning")
        else:
            yield Note(
                view.eye,
                (say("Nose {name} seen from {distance:.0f}", name=name, distance=abs(view.nose - view.eye)),),
                role="sight",
            )
    yield from (clearance_note(clearance) for clearance in sights.clearances())
