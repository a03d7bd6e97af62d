"""The room that each design vehicle has in every turn."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.drives import Drive
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.measures.swept import drive_name, undriven
from cadgen.checks.missing import NO_VEHICLE
from cadgen.checks.rule import Finding, rule
from cadgen.checks.terms import VEHICLES
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.movements import Movement
from cadgen.solve.tracking import Vehicle
from cadgen.standards import Citations, cite
from cadgen.words import Phrase, say

_VALUES = ("kerb_clearance", *(f"{vehicle}_wheelbase" for vehicle in VEHICLES))


def _drives(at: MeasuredJunction) -> Sequence[Drive]:
    return at.drives


def _without_vehicle(at: MeasuredJunction) -> Phrase | None:
    return None if at.drives or at.site.swept_paths else NO_VEHICLE


def _working(drive: Drive) -> list[Phrase]:
    return [
        say(
            "The bumper takes the roomiest line, no tighter than {radius:.1f} m; each axle trails the point ahead.",
            radius=drive.radius,
        )
    ]


def _cites(drive: Drive) -> Citations:
    return cite("kerb_clearance", f"{drive.vehicle.name}_wheelbase")


@rule(
    "swept.kerb",
    say("Clearance to kerbs"),
    unit="m",
    protects="A design vehicle that mounts a kerb, a median or an island as it turns.",
    method="The least distance from its body to any kerb, on the best line that it can steer. Touching warns.",
    values=_VALUES,
    each=_drives,
    lacks=_without_vehicle,
)
def kerb(at: MeasuredJunction, drive: Drive) -> Iterator[Finding]:
    least = at.standard["kerb_clearance"]
    move = say(
        'Move that kerb back {move:.2f} m, or set corner_radius = "min".', move=round_up(least - drive.kerb, 0.05)
    )
    yield Finding(
        subject=drive_name(drive, at.drives),
        status=at_least(drive.kerb, least, 0),
        required=least,
        provided=drive.kerb,
        message=say(
            "Turning {turn}, the {vehicle} passes {gap:.2f} m from the nearest kerb, median or island.",
            turn=drive.movement.name,
            vehicle=VEHICLES[drive.vehicle.name],
            gap=drive.kerb,
        ),
        working=_working(drive),
        remedies=[Remedy(move)],
        cites=_cites(drive),
    )


@rule(
    "swept.opposing",
    say("Clearance to opposing lanes"),
    unit="m",
    protects="A design vehicle that swings into oncoming traffic as it turns.",
    method="The least distance from its body to the other direction's lanes, on the same line. A left turn may cross "
    "them inside the junction. A slip lane into an acceleration lane must also miss the through lanes beside it.",
    values=_VALUES,
    each=_drives,
    lacks=_without_vehicle,
)
def opposing(at: MeasuredJunction, drive: Drive) -> Iterator[Finding]:
    if drive.opposing is None:
        return
    widen = say(
        "Give leg {leg} {move:.2f} m more room, by a wider exit or a median; for a right turn, enlarge the corner.",
        leg=drive.movement.exit.name,
        move=round_up(-drive.opposing, 0.05),
    )
    turn, vehicle, gap = drive.movement.name, VEHICLES[drive.vehicle.name], drive.opposing
    if drive.movement.accelerates and at.junction.runs_free(drive.movement.entry):
        message = say(
            "Turning {turn}, the {vehicle} passes {gap:.2f} m from the opposing lanes or those that it will join.",
            turn=turn,
            vehicle=vehicle,
            gap=gap,
        )
    else:
        message = say(
            "Turning {turn}, the {vehicle} passes {gap:.2f} m from the opposing lanes.",
            turn=turn,
            vehicle=vehicle,
            gap=gap,
        )
    yield Finding(
        subject=drive_name(drive, at.drives),
        status=at_least(drive.opposing, 0),
        required=0.0,
        provided=drive.opposing,
        message=message,
        working=_working(drive),
        remedies=[Remedy(widen)],
        cites=_cites(drive),
    )


def _undriven(at: MeasuredJunction) -> list[tuple[Vehicle, Movement]]:
    return undriven(at.junction, at.drives)


@rule(
    "swept.turn",
    say("Turn too tight to steer"),
    unit="m",
    protects="A turn that has no swept path, and so no other check, because the design vehicle cannot make it at all.",
    method="Each turn fails whose two lanes no arc joins that the vehicle can steer.",
    values=tuple(f"{vehicle}_radius" for vehicle in VEHICLES),
    each=_undriven,
)
def too_tight(_: MeasuredJunction, turn: tuple[Vehicle, Movement]) -> Iterator[Finding]:
    vehicle, movement = turn
    message = say(
        "The {vehicle} cannot turn {turn}: no arc that it can steer joins the two lanes.",
        vehicle=VEHICLES[vehicle.name],
        turn=movement.name,
    )
    ease = Remedy(say("Turn the legs apart, curve them less, or ban the turn with lane_use."))
    subject, cites = f"{movement.name} {vehicle.name}", cite(f"{vehicle.name}_radius")
    yield Finding(subject, "fail", vehicle.least_radius, None, message, remedies=[ease], cites=cites)


def _moved_lines(at: MeasuredJunction) -> list[Leg]:
    return [leg for leg in at.junction.legs if at.junction.holds(leg) and at.junction.mouths[leg.name].back]


@rule(
    "swept.setback",
    say("Line moved back, at most"),
    unit="m",
    protects="A line so far back, to let long vehicles turn, that drivers cannot see from it and creep past it.",
    method="How far a give-way or stop-sign line was moved back for the design vehicles. More warns.",
    values=("hold_line_setback",),
    each=_moved_lines,
)
def setback(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    back, most = at.junction.mouths[leg.name].back, at.standard["hold_line_setback"]
    message = say(
        "The line on leg {leg} stands {back:g} m further back, so that long vehicles can turn.", leg=leg.name, back=back
    )
    ease = Remedy(say("Widen the roads, square the crossing, or ban the turn that needs it with lane_use."))
    yield Finding(leg.name, at_most(back, most, math.inf), most, back, message, remedies=[ease])
