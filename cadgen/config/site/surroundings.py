"""What a config brings in from the real site: alignments, obstacles and the survey; and the office's frame."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.config.keys.common import CommonKeys
from cadgen.config.keys.site import ObstacleKeys
from cadgen.config.keys.values import suggest
from cadgen.config.site.alignment import Alignment
from cadgen.config.site.roads import alignment_of
from cadgen.config.source import Source
from cadgen.config.tables.figures import Reading, readings
from cadgen.config.tables.reader import RoadTable
from cadgen.errors import Fault, InputError, Key, refuse
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.standards import Standard

if TYPE_CHECKING:
    from cadgen.config.site.survey import Survey
    from cadgen.config.template.frame import Template


@dataclass(frozen=True, eq=False)
class Obstacle:
    """An area or a line. With no `height` it cannot be seen over."""

    name: str
    shape: BaseGeometry
    height: float | None


@frozen
class Surroundings:
    """In true coordinates. `alignments` are by the table that names them. Typed obstacles come first."""

    alignments: Mapping[Key, Alignment] = field(default_factory=dict)
    obstacles: Sequence[Obstacle] = ()
    survey: Survey | None = None
    readings: Mapping[Key, Reading] = field(default_factory=dict)
    """By the key of a list of points, elements or profile points."""
    template: Template | None = None


def read_surroundings(
    keys: CommonKeys, source: Source, standard: Standard, tables: Mapping[Key, RoadTable]
) -> tuple[Surroundings, list[Fault]]:
    faults: list[Fault] = []
    alignments, obstacles, survey = {}, [], None
    read: dict[Key, Reading] = {}
    if (keys.site.north is None) != (keys.site.east is None):
        faults.append(Fault("site needs both north and east, or neither; add the other", ("site",)))
    for where, road in keys.roads.items():
        try:
            if alignment := alignment_of(keys, where, road, source, standard):
                alignments[where] = alignment
            read.update(readings(road, where, alignment, tables))
        except InputError as error:
            faults += error.faults
    for index, typed in enumerate(keys.obstacles):
        try:
            obstacles.append(_typed_obstacle(typed, index))
        except InputError as error:
            faults += error.faults
    try:
        if keys.survey:
            from cadgen.config.site.survey import read_survey

            survey = read_survey(source.file_named(("survey", "dxf"), keys.survey.dxf), keys.survey)
            obstacles += _surveyed_obstacles(survey, keys.survey.height)
    except InputError as error:
        faults += error.faults
    template = None
    try:
        if keys.drawing.template:
            from cadgen.config.template.reader import read_template

            template = read_template(source.file_named(("drawing", "template"), keys.drawing.template), keys.drawing)
    except InputError as error:
        faults += error.faults
    names = [obstacle.name for obstacle in obstacles]
    for name in (name for name in keys.cleared if name not in names and not faults):
        advice = f'did you mean "{near}"?' if (near := suggest(name, names)) else "use a name that the checks give"
        faults.append(Fault(f'cleared has "{name}", which is no obstacle; {advice}', ("cleared",)))
    return Surroundings(alignments, obstacles, survey, read, template), faults


def _typed_obstacle(keys: ObstacleKeys, index: int) -> Obstacle:
    points = [(point.east, point.north) for point in keys.points]
    shape = shapely.Polygon(points) if keys.closed and len(set(points)) > 2 else shapely.LineString(points)
    if not shape.is_valid:
        problem = f"obstacles[{index + 1}] crosses itself or has no size"
        raise refuse(
            f"{problem}; list its points in order round it, or set closed = false", "obstacles", index, "points"
        )
    return Obstacle(keys.name or f"#{index + 1}", shape, keys.height)


def _surveyed_obstacles(survey: Survey, height: float | None) -> Iterator[Obstacle]:
    from cadgen.config.site.outlines import area_in

    for layer, lines in sorted(survey.obstacle_lines.items()):
        # An outline may be drawn as separate lines, and drawn twice: once as a line and once as a hatch.
        distinct = list({shapely.normalize(line).wkb: line for line in lines}.values())
        loose = shapely.MultiLineString([line for line in distinct if not line.is_closed])
        outlines = [*(line for line in distinct if line.is_closed), *planar.lines(shapely.line_merge(loose))]
        for number, line in enumerate(outlines, 1):
            area = area_in(line)
            yield Obstacle(f"{layer[:40]} #{number}", line if area.is_empty else area, height)
