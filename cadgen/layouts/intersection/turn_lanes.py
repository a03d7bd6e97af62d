"""The lengths of turning lanes: storage at the line, then deceleration, then the taper."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from cadgen.geometry.roots import round_up
from cadgen.layouts.checks import Check, at_least
from cadgen.layouts.intersection.demand import queue_length
from cadgen.layouts.intersection.legs import Leg
from cadgen.solve.traffic import Outcome
from cadgen.standards import Standard
from cadgen.words import say

LONGEST_STORAGE = 300.0
SIDES = {"L": say("left"), "R": say("right")}


@dataclass(frozen=True)
class TurnLane:
    """Storage begins at chainage `start`. `queue` is the length of the 95th-percentile queue."""

    move: str
    lanes: int
    start: float
    storage: float
    deceleration: float
    taper: float
    queue: float

    @property
    def tapering(self) -> tuple[float, float]:
        full = self.start + self.storage + self.deceleration
        return full, full + self.taper


def _table(leg: Leg) -> str:
    return "deceleration_major" if leg.major else "deceleration_minor"


def size_turn_lane(
    leg: Leg, move: str, start: float, core: float, outcome: Outcome | None, standard: Standard
) -> TurnLane:
    """A lane keeps its full width at least as far as `core`, the end of the corners."""
    keys, lanes, queue = leg.spec.keys, leg.added[move == "R"], queue_length(outcome, leg, move, standard)
    storage = keys.storage or min(round_up(max(queue, standard["least_storage"]), 5), LONGEST_STORAGE)
    slowing = round_up(standard.at(_table(leg), leg.speed), 5) if keys.deceleration is None else keys.deceleration
    taper = keys.taper or standard.at("lane_taper", leg.speed) * lanes
    return TurnLane(move, lanes, start, storage, max(slowing, round_up(core - start - storage, 1)), taper, queue)


def turn_lane_checks(leg: Leg, lane: TurnLane, standard: Standard) -> Iterator[Check]:
    least, side = standard["least_storage"], SIDES[lane.move]
    storage = max(lane.queue, least)
    parts = (
        (
            "storage",
            say("Storage"),
            lane.storage,
            storage,
            standard.basis("queue_spacing" if lane.queue > least else "least_storage"),
        ),
        (
            "deceleration",
            say("Deceleration"),
            lane.deceleration,
            standard.at(_table(leg), leg.speed),
            standard.basis(_table(leg), leg.speed),
        ),
        (
            "taper",
            say("Taper"),
            lane.taper,
            standard.at("lane_taper", leg.speed),
            standard.basis("lane_taper", leg.speed),
        ),
    )
    working = say(
        "Storage = the larger of {least:g} m and the 95% queue, {cars:g} cars x {spacing:g} m = {storage:g} m",
        least=least,
        cars=round(lane.queue / standard["queue_spacing"]),
        spacing=standard["queue_spacing"],
        storage=storage,
    )
    for key, title, provided, required, basis in parts:
        yield Check(
            id=f"turn_lane.{key}",
            title=title,
            subject=f"{leg.name} {lane.move}",
            status=at_least(provided, required),
            required=required,
            provided=provided,
            unit="m",
            basis=basis,
            message=say(
                "{part} of the {side}-turn lane on leg {leg}: {length:g} m.",
                part=title,
                side=side,
                leg=leg.name,
                length=provided,
            ),
            working=(working,) if key == "storage" else (),
            remedies=(
                say("Set {key} = {length:g} on leg {leg}.", key=key, length=round_up(required, 1), leg=leg.name),
            ),
        )
