"""The sheet of any finished surface's levels: contours, spot levels, flow arrows and low points."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.drainage import Drainage, LowPoint
from cadgen.config.keys.intersection import LevelKeys
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Points, unit
from cadgen.geometry.path import Path
from cadgen.geometry.planar import within
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.levels.finished import FinishedSurface
from cadgen.views.callouts import Caption, Contour, Flow, Gully, SpotLevel
from cadgen.views.footway_levels import with_footways
from cadgen.views.intersection.dimensions import leg_names
from cadgen.views.intersection.enlarged import PAINT_SCALE
from cadgen.views.plan import View
from cadgen.views.tables import Table, millimetres
from cadgen.words import Phrase, listing, say

_INTERVALS = (0.02, 0.05, 0.1, 0.2, 0.5)
_CONTOURS_APART = 0.25
"""As a share of the grid, on the usual slope."""
_SCALES = (100, 200, 250, PAINT_SCALE)
_GRID_ON_PAPER = 0.02
"""The least side of the grid, in metres of paper, that has room for its figures."""
FINE_GRID, _COARSE_GRID, _LARGE = 5.0, 10.0, 52.0
"""A junction that is more than `_LARGE` metres across takes the coarse grid, and so a smaller scale."""
_ALONG_A_LINE, _BETWEEN_LINES, _ON_THE_GRID = 0.4, 0.25, 0.5
"""How far apart spot levels stay, as shares of the grid."""
_PAST_WARP = 2.0
_OFF_KERB = 1.0

Place = tuple[complex, complex]
"""A point, and the way from it to its figure."""


@frozen
class Framing:
    """The side of the grid, the chainage to which each leg is shown, and the ground that is."""

    grid: float
    ends: Mapping[str, float]
    crop: BaseGeometry

    @staticmethod
    def of(
        grading: FinishedSurface,
        drainage: Drainage,
        least: Mapping[str, float],
        crop_to: Callable[[Mapping[str, float]], BaseGeometry],
    ) -> Framing:
        """Each leg is shown for its `least` length, or more."""
        reaches = {leg.name: _reach(grading, leg, drainage, least[leg.name]) for leg in grading.legs}
        ends = {name: min(round_up(at, FINE_GRID), grading.surface.lengths[name]) for name, at in reaches.items()}
        return Framing(
            (grading.junction.site.levels or LevelKeys()).grid or _grid(crop_to(reaches)), ends, crop_to(ends)
        )


def surface_view(
    grading: FinishedSurface,
    drainage: Drainage,
    origin: complex,
    framing: Framing,
    lines: Iterable[Iterable[Place]],
    table: Table,
    note: Phrase,
) -> View:
    """`lines` hold the places for spot levels, in order of their worth. The `table` and `note` say how it is made."""
    junction, keys = grading.junction, grading.junction.site.levels or LevelKeys()
    grid, ends, crop = framing.grid, framing.ends, framing.crop
    shown, interval = grading.flush.intersection(crop), keys.contour or _interval(grading, grid)
    lows = [low for low in drainage.low_points if crop.intersects(planar.spot(low.at))]
    captions = (
        Caption(leg.axis.point(ends[leg.name]), tuple(leg_names(leg)), unit(leg.axis.heading(ends[leg.name])))
        for leg in junction.legs
    )
    return View(
        title=say("Levels and drainage"),
        extent=with_footways(grading).intersection(crop),
        callouts=(
            *captions,
            *_contours(grading, shown, interval, grid),
            *map(_gully, lows),
            *_spot_levels(grading, lines, shown, grid, [low.at for low in lows]),
            *_flows(grading, shown, grid),
        ),
        tables=(table, *([_low_table(drainage, origin)] if drainage.low_points else [])),
        notes=tuple(_notes(grading, drainage, interval, grid, note)),
        crop=crop,
        smallest_scale=max(scale for scale in _SCALES if scale <= grid / _GRID_ON_PAPER),
        bare=True,
    )


def _grid(area: BaseGeometry) -> float:
    west, south, east, north = area.bounds
    return FINE_GRID if max(east - west, north - south) <= _LARGE else _COARSE_GRID


def _interval(grading: FinishedSurface, grid: float) -> float:
    fall = float(np.median(np.abs(grading.tin.slopes[grading.paved]))) * _CONTOURS_APART * grid
    return next((interval for interval in _INTERVALS if interval >= fall), _INTERVALS[-1])


def _reach(grading: FinishedSurface, leg: Leg, drainage: Drainage, least: float) -> float:
    """Past a chainage on a leg, its warp, its kerb ramps and its low points."""
    reaches = [least]
    reaches += [grading.ties[leg.name].end] if leg.name in grading.ties else []
    ramps = (ramp for graded in grading.footways for ramp in graded.ramps if ramp.crossing == leg.name)
    reaches += [leg.road.chainage(end) + ramp.run for ramp in ramps for end in (ramp.dropped.first, ramp.dropped.last)]
    on_leg = leg.paved.buffer(0.1)
    reaches += [leg.road.chainage(low.at) for low in drainage.low_points if on_leg.intersects(planar.spot(low.at))]
    return max(reaches) + _PAST_WARP


def _contours(grading: FinishedSurface, shown: BaseGeometry, interval: float, grid: float) -> Iterator[Contour]:
    """Every other one has its figure, unless it is only a stub."""
    tin, digits = grading.tin, 2 if round(interval, 2) == interval else 3
    levels = tin.heights(np.append(tin.nodes[within(shown, tin.nodes)], planar.points_of(shown)))
    for count in range(math.ceil(levels.min() / interval), math.floor(levels.max() / interval) + 1):
        level = round(count * interval, 6)
        for line in (part for whole in tin.contours(level) for part in planar.lines(whole.intersection(shown))):
            text = f"{level + 0.0:.{digits}f}" if count % 2 == 0 and line.length > 1.2 * grid else None
            yield Contour(line.simplify(0.002), level, text)


def _gully(low: LowPoint) -> Gully:
    return Gully(low.at, (say("Gully {name}", name=low.name), millimetres(low.level)), stranded=low.kerb is None)


def _spot_levels(
    grading: FinishedSurface, lines: Iterable[Iterable[Place]], shown: BaseGeometry, grid: float, taken: list[complex]
) -> Iterator[SpotLevel]:
    """In order of their worth. One that would crowd an earlier one is left out."""
    near = shown.buffer(0.01)
    lattice = _lattice(grading, shown.buffer(-_OFF_KERB), grid, 0j)
    for places, apart in (
        *((line, _BETWEEN_LINES) for line in lines),
        (((at, 0j) for at in lattice.tolist()), _ON_THE_GRID),
    ):
        own: list[complex] = []
        for at, towards in places:
            roomy = _clear(at, taken, apart * grid) and _clear(at, own, _ALONG_A_LINE * grid)
            if roomy and near.intersects(planar.spot(at)):
                own.append(at)
                yield SpotLevel(at, millimetres(grading.tin.height(at)), towards)
        taken = [*taken, *own]


def _clear(point: complex, others: Iterable[complex], distance: float) -> bool:
    return all(abs(point - other) > distance for other in others)


def leg_edges(grading: FinishedSurface, framing: Framing) -> Iterator[Place]:
    """The legs' own kerbs, medians and separators, at round chainages."""
    grid, ends, edge = framing.grid, framing.ends, grading.surface.pavement.boundary.buffer(0.01)
    for leg in grading.legs:
        lines = [(side.kerb, side.sign) for side in leg.road.sides]
        lines += [(side.median, side.sign) for side in leg.road.sides if leg.spec.section.median]
        if leg.spec.section.separator:
            lines += [(side.kerb - side.sign * leg.cycle_band(side), -side.sign) for side in leg.road.sides]
        for chainage in np.arange(0, ends[leg.name] + 1e-6, grid).tolist():
            left = 1j * unit(leg.axis.heading(chainage))
            places = ((leg.road.point(offset, chainage), sign * left) for offset, sign in lines)
            yield from (place for place in places if edge.intersects(planar.spot(place[0])))


