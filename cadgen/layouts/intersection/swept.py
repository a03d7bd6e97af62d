"""The swept path of each design vehicle through every turn: its checks, its JSON and its sheets."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

import shapely

from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up
from cadgen.layouts.callouts import Along, Callout
from cadgen.layouts.checks import STATUS, VEHICLES, Check, at_least, verdict
from cadgen.layouts.intersection import dimensions
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.steering import Drive, Surroundings, design_vehicles, opposing_lanes, steer
from cadgen.layouts.intersection.surface import Surface, crop_at, lay_surface
from cadgen.layouts.plan import Feature, View
from cadgen.layouts.tables import Table
from cadgen.standards import Standard, weakest
from cadgen.words import Phrase, say


def drive_turns(junction: Junction) -> list[Drive]:
    site, standard = junction.site, junction.standard
    if site.swept_paths is None and all(leg.spec.keys.corner_radius != "min" for leg in junction.legs):
        return []
    pavement = lay_surface(
        junction, {leg.name: max(junction.core(leg), junction.mouths[leg.name].nose) + 250 for leg in junction.legs}
    ).pavement
    unpaved = pavement.envelope.buffer(100).difference(pavement)
    found = []
    for vehicle in design_vehicles(site, standard):
        for movement in (movement for movement in junction.movements if movement.is_turn):
            legs = (movement.entry, movement.exit)
            # A left turn may cross the other direction's lanes inside the junction; a right turn never needs to.
            start, end = (junction.mouths[leg.name].start(leg, 0.0) * (movement.move == "L") for leg in legs)
            radius = next((c.radius for c in junction.corners if {c.entry, c.exit} == {*legs} and c.radius), 0)
            around = Surroundings(unpaved, opposing_lanes(movement, (start, end)))
            if drive := steer(movement, vehicle, around, radius, standard):
                found.append(drive)
    return found


def swept_checks(drives: Sequence[Drive], standard: Standard) -> Iterator[Check]:
    for drive in drives:
        turn, vehicle, least = drive.movement.name, VEHICLES[drive.vehicle.name], standard["kerb_clearance"]
        subject = f"{turn} {drive.vehicle.name}" if len({d.vehicle for d in drives}) > 1 else turn
        basis = weakest(standard.basis("kerb_clearance"), standard.basis(f"{drive.vehicle.name}_wheelbase"))
        working = say(
            "The front bumper follows an arc of {radius:.1f} m; each axle trails the point ahead of it.",
            radius=drive.radius,
        )
        yield Check(
            id="swept.kerb",
            title=say("Clearance to kerbs"),
            subject=subject,
            status=at_least(drive.kerb, least, 0),
            required=least,
            provided=drive.kerb,
            unit="m",
            basis=basis,
            message=say(
                "Turning {turn}, the {vehicle} passes {gap:.2f} m from the nearest kerb, median or island.",
                turn=turn,
                vehicle=vehicle,
                gap=drive.kerb,
            ),
            working=(working,),
            remedies=(
                say(
                    'Move that kerb back {move:.2f} m, or set corner_radius = "min".',
                    move=round_up(least - drive.kerb, 0.05),
                ),
            ),
        )
        if drive.opposing is not None:
            yield Check(
                id="swept.opposing",
                title=say("Clearance to opposing lanes"),
                subject=subject,
                status=at_least(drive.opposing, 0),
                required=0.0,
                provided=drive.opposing,
                unit="m",
                basis=basis,
                message=say(
                    "Turning {turn}, the {vehicle} passes {gap:.2f} m from the opposing lanes.",
                    turn=turn,
                    vehicle=vehicle,
                    gap=drive.opposing,
                ),
                working=(working,),
                remedies=(
                    say(
                        "Give leg {leg} {move:.2f} m more room, by a wider exit or a median; for a right turn, "
                        "enlarge the corner.",
                        leg=drive.movement.exit.name,
                        move=round_up(-drive.opposing, 0.05),
                    ),
                ),
            )


def swept_summary(drives: Sequence[Drive]) -> list[dict[str, Any]]:
    return [
        {
            "vehicle": drive.vehicle.name,
            "from": drive.movement.entry.name,
            "to": drive.movement.exit.name,
            "radius": drive.radius,
            "kerb_clearance": drive.kerb,
            "opposing_clearance": drive.opposing,
        }
        for drive in drives
    ]


def swept_views(junction: Junction, surface: Surface, drives: Sequence[Drive]) -> Iterator[View]:
    """A sheet for each vehicle's right turns, and one for its left turns."""
    for vehicle in dict.fromkeys(drive.vehicle for drive in drives):
        name = VEHICLES[vehicle.name]
        for move, title in (
            ("R", say("Swept paths: {vehicle}, right", vehicle=name)),
            ("L", say("Swept paths: {vehicle}, left", vehicle=name)),
        ):
            shown = [drive for drive in drives if drive.vehicle == vehicle and drive.movement.move == move]
            if not shown:
                continue
            ends = {
                leg.name: min(max(junction.core(leg), reach_on(leg.name, shown) + 2), surface.lengths[leg.name])
                for leg in junction.legs
            }
            crop = crop_at(junction, ends)
            callouts: list[Callout] = [
                c for leg in junction.legs for c in dimensions.leg_end(leg, ends[leg.name], lanes=False)
            ]
            callouts += [
                *dimensions.radii(junction),
                *(Along(_arc(drive), drive.movement.name, "swept") for drive in shown),
            ]
            sizes = say(
                "The {vehicle} is {length:g} long and {width:g} wide, with a front overhang of {overhang:g} and a "
                "wheelbase of {wheelbase}.",
                vehicle=name,
                length=vehicle.length,
                width=vehicle.width,
                overhang=vehicle.overhang,
                wheelbase=" + ".join(f"{size:g}" for size in (vehicle.wheelbase, vehicle.trailer) if size),
            )
            yield View(
                title=title,
                extent=surface.outline.intersection(crop),
                callouts=tuple(callouts),
                features=tuple(feature for drive in shown for feature in _features(drive, junction.standard)),
                tables=(_table(shown, junction.standard),),
                notes=(
                    sizes,
                    say("It moves at walking pace, with the middle of its front bumper on the dashed line."),
                    *_overlaps(junction, shown),
                ),
                crop=shapely.union_all([crop, *(drive.envelope.buffer(0.1) for drive in shown if drive.kerb < 0)]),
            )


