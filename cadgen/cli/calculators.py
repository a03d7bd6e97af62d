"""`cadgen solve`: each method as a calculator."""

from __future__ import annotations

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cadgen.cli.terminal import print_answer

if TYPE_CHECKING:
    from cadgen.solve.radius import Sighting

app = typer.Typer(help="Use one design method as a calculator.", no_args_is_help=True, rich_markup_mode=None)

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def _number(about: str, low: float, high: float, *names: str) -> Any:
    def refuse_nan(value: float | None) -> float | None:
        if value != value:
            raise typer.BadParameter(f"give a number from {low} to {high}")
        return value

    return typer.Option(*names, min=low, max=high, help=about, callback=refuse_nan)


@app.command()
def angle(
    major_speed: Annotated[float, _number("Major road's design speed, km/h.", 10, 100, "--major-speed", "--major")],
    minor_speed: Annotated[float, _number("Minor road's design speed, km/h.", 10, 100, "--minor-speed", "--minor")],
    lanes: Annotated[int, _number("Major road's lanes, one way.", 1, 8)] = 1,
    major_lane_width: Annotated[float | None, _number("Metres. Default: by speed.", 2.5, 6)] = None,
    minor_lane_width: Annotated[float | None, _number("Metres. Default: by speed.", 2.5, 6)] = None,
    median: Annotated[float, _number("Median with its marginal strips, m.", 0, 40)] = 0,
    turn_radius: Annotated[float | None, _number("Left-turn radius, m. Default: 15.", 5, 60)] = None,
    as_json: AsJson = False,
) -> None:
    """The minimum crossing angle, in degrees. No figure means no limit."""
    from cadgen.solve.angle import Crossing, minimum_angle
    from cadgen.standards import built_in

    standard = built_in()
    crossing = Crossing(
        major_speed=major_speed,
        minor_speed=minor_speed,
        major_lanes=lanes,
        major_lane_width=major_lane_width or standard.at("lane_width", major_speed),
        minor_lane_width=minor_lane_width or standard.at("lane_width", minor_speed),
        median=median,
        turn_radius=turn_radius or standard["turn_radius"],
    )
    limit = minimum_angle(crossing, standard)
    code = {"general": standard["angle_general"], "constrained": standard["angle_constrained"]}
    print_answer({**vars(limit), "recommended": limit.recommended, "code": code}, as_json)


@app.command("stop-line")
def stop_line(
    half_width: Annotated[float, _number("From this road's centre line to its kerb, m.", 1, 60)],
    angle: Annotated[float, _number("To the leg on the driver's right, degrees.", 15, 165)] = 90,
    cross_half_width: Annotated[float | None, _number("The same of the other road. Default: equal.", 1, 60)] = None,
    shift: Annotated[float, _number("Shift of the dividing line into the exit side, m.", -20, 20)] = 0,
    cross_shift: Annotated[float | None, _number("The same of the other road. Default: equal.", -20, 20)] = None,
    corner_radius: Annotated[float | None, _number("Kerb radius, m. Default: 20.", 1, 500)] = None,
    left_turn_radius: Annotated[float | None, _number("Metres. Default: 30.", 5, 100)] = None,
    corner_gap: Annotated[float | None, _number("Kerb between crosswalks, m. Default: 15.", 0, 60)] = None,
    crosswalk_width: Annotated[float | None, _number("Metres. Default: 6.", 1, 15)] = None,
    as_json: AsJson = False,
) -> None:
    """A stop line's distance from the centre of two straight roads under signals, in metres."""
    from cadgen.solve.stop_line import StraightCrossing, stop_distances
    from cadgen.standards import built_in

    standard = built_in()
    found = stop_distances(
        StraightCrossing(
            angle=angle,
            half_width=half_width,
            cross_half_width=cross_half_width or half_width,
            shift=shift,
            cross_shift=shift if cross_shift is None else cross_shift,
            corner_radius=corner_radius or standard["signal_corner_radius"],
            left_turn_radius=left_turn_radius or standard["left_turn_radius"],
            corner_gap=standard["corner_gap"] if corner_gap is None else corner_gap,
            crosswalk_width=crosswalk_width or standard["crosswalk_width"],
            stop_line_gap=standard["stop_line_gap"],
        )
    )
    governing = max(found, key=lambda name: found[name])
    reason = governing.removeprefix("right_").removeprefix("left_")
    print_answer({"distance": found[governing], "governed_by": reason, "constraints": found}, as_json)


