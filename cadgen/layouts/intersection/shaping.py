"""The steps that shape a junction.

1. Size the waiting bay, and build the legs at their junction width, as if it never changed.
2. Round the corners, fit their islands, and find each leg's mouth and its splitter island.
3. Size the turning and acceleration lanes from there, and build the legs again with their tapers.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from shapely.geometry.base import BaseGeometry

from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.legs import LegSpec
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.acceleration import AccelerationLane, size_acceleration_lane
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.demand import Demand
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import corners_of
from cadgen.layouts.intersection.kerbs.radii import CornerFitter, island_kind
from cadgen.layouts.intersection.kerbs.splitters import centre_island, fit_splitters
from cadgen.layouts.intersection.kerbs.u_turns import fit_u_turn, wants_u_turn
from cadgen.layouts.intersection.legs import Leg, neighbours
from cadgen.layouts.intersection.mouths import open_mouth, signal_mouth
from cadgen.layouts.intersection.movements import find_movements
from cadgen.layouts.intersection.sections import Reach, build_legs
from cadgen.layouts.intersection.stop_lines import SignalRules, fitted_left_turn, left_turns, place_stop
from cadgen.layouts.intersection.street.crossings import CrossingPlacer, refuge_head, with_crossings
from cadgen.layouts.intersection.street.cycling import fit_separators
from cadgen.layouts.intersection.turn_lanes import size_turn_lane
from cadgen.solve.bay import Bay
from cadgen.standards import Standard


def shape_junction(specs: Sequence[LegSpec], site: IntersectionKeys, standard: Standard, choices: Choices) -> Junction:
    specs = with_crossings(specs, site.control)
    legs = build_legs(specs, standard, choices=choices)
    if bay_width := Demand(legs, site, standard).bay_width(choices.bay_width):
        legs = build_legs(specs, standard, bay_width, choices=choices)
    bays = Demand(legs, site, standard).bays(bay_width) if bay_width else {}
    open_up = _open_up_under_signals if site.control == "signal" else _open_up
    untapered = _opened_for_u_turns(_crossed(open_up(legs, site, standard, bays, choices)))
    sized, reaches = _with_added_lanes(untapered)
    tapered = sized.on_legs(build_legs(specs, standard, bay_width, reaches, choices))
    return _with_medians_ended(tapered) if bay_width else tapered


def _with_added_lanes(junction: Junction) -> tuple[Junction, dict[str, Reach]]:
    """With its turning and acceleration lanes sized; and by leg, where those taper."""
    legs, outcome, lanes, reaches = junction.legs, junction.demand.as_built(junction.bays), {}, {}
    merges = {leg.fed_by: _acceleration_lane(junction, junction.leg(leg.fed_by), leg) for leg in legs if leg.fed_by}
    for leg in legs:
        core = junction.core(leg)
        lanes[leg.name] = [
            size_turn_lane(leg, move, junction.lane_start(leg, index), core, outcome, junction.standard)
            for move, index, count in (("L", 0, leg.added[0]), ("R", leg.entry.lanes - 1, leg.added[1]))
            if count
        ]
        tapers = {lane.move: lane.tapering for lane in lanes[leg.name]}
        merging = merges[leg.fed_by].tapering if leg.fed_by else Reach.merging
        reaches[leg.name] = Reach(core, tapers.get("L", Reach.left), tapers.get("R", Reach.right), merging)
    return replace(junction, turn_lanes=lanes, acceleration_lanes=merges), reaches


def _with_medians_ended(junction: Junction) -> Junction:
    """The major road's median gives its width to the bay, so it ends where the section starts to change."""
    mouths = dict(junction.mouths)
    for leg in (leg for leg in junction.legs if leg.major):
        changed = max((taper.end for taper in leg.entry.edges[0].tapers), default=mouths[leg.name].nose)
        mouths[leg.name] = replace(mouths[leg.name], nose=changed)
    return replace(junction, mouths=mouths)


def _crossed(junction: Junction) -> Junction:
    """With its crosswalks and their refuges."""
    legs = junction.legs
    held = frozenset(leg.name for leg in legs if junction.holds(leg))
    painted = frozenset(leg.name for leg in legs if not junction.keeps_median(leg))
    placer = CrossingPlacer(junction.corners, junction.rules.crosswalk_width, held, painted, junction.standard)
    crossed = placer.place(legs, junction.mouths, junction.splitters)
    return replace(junction, mouths=crossed.mouths, splitters=crossed.splitters, refuges=crossed.refuges)


