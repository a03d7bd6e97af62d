"""The corners of a junction."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.remedies import on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.junction.parts import enlarge_corner
from cadgen.checks.terms import VEHICLES
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.kerbs.corners import Corner, least_return
from cadgen.layouts.intersection.kerbs.islands import ACUTE, Wanted, fit_island
from cadgen.layouts.intersection.kerbs.radii import (
    CornerFitter,
    kerb_table,
    kerb_vehicle,
    leads_wrong_way,
    least_kerb,
    suits_island,
    tightest_kerb,
    turns_round,
)
from cadgen.layouts.intersection.movements import turns_right
from cadgen.standards import cite
from cadgen.words import say


def _corners(at: MeasuredJunction) -> Sequence[Corner]:
    return at.junction.corners


@rule(
    "corner.open_area",
    say("Unused pavement, at most"),
    unit="m2",
    protects="A sea of asphalt in an acute corner, across which drivers take any line.",
    method="The area that a hatched island would take up, in each corner under 60° that has none. More warns.",
    values=("open_corner_area",),
    each=_corners,
)
def open_area(at: MeasuredJunction, corner: Corner) -> Iterator[Finding]:
    junction, most = at.junction, at.standard["open_corner_area"]
    if not corner.radius or corner.angle >= ACUTE or any(one.entry == corner.entry.name for one in junction.islands):
        return
    unused = fit_island(corner, Wanted(False, at.standard["slip_width"], 0), junction.left_turns, at.standard)
    area = unused.painted.area if unused else 0.0
    hatch = say(
        'Set island = "hatched" or "raised" on leg {leg} to take up the {area:.0f} m2.',
        leg=corner.entry.name,
        area=area,
    )
    yield Finding(
        subject=corner.name,
        status=at_most(area, most, math.inf),
        required=most,
        provided=area,
        message=say("Corner {corner} has {area:.0f} m2 of pavement that no path uses.", corner=corner.name, area=area),
        remedies=[Remedy(hatch, on_leg(corner.entry, island="hatched"))],
    )


@rule(
    "corner.radius",
    say("Kerb radius"),
    unit="m",
    protects="A corner so tight that right turns mount the kerb, or swing into oncoming traffic.",
    method="The radius of each corner with a right turn, against that for the slowest turning speed: a highway's where "
    "a road has such a class, else a street's, less 5 m beside cycle lanes. Less warns, down to what a truck "
    "can follow at full lock on a highway, and a car elsewhere.",
    values=("kerb_radius_highway", "kerb_radius_urban", "kerb_cycle_relief", "car_radius", "truck_radius"),
    each=_corners,
)
def kerb_radius(at: MeasuredJunction, corner: Corner) -> Iterator[Finding]:
    turns = turns_round(corner.entry, corner.exit, at.junction.movements)
    if not corner.radius or not any(turn.move == "R" for turn in turns):
        return
    table = kerb_table(corner.entry, corner.exit)
    vehicle = kerb_vehicle(corner.entry, corner.exit)
    least = tightest_kerb(at.standard, vehicle)
    speed, required = min(at.standard.entries[table].values), least_kerb(corner.entry, corner.exit, at.standard)
    yield Finding(
        subject=corner.name,
        status=at_least(corner.radius, required, least),
        required=required,
        provided=corner.radius,
        message=say(
            "Corner {corner} has a radius of {radius:g} m. A right turn at {speed:g} km/h needs {required:g} m, and a "
            "{vehicle} at full lock {least:.1f} m.",
            corner=corner.name,
            radius=corner.radius,
            speed=speed,
            required=required,
            vehicle=VEHICLES[vehicle],
            least=least,
        ),
        remedies=[enlarge_corner(corner, required)],
        cites=cite(table, at=speed),
    )


def _wrong_way_corners(at: MeasuredJunction) -> list[Corner]:
    return [corner for corner in at.junction.corners if corner.radius and leads_wrong_way(corner.entry, corner.exit)]


@rule(
    "corner.wrong_way",
    say("Wrong-way corner, at most"),
    unit="m",
    protects="A corner so easy that it invites a right turn up an exit ramp, against its traffic.",
    method="The kerb radius on the side of each exit ramp round which nobody may turn right. More warns.",
    values=("wrong_way_radius",),
    each=_wrong_way_corners,
)
def wrong_way(at: MeasuredJunction, corner: Corner) -> Iterator[Finding]:
    most, radius = at.standard["wrong_way_radius"], corner.radius or 0.0
    message = say(
        "Corner {corner} leads into an exit ramp, on a radius of {radius:g} m.", corner=corner.name, radius=radius
    )
    sign = Remedy(
        say("Leave corner_radius to be solved; if left turns then need this one, sign the ramp and add arrows.")
    )
    yield Finding(corner.name, at_most(radius, most, math.inf), most, radius, message, remedies=[sign])


@rule(
    "island.missing",
    say("Island not drawn"),
    unit="",
    protects="An island that was asked for, and left out unnoticed.",
    method="Each corner for which an island was asked and none of that kind is drawn, warns with the reason.",
    values=("island_least_area",),
    each=_corners,
)
def missing_island(at: MeasuredJunction, corner: Corner) -> Iterator[Finding]:
    junction, entry, kind = at.junction, corner.entry, corner.entry.spec.keys.island
    drawn = next((island for island in junction.islands if island.entry == entry.name), None)
    is_asked = kind != "none" and (corner.radius or "island" in entry.spec.own)
    if not is_asked or (drawn and (drawn.kerb or kind == "hatched")):
        return
    if (entry.is_ramp or corner.exit.is_ramp) and not turns_right(entry, corner.exit, junction.movements):
        return  # An interchange asks for islands at all its corners at once, and means those with a right turn.
    remedies = [Remedy(say('Set island = "none" on leg {leg}.', leg=entry.name), on_leg(entry, island="none"))]
    if not corner.radius:
        reason = say("its kerb runs straight on, or round the outside of a bend")
    elif not turns_right(entry, corner.exit, junction.movements):
        reason = say("no traffic turns right round it")
    elif not suits_island(entry, corner.exit):
        reason = say("at {angle:.0f}° it is so flat that an island would need a very large radius", angle=corner.angle)
        ask = say("Ask for the island on leg {leg} itself, and the corner grows to hold it.", leg=entry.name)
        remedies.insert(0, Remedy(ask, on_leg(entry, island=kind)))
    else:
        reason = say("a radius of {radius:g} m leaves no room for one beside the slip lane", radius=corner.radius)
        fitter = CornerFitter(junction.legs, junction.movements, junction.left_turns, at.site, at.standard, Choices())
        if larger := least_return(entry, corner.exit, corner.radius, fitter.has_island, at.standard):
            remedies.insert(0, enlarge_corner(corner, larger.radius))
    message = say("Corner {corner} lacks the island that was asked for: {reason}.", corner=corner.name, reason=reason)
    yield Finding(corner.name, "warn", None, None, message, remedies=remedies)