def _overlaps(junction: Junction, drives: Sequence[Drive]) -> Iterator[Phrase]:
    """Facing left turns may have their green, or their gap, at the same time."""
    for one, other in combinations([drive for drive in drives if drive.movement.move == "L"], 2):
        facing = junction.ahead.get(one.movement.entry.name) is other.movement.entry
        if facing and one.envelope.intersects(other.envelope):
            yield say(
                "Paths {one} and {other} overlap: two such vehicles cannot turn at once.",
                one=one.movement.name,
                other=other.movement.name,
            )


def reach_on(name: str, drives: Sequence[Drive]) -> float:
    """The furthest chainage on a leg that any of the vehicles reaches."""
    exits = [d.movement.exit.road.chainage(d.path.last) for d in drives if d.movement.exit.name == name]
    entries = [
        d.movement.entry.road.chainage(d.path.first) + d.vehicle.length for d in drives if d.movement.entry.name == name
    ]
    return max(exits + entries, default=0)


def _arc(drive: Drive) -> Path:
    return Path((max(drive.path.elements, key=lambda element: abs(element.curvature)),))


def _features(drive: Drive, standard: Standard) -> Iterator[Feature]:
    fails = verdict(swept_checks([drive], standard)) == "fail"
    yield Feature("overrun" if fails else "swept", drive.envelope.exterior)
    yield Feature("turn", drive.path)
    arc = _arc(drive)
    step = round(
        drive.path.project(arc.point(0.7 * arc.length))[0] / drive.path.length * (len(drive.bodies[0].axle) - 1)
    )
    for body in drive.bodies:
        yield Feature("vehicle", planar.polygon(body.outline[step, 0]).exterior)


def _table(drives: Sequence[Drive], standard: Standard) -> Table:
    rows = tuple(
        (
            drive.movement.name,
            f"{drive.radius:.1f}",
            f"{drive.kerb:.2f}",
            "-" if drive.opposing is None else f"{drive.opposing:.2f}",
            STATUS[verdict(swept_checks([drive], standard))],
        )
        for drive in drives
    )
    return Table(
        say("Clearances"), (say("Turn"), say("Radius"), say("To kerbs"), say("To opposing lanes"), say("Result")), rows
    )
