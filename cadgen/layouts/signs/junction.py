"""The signs and signal heads that a plain junction wants."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import inf

from cadgen.geometry import planar
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.islands import Island
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.signs import kinds
from cadgen.layouts.signs.wants import (
    NEAR,
    SLACK,
    TURNING_SPEED,
    Stream,
    Want,
    crossing_sign,
    exit_limit,
    keep_right,
    no_entries,
    warning,
)
from cadgen.layouts.street.street import Crossing, Street

_AT_LINE = {"signal": kinds.SIGNAL, "stop": kinds.STOP, "yield": kinds.GIVE_WAY}
_ARM_STEP = 45
"""A warning sign shows each leg to the nearest so many degrees."""
_PAST_RAMP = 3.5
"""A pedestrian signal stands within this of the side of its crosswalk."""
_FLARE = 0.5
"""Beside a crosswalk, a curving kerb may be so much further in than at its middle."""


def junction_wants(
    junction: Junction, street: Street, links: Mapping[str, float], shapes: Mapping[str, str | None]
) -> Iterator[Want]:
    """By leg, `links` holds the chainage at which another junction begins, and `shapes` the face of its warning if
    that is not the junction's own shape; None where an earlier warning serves.
    """
    standard, crossings = junction.standard, {crossing.name: crossing for crossing in street.crossings}
    for leg in junction.legs:
        clear, end = junction.clear_of_crossing(leg), links.get(leg.name, inf)
        yield from no_entries(leg, junction.mouths[leg.name].chainage)
        yield from _at_line(junction, leg)
        yield from _noses(junction, leg)
        if crossing := crossings.get(leg.name):
            yield from _at_crosswalk(junction, leg, crossing)
        if island := junction.slip(leg):
            yield from _on_slip(junction, leg, island, crossings.get(f"{island.entry}-{island.exit}"))
        if leg.entry.lanes and (shape := shapes.get(leg.name, _shape(junction, leg))) is not None:
            yield warning(kinds.JUNCTION_AHEAD, Stream.entering(leg, end), clear, standard, shape)
        if leg.exit.lanes and leg.name not in links:
            yield exit_limit(leg, Stream.leaving(leg), clear, standard)


def _shape(junction: Junction, leg: Leg) -> str:
    """The turn to each other leg, in degrees to the left."""
    turns = {_ARM_STEP * round(leg.deflection_to(other) / _ARM_STEP) for other in junction.legs if other is not leg}
    return " ".join(map(str, sorted({max(min(turn, 180 - _ARM_STEP), _ARM_STEP - 180) for turn in turns})))


def _at_line(junction: Junction, leg: Leg) -> Iterator[Want]:
    if not junction.holds(leg):
        return
    edge, island = leg.entry.edges[junction.lanes_at_line(leg)], junction.slip(leg)
    line, stream = junction.mouths[leg.name].start(leg, edge), replace(Stream.entering(leg), edge=edge)
    kind = _AT_LINE[junction.site.control]
    stand = planar.polygon(island.kerb) if island and island.kerb else None
    # A painted island holds no post, so the sign may go back to where the slip lane parts.
    early = NEAR + (min(max(island.diverge - line, 0), 2 * NEAR) if island and not stand else 0)
    yield Want(kind, stream, line + 0.5, early, 1.5, island=stand)
    if kind.is_signal:
        yield _far_head(junction, leg, leg.road.point(leg.entry.lane(0), line))


def _far_head(junction: Junction, leg: Leg, line: complex) -> Want:
    """Across the junction, where a driver at the `line` can see it."""
    if ahead := junction.ahead.get(leg.name):
        at = junction.clear_of_crossing(ahead)
        return Want(kinds.SIGNAL, Stream.leaving(ahead), at, NEAR, NEAR, viewpoint=line)
    lane = Path.through(line, leg.axis.point(0, leg.entry.lane(0)(0)))
    return Want(kinds.SIGNAL, Stream(lane, 1, Offset(), leg.speed), lane.end, 0, SLACK, viewpoint=line)


def _noses(junction: Junction, leg: Leg) -> Iterator[Want]:
    if island := junction.centre_islands.get(leg.name):
        half = (island.tail - island.nose) / 2
        yield keep_right(leg, 1, island.nose, half)
        if leg.name not in junction.u_turns:  # Those who turn back pass on the other side of its tail.
            yield keep_right(leg, -1, island.tail, half)
    if leg.spec.section.median and leg.two_way:
        yield keep_right(leg, 1, junction.mouths[leg.name].nose, NEAR)


def _at_crosswalk(junction: Junction, leg: Leg, crossing: Crossing) -> Iterator[Want]:
    edges = junction.mouths[leg.name].crossing
    assert edges
    streams = Stream.entering(leg), Stream.leaving(leg)
    if junction.site.control != "signal":
        yield from (crossing_sign(one, edges) for one, side in zip(streams, leg.road.sides, strict=True) if side.lanes)
        return
    play, line = crossing.width / 2 + _PAST_RAMP, crossing.line
    for stream, end, across in zip(streams, (line.first, line.last), (line.last, line.first), strict=True):
        kerb = replace(stream, edge=Offset(leg.axis.project(end)[1] + stream.way * _FLARE))
        yield Want(kinds.PEDESTRIAN_SIGNAL, kerb, sum(edges) / 2, play, play, reach=NEAR, viewpoint=across)
    if junction.refuge(leg):
        middle = keep_right(leg, 1, edges[1], NEAR / 2)
        yield replace(middle, kind=kinds.PEDESTRIAN_SIGNAL, face="both", otherwise=None, viewpoint=line.first)


def _on_slip(junction: Junction, leg: Leg, island: Island, crossing: Crossing | None) -> Iterator[Want]:
    slip = island.slip
    assert slip
    stream = Stream(slip, 1, Offset(-island.slip_width / 2), TURNING_SPEED)
    wants = []
    if junction.runs_free(leg):
        wants.append(Want(kinds.MERGE, stream, island.hold, NEAR, NEAR, "left"))
    elif control := junction.slip_control(leg):
        wants.append(Want(_AT_LINE[control], stream, island.hold - 0.5, NEAR, 1.5))
    if crossing:
        middle = slip.project(crossing.line.middle)[0]
        wants.append(crossing_sign(stream, (middle - crossing.width / 2, middle + crossing.width / 2)))
    yield from (replace(want, on_road=leg.axis.point(island.diverge)) for want in wants)
