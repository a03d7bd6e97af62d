"""What one window shows: the plan clipped to it and taken to paper, then its labels."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.drawing import labels, levels
from cadgen.drawing.annotate import annotate, shows
from cadgen.drawing.bearings import heading, north_arrow, scale_bar
from cadgen.drawing.layers import ROLES
from cadgen.drawing.page import Box
from cadgen.drawing.placer import Placer
from cadgen.drawing.shapes import Dimension, Fill, Shape, Stroke, Text, parts
from cadgen.drawing.sights import eye_mark, field_mark, object_mark
from cadgen.drawing.signs import post_mark
from cadgen.drawing.windows import Window
from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.layouts.features import Feature
from cadgen.views.callouts import Contour, Gully, KeyPoint, SignPost, SpotLevel
from cadgen.views.plan import Plan, SightLine, View
from cadgen.words import say, spell

_LONGEST_FIGURE = 30.0
"""Of a dimension, in millimetres."""
_PAVED = ("pavement", "apron", "cycle", "footway")
BACKGROUND = ("SITE-SURVEY", "SITE-OBSTACLE")


def draw_window(
    plan: Plan, paint: Sequence[Fill], view: View, window: Window, first_sheet: int, language: str
) -> list[Shape]:
    """`first_sheet` is the number of the view's first sheet, which its match lines count from."""
    clip = clip_of(view, window)
    shapely.prepare(clip)
    shapes: list[Shape] = []
    around = ground_in(window)
    for feature in (f for f in (*plan.features, *view.features) if not (view.bare and f.role in _PAVED)):
        shapes += _feature(feature, window, around if ROLES[feature.role] in BACKGROUND else clip)
    for fill in () if view.bare else paint:
        shapes += [replace(fill, area=area) for area in _area(fill.area, window, clip)]
    bounds = None if clip is None else clip.bounds
    for sight in view.sights:
        if not (bounds and planar.is_far(bounds, sight.eye, abs(sight.target - sight.eye))):
            shapes += _sight(sight, window, clip)
    points = (c.at for c in view.callouts if isinstance(c, KeyPoint) and shows(window.region, c.at))
    shapes += [labels.point_mark(window.paper(point)) for point in points]
    shapes += _level_marks(view, window)
    posts = (c for c in view.callouts if isinstance(c, SignPost) and shows(window.region, c.at))
    shapes += [part for post in posts for part in post_mark(post, window)]
    contours = list(_contours(view, window, clip))
    matches = [(Path.through(window.paper(match.start), window.paper(match.end)), match) for match in window.matches]

    placer = Placer(
        window.box.inset(1).polygon, [*shapes, *contours, *(Stroke("SHEET-MATCH", line) for line, _ in matches)]
    )
    arrows = partial(north_arrow, window.box, 1j * labels.direction_of(window.turn), say("N").text(language))
    first, arrow = len(shapes), placer.place(arrows())
    shapes += arrow
    shapes += placer.place(scale_bar(window.box, window.scale))
    if window.strip and window.strip.name:
        shapes += placer.place(heading(window.box, spell(window.strip.name, language)))
    shapes += annotate((*view.callouts, *(window.strip.callouts if window.strip else ())), window, placer, language)
    if _is_under_a_figure(arrow, shapes):  # A dimension cannot move far, so the arrow gives way.
        shapes[first : first + len(arrow)] = placer.place(arrows())
    for line, match in matches:
        words = (match.beside or say("Match sheet {sheet}", sheet=first_sheet + match.sheet)).text(language)
        shapes += placer.place(labels.match_words(line, f"{words} {match.chainage}".strip()))
    if matches:  # A match line breaks for a figure that has nowhere else to go.
        texts = _lettered(shapes)
        shapes += [
            Stroke("SHEET-MATCH", part) for line, _ in matches for part in planar.clip(line, texts, inside=False)
        ]
    return [*shapes, *_broken_for_figures(contours, shapes)]


def clip_of(view: View, window: Window) -> BaseGeometry | None:
    """The ground on which a window shows the road, if not all of it."""
    limits = [area for area in (view.crop, window.region, window.crop) if area is not None]
    return shapely.intersection_all(limits) if limits else None


def at_true_size(features: Iterable[Feature], sights: Iterable[SightLine] = ()) -> list[Shape]:
    """Whole, and in the plan's own metres."""
    window = Window(Box(0j, 0j), 1000, 1, 0j)
    shapes = [shape for feature in features for shape in _feature(feature, window, None)]
    return shapes + [line for sight in sights for line in _sight_line(sight, window, None)]


def is_left_bare(layer: str) -> bool:
    """Whether a bare view leaves it out."""
    return layer.startswith("MARK-") or any(ROLES[role] == layer for role in _PAVED)