@app.command()
def bay(
    angle: Annotated[float, _number("To the major leg on the minor-road driver's right, degrees.", 15, 165)],
    width: Annotated[float, _number("Width of the central strip, m.", 1, 40)] = 9,
    lanes: Annotated[int, _number("Waiting lanes, and minor-road lanes, each way.", 1, 4)] = 2,
    lane_width: Annotated[float, _number("Width of a waiting lane, m.", 2.5, 6)] = 3,
    major_flow: Annotated[float | None, _number("Each way, pcu/h.", 0, 20_000, "--major-flow", "--major")] = None,
    minor_flow: Annotated[float, _number("Each way, pcu/h.", 0, 20_000, "--minor-flow", "--minor")] = 0,
    major_lanes: Annotated[int, _number("Major road's lanes, each way.", 1, 8)] = 2,
    as_json: AsJson = False,
) -> None:
    """A waiting bay's length and cars; with flows, its overflow and the mean delay under each control."""
    from cadgen.solve.bay import Bay, lane_capacity
    from cadgen.solve.traffic import Traffic, finite, plain_crossroads, recommend
    from cadgen.standards import built_in

    standard = built_in()
    found = Bay(width, lanes, lane_width, angle, standard["bay_car_length"])
    answer: dict[str, object] = {"length": found.length, "cars": found.cars}
    if major_flow is None and minor_flow:
        raise typer.BadParameter("give it too, when there is a minor flow", param_hint="--major-flow")
    if major_flow is not None:
        capacity = lane_capacity(major_flow, standard)
        traffic = Traffic(plain_crossroads(major_flow, minor_flow, major_lanes, lanes), standard)
        outcomes = traffic.compare({"S": found, "N": found})
        answer |= {
            "capacity": capacity,
            "overflow": found.overflow(minor_flow, capacity),
            "largest_flow": found.largest_flow(capacity, standard["bay_overflow"]),
            "delay": {name: finite(outcome.delay) for name, outcome in outcomes.items()},
            "recommended": recommend(outcomes, standard),
        }
    print_answer(answer, as_json)


MainSpeed = Annotated[float, _number("Design speed, km/h.", 60, 120)]
MainLanes = Annotated[int, _number("Lanes each way.", 2, 5)]
LaneWidth = Annotated[float | None, _number("Metres. Default: by speed.", 2.5, 6)]
Median = Annotated[float | None, _number("Without its marginal strips, m. Default: by speed.", 0.5, 30)]
Strip = Annotated[float | None, _number("Metres. Default: by speed.", 0, 5)]
Inset = Annotated[float | None, _number("Barrier's face, in from the median's edge, m. Default: by median.", 0, 15)]


class Measure(StrEnum):
    chord = "chord"
    arc = "arc"


HowMeasured = Annotated[Measure, typer.Option(case_sensitive=False, help="Along the sight line, or along the lane.")]


def _sightings(
    speed: float,
    lanes: int,
    lane_width: float | None,
    median: float | None,
    strip: float | None,
    offset: float | None,
    measure: Measure,
) -> dict[str, Sighting]:
    from cadgen.config.keys.interchange import MainlineKeys, barrier_offset, mainline_section
    from cadgen.solve.radius import Carriageway, sightings
    from cadgen.standards import built_in

    standard = built_in()
    keys = MainlineKeys(
        speed=speed, lanes=lanes, lane_width=lane_width, median=median, marginal_strip=strip, barrier_offset=offset
    )
    full = mainline_section(keys, standard)
    inset = barrier_offset(full.median, keys.barrier_offset, standard)
    if inset > full.median / 2:
        raise typer.BadParameter(f"keep it within half the median, {full.median / 2:g}", param_hint="--barrier-offset")
    road = Carriageway(full.speed, keys.lanes, full.lane_width, full.median, full.marginal_strip, inset)
    return sightings(road, road, measure == "arc", standard)


@app.command()
def radius(
    speed: MainSpeed,
    lanes: MainLanes = 2,
    lane_width: LaneWidth = None,
    median: Median = None,
    marginal_strip: Strip = None,
    barrier_offset: Inset = None,
    measure: HowMeasured = Measure.chord,
    as_json: AsJson = False,
) -> None:
    """The least mainline radius for stopping sight in each case, and for seeing an exit, in metres."""
    cases = _sightings(speed, lanes, lane_width, median, marginal_strip, barrier_offset, measure)
    print_answer({"min_radius": {name: case.least_radius() for name, case in cases.items()}}, as_json)


@app.command("clear-offset")
def clear_offset(
    speed: MainSpeed,
    radius: Annotated[float, _number("Of the median's centre line, m.", 100, 1e7)],
    lanes: MainLanes = 2,
    lane_width: LaneWidth = None,
    median: Median = None,
    marginal_strip: Strip = None,
    barrier_offset: Inset = None,
    measure: HowMeasured = Measure.chord,
    as_json: AsJson = False,
) -> None:
    """The clear offset that a radius lacks in each case, in metres. Negative is to spare."""
    cases = _sightings(speed, lanes, lane_width, median, marginal_strip, barrier_offset, measure)
    print_answer({"clear_offset": {name: case.lacking(radius) for name, case in cases.items()}}, as_json)