def _opened_for_u_turns(junction: Junction) -> Junction:
    """A median that is opened starts again behind its opening, and what is ahead of that is an island."""
    if junction.site.stagger or junction.legs[0].spec.table is None:
        return junction
    mouths, islands, openings = dict(junction.mouths), dict(junction.refuges), {}
    for leg in junction.legs:
        if wants_u_turn(leg, junction.standard) and junction.keeps_median(leg):
            own = fit_u_turn(leg, mouths[leg.name].nose, junction.clear_of_crossing(leg), junction.standard)
            islands[leg.name] = centre_island(leg, own.nose, own.start, leg.spec.section.marginal_strip)
            mouths[leg.name], openings[leg.name] = replace(mouths[leg.name], nose=own.end), own
    return replace(junction, mouths=mouths, refuges=islands, u_turns=openings)


def with_separators(junction: Junction, swept: BaseGeometry) -> Junction:
    """They keep off the ground that is `swept` by turning vehicles."""
    return replace(junction, separators=list(fit_separators(junction.legs, junction.corners, junction.mouths, swept)))


def _acceleration_lane(junction: Junction, entry: Leg, exit_: Leg) -> AccelerationLane:
    """It counts from where the corner, its island and any crosswalk are all behind."""
    corner, island = corners_of(entry, junction.corners)[0], junction.slip(entry)
    start = max(corner.reach(exit_), junction.clear_of_crossing(exit_), island.merge if island else 0)
    return size_acceleration_lane(entry, exit_, start, junction.core(exit_), junction.standard)


def _converge(one: Leg, other: Leg) -> bool:
    """Whether two legs curve so close together that no full left turn fits between them."""
    return one.spec.straightened_for == other.name or other.spec.straightened_for == one.name


def _behind_nose(leg: Leg, choices: Choices) -> float:
    """The least chainage of a crosswalk whose refuge has had its nose moved back."""
    return choices.noses[leg.name] + refuge_head(leg) if leg.has_refuge and leg.name in choices.noses else 0.0


def _open_up(
    legs: Sequence[Leg], site: IntersectionKeys, standard: Standard, bays: Mapping[str, Bay], choices: Choices
) -> Junction:
    """The corners, islands and mouths."""
    movements = find_movements(legs)
    fitter = CornerFitter(legs, movements, (), site, standard, choices)
    corners, paths = fitter.corners(), left_turns(movements, site.turn_radius or standard["turn_radius"])
    islands = fitter.islands(corners)
    mouths = {leg.name: open_mouth(leg, legs, corners, islands, paths, standard, choices) for leg in legs}
    splitters = fit_splitters(legs, mouths, paths, standard, choices)
    return Junction(site, standard, legs, corners, islands, mouths, (), bays, splitters)


def _open_up_under_signals(
    legs: Sequence[Leg], site: IntersectionKeys, standard: Standard, bays: Mapping[str, Bay], choices: Choices
) -> Junction:
    """Beside a raised island the island places the stop line, and the left turns take what radius is left.

    The line moves back from there only if that is less than a truck can steer.
    """
    movements, rules = find_movements(legs), SignalRules.of(site, standard)
    beside = {leg for pair in neighbours(legs) if island_kind(*pair, movements) == "raised" for leg in pair}
    lefts = [movement for movement in movements if movement.move == "L" and movement.is_turn]
    squeezed = [m for m in lefts if beside & {m.entry, m.exit} or _converge(m.entry, m.exit)]
    turns = left_turns([m for m in lefts if m not in squeezed], rules.left_turn_radius)
    tightest = left_turns(squeezed, min(round_up(standard["truck_radius"] + 0.1, 1), rules.left_turn_radius))
    fitter = CornerFitter(legs, movements, [*turns, *tightest], site, standard, choices)
    further = {leg: choices.setbacks.get(leg.name, 0) for leg in legs}
    refuges = {leg: _behind_nose(leg, choices) for leg in legs}
    for _ in range(2 if beside else 1):  # An island's nose places a stop line, and its far end must then reach one.
        islands = fitter.islands(corners := fitter.corners())
        kerbs = {island.entry: island.kerb for island in islands if island.kerb}
        stops = {
            leg.name: place_stop(leg, legs, corners, kerbs, fitter.turns, rules, further[leg], refuges[leg])
            for leg in legs
        }
        fitter = replace(fitter, stop_lines={name: stop.distance for name, stop in stops.items()})
    turns += filter(None, (fitted_left_turn(m, stops, corners, list(kerbs.values()), rules) for m in squeezed))
    mouths = {name: signal_mouth(stop, choices.noses.get(name, 0)) for name, stop in stops.items()}
    splitters = fit_splitters(legs, mouths, turns, standard, choices)
    return Junction(site, standard, legs, corners, islands, mouths, turns, bays, splitters)