def _level_marks(view: View, window: Window) -> Iterator[Stroke]:
    for callout in (*view.callouts, *(window.strip.callouts if window.strip else ())):
        if isinstance(callout, SpotLevel | Gully) and shows(window.region, callout.at):
            yield (levels.gully_mark if isinstance(callout, Gully) else levels.spot_mark)(window.paper(callout.at))


def _contours(view: View, window: Window, clip: BaseGeometry | None) -> Iterator[Stroke]:
    for contour in (callout for callout in view.callouts if isinstance(callout, Contour)):
        for line in planar.lines(contour.line if clip is None else contour.line.intersection(clip)):
            points = planar.points_of(line) * window.turn + window.shift
            yield Stroke(levels.CONTOUR, tuple(points.tolist()), contour.level)


def _broken_for_figures(contours: Sequence[Stroke], shapes: Sequence[Shape]) -> Iterator[Stroke]:
    if contours:
        texts = _lettered(shapes)
        for contour in contours:
            for line in planar.lines(planar.line(contour.vertices).difference(texts)):
                yield replace(contour, curve=tuple(planar.points_of(line).tolist()))


def ground_in(window: Window) -> BaseGeometry:
    """All the ground that a window has room for."""
    ground = planar.moved(window.box.inset(2).polygon, 1 / window.turn, -window.shift / window.turn)
    return ground if window.region is None else ground.intersection(window.region)


def _area(area: BaseGeometry, window: Window, clip: BaseGeometry | None) -> Iterator[BaseGeometry]:
    if clip is not None and not clip.covers(area):
        if not clip.intersects(area):
            return
        area = shapely.MultiPolygon(planar.polygons(area.intersection(clip), 1e-3))
    if not area.is_empty:
        yield planar.moved(area, window.turn, window.shift)


def _feature(feature: Feature, window: Window, clip: BaseGeometry | None) -> Iterator[Shape]:
    layer, shape = "ROAD-HIDDEN" if feature.hidden else ROLES[feature.role], feature.shape
    if isinstance(shape, Path):
        yield from _path(layer, shape, window, clip)
    elif shapely.get_dimensions(shape) == 2:
        yield from (Fill(layer, area) for area in _area(shape, window, clip) if not feature.hidden)
    else:
        pieces = shapely.get_parts(shape)  # One by one, so that lines which cross are not cut at each other.
        for line in planar.lines(pieces if clip is None else _within(pieces, clip)):
            yield Stroke(layer, tuple((planar.points_of(line) * window.turn + window.shift).tolist()))


def _within(lines: Any, clip: BaseGeometry) -> Any:
    shapely.prepare(clip)
    lines = lines[shapely.intersects(clip, lines)]
    cut = ~shapely.covers(clip, lines)
    lines[cut] = shapely.intersection(lines[cut], clip)
    return lines


def _path(layer: str, path: Path, window: Window, clip: BaseGeometry | None) -> Iterator[Stroke]:
    for part in [path] if clip is None else planar.clip(path, clip):
        yield Stroke(layer, part.moved(window.turn, window.shift))


def _sight_line(sight: SightLine, window: Window, clip: BaseGeometry | None) -> Iterator[Shape]:
    line = Path.through(sight.eye, sight.target)
    for part in [line] if sight.under is None else planar.clip(line, sight.under, inside=False):
        yield from _path("SIGHT-BLOCKED" if sight.blocked else "SIGHT-LINE", part, window, clip)


def _sight(sight: SightLine, window: Window, clip: BaseGeometry | None) -> Iterator[Shape]:
    yield from _sight_line(sight, window, clip)
    marks = "ANNO-WARNING" if sight.blocked else "ANNO-SIGHT"
    size = min(0.7, 1500 / window.scale + 0.05)  # On an overview, full-size marks would hide the road.
    seen = [shows(clip, end) and not (sight.under and shows(sight.under, end)) for end in (sight.eye, sight.target)]
    if seen[1]:
        yield object_mark(marks, window.paper(sight.target), size)
    if seen[0]:
        yield eye_mark(marks, window.paper(sight.eye), size)
        if sight.field:
            facing, field = sight.field
            yield field_mark(
                "SIGHT-FIELD", window.paper(sight.eye), facing + cmath.phase(window.turn), field, 10 * size
            )


def _lettered(shapes: Sequence[Shape]) -> BaseGeometry:
    """The paper that text covers."""
    return shapely.union_all([planar.polygon(part.corners()) for part in parts(shapes) if isinstance(part, Text)])


def _is_under_a_figure(symbol: Sequence[Shape], shapes: Sequence[Shape]) -> bool:
    hull = planar.line([point for part in symbol if isinstance(part, Stroke) for point in part.vertices]).convex_hull
    figures = (part for part in parts(s for s in shapes if isinstance(s, Dimension)) if isinstance(part, Text))
    bounds = hull.bounds
    near = (figure for figure in figures if not planar.is_far(bounds, figure.at, _LONGEST_FIGURE))
    return any(hull.intersects(planar.polygon(figure.corners())) for figure in near)