def divided(path: Path, grid: float, side: complex) -> Iterable[Place]:
    points, tangents = path.frames(np.linspace(path.start, path.end, max(round(path.length / grid), 1) + 1))
    return zip(points.tolist(), (side * tangents).tolist(), strict=True)


def _lattice(grading: FinishedSurface, area: BaseGeometry, grid: float, shift: complex) -> Points:
    """The points of the grid, square to the through road at the centre, and moved by a share of its side."""
    if area.is_empty:
        return np.empty(0, complex)
    centre, along = grading.centre, unit(grading.heading)
    reach = math.ceil(np.abs(planar.points_of(area) - centre).max() / grid)
    steps = np.arange(-reach, reach + 1)
    points = centre + along * grid * (steps[:, None] + 1j * steps + shift).ravel()
    return np.asarray(points[within(area, points)])


def _flows(grading: FinishedSurface, shown: BaseGeometry, grid: float) -> Iterator[Flow]:
    """In every other square of the grid, and on each side of a leg that those miss. Flat pavement has none."""
    inner, least = shown.buffer(-_OFF_KERB), grading.junction.standard["least_grade"] / 100
    points = np.concatenate([_lattice(grading, inner, 2 * grid, shift) for shift in (0.25 + 0.25j, 0.75 + 0.75j)])
    for leg in grading.junction.legs:
        chainages = np.arange(1.5 * grid, grading.surface.lengths[leg.name], 2 * grid)
        sides = np.concatenate([leg.axis.points(chainages, side.kerb.along(chainages) / 2) for side in leg.road.sides])
        points = np.append(points, [at for at in sides[within(inner, sides)].tolist() if _clear(at, points, grid)])
    rises = grading.tin.rises(points, 0.25) + 1j * grading.tin.rises(points, 0.25j)
    for at, rise in zip(points.tolist(), rises.tolist(), strict=True):
        if abs(rise) >= least:
            yield Flow(at, -rise / abs(rise))


def _low_table(drainage: Drainage, origin: complex) -> Table:
    rows = tuple(
        (low.name, *map(millimetres, ((low.at + origin).imag, (low.at + origin).real, low.level)))
        for low in drainage.low_points
    )
    return Table(say("Low points"), (say("No."), say("North"), say("East"), say("Level")), rows)


def _notes(grading: FinishedSurface, drainage: Drainage, interval: float, grid: float, own: Phrase) -> Iterator[Phrase]:
    yield say(
        "Levels are of the finished pavement, at the foot of any kerb. Contours are {interval:g} apart, the grid is "
        "{grid:g}, and arrows point downhill.",
        interval=interval,
        grid=grid,
    )
    yield own
    if bare := [leg.name for leg in grading.junction.legs if leg.spec.profile is None]:
        yield say("No heights were given for {legs}, so they are taken as level.", legs=listing(bare))
    for name, tie in grading.ties.items():
        if abs(tie.step) > grading.junction.standard["step_tolerance"]:
            yield say("The profile of leg {leg} misses that edge by {step:.3f}.", leg=name, step=abs(tie.step))
    if drainage.low_points:
        yield say("Each low point needs a gully, or an outlet through the kerb. Their size and pipes are not designed.")
