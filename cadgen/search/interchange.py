"""An interchange with its least radius, and with the widening that clears its sight."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from cadgen.checks.catalogue import judge, road_dockets
from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.checks.measures.swept import clears_corner, design_vehicles
from cadgen.config.design import Design
from cadgen.config.keys.interchange import InterchangeKeys
from cadgen.errors import InputError
from cadgen.geometry.roots import least_multiple
from cadgen.layouts.interchange.recipes.setting import Room, Unfit
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.junction import Junction
from cadgen.search.ramp_rings import RampRings
from cadgen.search.refusal import refusal
from cadgen.search.room import make_room, separated
from cadgen.search.widening import widened_network

_RADIUS_STEP, _LARGEST_RADIUS = 50, 30_000
_SET_BY_RADIUS = ("radius.", "sight.", "alignment.radius", "ramp.")
"""A clothoid, a superelevation or a lane's length is mended by its own key, not by a flatter curve."""


def solve_interchange(site: InterchangeKeys, design: Design) -> MeasuredInterchange:
    typed, rough = site.mainline.radius, Room(lambda *_: Choices(), RampRings(design).paving)
    radius = _least_radius(site, design, rough) if typed == "min" else typed
    room = replace(rough, choices=_room_for_vehicles(), separated=partial(separated, drives=[]))
    try:
        return MeasuredInterchange(*widened_network(site, design, radius, room))
    except Unfit as unfit:
        raise refusal(unfit, site, design, radius, rough) from None


def _room_for_vehicles() -> Callable[[str, Callable[[Choices], Junction]], Choices]:
    """A junction has the same shape wherever it lies along the crossroad, so each is searched for once."""
    found: dict[str, Choices] = {}

    def room(name: str, shape: Callable[[Choices], Junction]) -> Choices:
        if name not in found:
            found[name] = _choices_with_room(shape)
        return found[name]

    return room


def _least_radius(site: InterchangeKeys, design: Design, room: Room) -> float:
    """The least round radius that passes every check of radius and sight, and those of the ramps' curves."""

    def failing(radius: float) -> set[tuple[str, str]]:
        measured = MeasuredInterchange(*widened_network(site, design, radius, room))
        checks = (check for check in judge(road_dockets(measured)) if check.id.startswith(_SET_BY_RADIUS))
        return {(check.id, check.subject) for check in checks if check.status != "pass"}

    def passes(radius: float) -> bool:
        try:
            return failing(radius) <= regardless
        except (InputError, Unfit):
            return False

    standard, speed, regardless = design.standard, site.mainline.speed, set[tuple[str, str]]()
    with suppress(Unfit):  # It is then refused on the largest radius.
        regardless = failing(_LARGEST_RADIUS)
    start = max(standard.at("code_radius_general", speed), standard.at("paper_radius_general", speed) * (speed > 60))
    return least_multiple(passes, _RADIUS_STEP, start, _LARGEST_RADIUS) or _LARGEST_RADIUS


def _choices_with_room(shape: Callable[[Choices], Junction]) -> Choices:
    """Those of the junction on which `make_room` settles, which need not be the last that it tries."""
    tried: list[tuple[Junction, Choices]] = []

    def recorded(choices: Choices) -> Junction:
        tried.append((shape(choices), choices))
        return tried[-1][0]

    plain = shape(Choices())
    lets_through = partial(clears_corner, design_vehicles(plain.site, plain.standard), plain.standard)
    junction, _ = make_room(recorded, Choices(lets_through=lets_through))
    return next(choices for shaped, choices in tried if shaped.corners is junction.corners)
