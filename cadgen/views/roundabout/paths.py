"""The sheets of a roundabout's fastest paths and swept paths."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from cadgen.checks.check import Check, Status, worst
from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.checks.measures.roundabout.speeds import FastPath
from cadgen.checks.measures.roundabout.swept import Circuit
from cadgen.checks.terms import VEHICLES
from cadgen.geometry import planar
from cadgen.layouts.features import Feature
from cadgen.layouts.roundabout.ring import Arm
from cadgen.solve.fastest_path import STRAIGHT, path_speed
from cadgen.views.callouts import Callout, Note
from cadgen.views.intersection import dimensions
from cadgen.views.plan import View
from cadgen.views.tables import Table
from cadgen.views.verdicts import STATUS
from cadgen.words import Phrase, say

_RADII = ("R1", "R2", "R3", "R4", "R5")
_BEYOND_CORE, _PAST_ISLANDS = 10.0, 2.0


def _leg_ends(at: MeasuredRoundabout, beyond: float) -> Iterator[Callout]:
    for arm in at.ring.arms:
        name = arm.leg.name
        yield dimensions.leg_caption(at.ring.whole_legs[name], min(arm.core + beyond, at.paving.lengths[name]))


def fastest_view(at: MeasuredRoundabout) -> View:
    """Every movement is tabled. Each entry's fastest is drawn, with the left and right turns of the fastest entry."""
    crop, governing = at.paving.crop(_BEYOND_CORE), [path for arm in at.ring.entries if (path := at.fastest(arm))]
    quickest = max(governing, key=lambda path: round(path.speed, 1), default=None)
    shown = [
        path
        for path in at.paths
        if path in governing or path.passage.bypass or (quickest and path.passage.entry is quickest.passage.entry)
    ]
    labels = [
        Note(
            complex(path.points[np.argmax(np.abs(path.points) < max(at.ring.radius, min(abs(path.points))) + 2)]),
            (path.passage.name, f"R{path.entry_radius:.0f}, {path.speed:.1f} km/h"),
            role="turn",
        )
        for path in shown
        if path in governing or path.passage.bypass
    ]
    return View(
        title=say("Fastest paths"),
        continues=True,
        extent=at.paving.built & crop,
        callouts=(*_leg_ends(at, _BEYOND_CORE), *labels),
        features=tuple(Feature("fastest", planar.line(path.points).simplify(0.005)) for path in shown),
        tables=(Table(say("Radius / speed in km/h"), (say("Turn"), *_RADII), tuple(_row(at, p) for p in at.paths)),),
        notes=(
            say(
                "A fastest path ignores lanes, and keeps {kerb:g} from kerbs and the apron. Its radii are fitted over "
                "{over:g}: R1 at the entry, R2 on the ring, R3 at the exit, R4 on a left turn and R5 on a right turn.",
                kerb=at.standard["fastest_kerb_clearance"],
                over=at.standard["fastest_fit_length"],
            ),
            say(
                "Each radius is the larger on two paths: one at a steady speed, and one that enters faster and brakes. "
                "The fastest path from each entry is drawn, and every path from the fastest entry."
            ),
            *_bypass_note(at),
        ),
        crop=crop,
    )


def _bypass_note(at: MeasuredRoundabout) -> Iterator[Phrase]:
    yield from [say("A turn that is written with > takes a bypass.")] if at.ring.bypasses else []


def _row(at: MeasuredRoundabout, path: FastPath) -> tuple[str, ...]:
    cells = {
        name: f"{radius:.0f} / {path_speed(radius, banked, at.standard):.0f}" if radius < STRAIGHT else "∞"
        for name, radius, banked in path.named_radii()
    }
    return path.passage.name, *(cells.get(name, "-") for name in _RADII)


def swept_views(at: MeasuredRoundabout, checks: Sequence[Check]) -> Iterator[View]:
    """A sheet for each vehicle at each entry if swept paths were asked for, and else only where one fails."""
    statuses = {
        circuit: worst(c for c in checks if c.id == "roundabout.swept" and c.subject == at.circuit_name(circuit))
        for circuit in at.circuits
    }
    for vehicle in dict.fromkeys(circuit.vehicle for circuit in at.circuits):
        for arm in at.ring.entries:
            own = {c: status for c, status in statuses.items() if c.vehicle == vehicle and c.passage.entry is arm}
            if at.ring.site.swept_paths is not None or "fail" in own.values():
                yield _swept_view(at, arm, own)


def _swept_view(at: MeasuredRoundabout, arm: Arm, circuits: dict[Circuit, Status]) -> View:
    crop, vehicle = at.paving.crop(_PAST_ISLANDS), next(iter(circuits)).vehicle
    features = []
    for circuit, status in circuits.items():
        leaving = len(circuit.line) - int(
            np.argmax(np.abs(circuit.line[::-1]) < max(at.ring.radius + vehicle.length, min(abs(circuit.line)) + 1))
        )
        features.append(Feature("overrun" if status == "fail" else "swept", _edges(circuit)))
        features.append(Feature("turn", planar.line(circuit.line).simplify(0.005)))
        features += [Feature("vehicle", planar.polygon(body.outline[leaving - 1]).exterior) for body in circuit.bodies]
    rows = tuple((c.passage.name, f"{c.radius:.1f}", f"{c.kerb:.2f}", STATUS[status]) for c, status in circuits.items())
    return View(
        title=say("Swept paths: {vehicle}, from {leg}", vehicle=VEHICLES[vehicle.name], leg=arm.leg.name),
        extent=at.paving.built & crop,
        callouts=tuple(_leg_ends(at, _PAST_ISLANDS)),
        features=tuple(features),
        tables=(Table(say("Clearances"), (say("Turn"), say("Least radius"), say("To kerbs"), say("Result")), rows),),
        notes=(
            say(
                "The {vehicle} is {length:g} long and {width:g} wide. It moves at walking pace, with the middle of its "
                "front bumper on the dashed line, and may straddle lanes. Only trucks may use the apron.",
                vehicle=VEHICLES[vehicle.name],
                length=vehicle.length,
                width=vehicle.width,
            ),
            *_bypass_note(at),
        ),
        crop=crop,
    )


def _edges(circuit: Circuit) -> shapely.MultiLineString:
    """Without the slivers that lie between the steps of its envelope."""
    whole = max(planar.polygons(circuit.envelope), key=lambda part: part.area)
    holes = [ring for ring in whole.interiors if shapely.Polygon(ring).area > 1]
    return shapely.MultiLineString([ring.coords for ring in (whole.exterior, *holes)])
