"""What a config brings in from the real site: alignments, obstacles and the survey under the plan."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.config.keys.common import CommonKeys
from cadgen.config.keys.site import AlignmentKeys, ObstacleKeys, SurveyKeys
from cadgen.config.source import Source
from cadgen.errors import Fault, InputError, Key, dotted, refuse
from cadgen.geometry import planar

if TYPE_CHECKING:
    from cadgen.config.site.landxml import Alignment


@dataclass(frozen=True, eq=False)
class Obstacle:
    """An area or a line. With no `height` it cannot be seen over."""

    name: str
    shape: BaseGeometry
    height: float | None


@dataclass(frozen=True)
class Surroundings:
    """In true coordinates. `alignments` are by the table that names them, and `survey` holds all of its lines."""

    alignments: Mapping[Key, Alignment] = field(default_factory=dict)
    obstacles: Sequence[Obstacle] = ()
    survey: Sequence[BaseGeometry] = ()


def read_surroundings(keys: CommonKeys, source: Source) -> tuple[Surroundings, list[Fault]]:
    faults: list[Fault] = []
    alignments, obstacles, survey = {}, [], []
    if (keys.site.north is None) != (keys.site.east is None):
        faults.append(Fault("site needs both north and east, or neither; add the other", ("site",)))
    for where, table in _alignment_tables(keys):
        try:
            if table.landxml:
                from cadgen.config.site.landxml import read_alignment

                alignments[where] = read_alignment(
                    source.file_named((*where, "landxml"), table.landxml), table.alignment
                )
            elif table.alignment:
                raise refuse(f"{dotted(where)}.alignment needs a file; add landxml beside it", "alignment")
        except InputError as error:
            faults += [fault if fault.file else replace(fault, key=(*where, *fault.key)) for fault in error.faults]
    for index, typed in enumerate(keys.obstacles):
        try:
            obstacles.append(_typed_obstacle(typed, index))
        except InputError as error:
            faults += error.faults
    try:
        if keys.survey:
            from cadgen.config.site.survey import read_survey

            layers = read_survey(source.file_named(("survey", "dxf"), keys.survey.dxf), keys.survey.units)
            obstacles += _surveyed_obstacles(keys.survey, layers)
            survey = [line for lines in layers.values() for line in lines]
    except InputError as error:
        faults += error.faults
    return Surroundings(alignments, obstacles, survey), faults


def _alignment_tables(keys: CommonKeys) -> Iterator[tuple[Key, AlignmentKeys]]:
    for name, value in keys:
        items = (
            [((name, index), item) for index, item in enumerate(value)]
            if isinstance(value, tuple)
            else [((name,), value)]
        )
        yield from ((where, item) for where, item in items if isinstance(item, AlignmentKeys))


def _typed_obstacle(keys: ObstacleKeys, index: int) -> Obstacle:
    points = [(point.east, point.north) for point in keys.points]
    shape = shapely.Polygon(points) if keys.closed and len(set(points)) > 2 else shapely.LineString(points)
    if not shape.is_valid:
        problem = f"obstacles[{index + 1}] crosses itself or has no size"
        raise refuse(
            f"{problem}; list its points in order round it, or set closed = false", "obstacles", index, "points"
        )
    return Obstacle(keys.name or f"#{index + 1}", shape, keys.height)


def _surveyed_obstacles(keys: SurveyKeys, layers: Mapping[str, Sequence[BaseGeometry]]) -> Iterator[Obstacle]:
    chosen = set()
    for pattern in keys.obstacle_layers:
        if not (
            found := {
                name
                for name in layers
                if name.casefold() == pattern.casefold() or fnmatchcase(name.casefold(), pattern.casefold())
            }
        ):
            listed = ", ".join(sorted(layers)[:60])
            raise refuse(
                f'the survey has no lines on a layer "{pattern}"; choose from {listed}', "survey", "obstacle_layers"
            )
        chosen |= found
    for layer in sorted(chosen):
        # An outline may be drawn as separate lines, and drawn twice: once as a line and once as a hatch.
        distinct = list({shapely.normalize(line).wkb: line for line in layers[layer]}.values())
        loose = shapely.MultiLineString([line for line in distinct if not line.is_closed])
        outlines = [*(line for line in distinct if line.is_closed), *planar.lines(shapely.line_merge(loose))]
        for number, line in enumerate(outlines, 1):
            area = (
                shapely.make_valid(shapely.Polygon(line), method="structure", keep_collapsed=False)
                if line.is_closed and len(line.coords) > 3
                else None
            )
            yield Obstacle(f"{layer[:40]} #{number}", line if area is None or area.is_empty else area, keys.height)
