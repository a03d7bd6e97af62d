"""The obstacles and the survey near a design, in its local coordinates."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.config.design import Design
from cadgen.config.surroundings import Obstacle
from cadgen.errors import refuse
from cadgen.geometry import planar
from cadgen.geometry.element import Floats, Points
from cadgen.layouts.callouts import Note
from cadgen.layouts.plan import Feature
from cadgen.layouts.tables import coordinates
from cadgen.solve.visibility import Obstruction
from cadgen.words import Phrase, say

_NEAR = 400.0
_MOST_NAMED = 12


@dataclass(frozen=True)
class Neighbourhood:
    obstacles: Sequence[Obstacle] = ()
    survey: BaseGeometry | None = None

    @staticmethod
    def of(design: Design, origin: complex, roads: BaseGeometry) -> Neighbourhood:
        """What lies near `roads`. If nothing of a survey or of the obstacles does, they are in other coordinates."""
        near, around, keys = (
            planar.moved(roads.envelope.buffer(_NEAR, quad_segs=1), 1, origin),
            design.surroundings,
            design.keys,
        )
        shapely.prepare(near)
        obstacles = [
            replace(o, shape=planar.moved(o.shape, 1, -origin)) for o in around.obstacles if near.intersects(o.shape)
        ]
        lines = [line for line in around.survey if near.intersects(line)]
        for key, given, kept in (
            (("survey", "dxf"), around.survey, lines),
            (("obstacles",), [o.shape for o in around.obstacles[: len(keys.obstacles)]], obstacles),
        ):
            if given and not kept:
                there, here = planar.inner_point(given[len(given) // 2]), planar.inner_point(near)
                centre = f"north {here.imag:.0f}, east {here.real:.0f}"
                problem = f"{key[0]}: nothing lies within {_NEAR:g} m of the design ({centre})"
                raise refuse(
                    f"{problem}, but near north {there.imag:.0f}, east {there.real:.0f}; check [site], the order "
                    f"north, east, and the units",
                    *key,
                )
        underlay = (
            planar.moved(shapely.MultiLineString(lines), 1, -origin) if keys.survey and keys.survey.underlay else None
        )
        return Neighbourhood(obstacles, underlay)

    def obstructions(self, ground: Callable[[Points], Floats]) -> dict[Obstruction, Obstacle]:
        return {
            Obstruction("obstacle", o.name, outline(o.shape), standing(o.height, ground)): o for o in self.obstacles
        }

    def names(self, cleared: Sequence[Clearance], within: BaseGeometry) -> Iterator[Note]:
        """A few obstacles are named, where they are near the road and not named already for being in the way."""
        for obstacle in self.obstacles if len(self.obstacles) <= _MOST_NAMED else ():
            if obstacle.name not in {part.name for part in cleared} and within.intersects(obstacle.shape):
                height = () if obstacle.height is None else (say("{height:g} high", height=obstacle.height),)
                yield Note(planar.inner_point(outline(obstacle.shape).intersection(within)), (obstacle.name, *height))

    def features(self) -> Iterator[Feature]:
        yield from [Feature("survey", self.survey)] if self.survey is not None else []
        yield from (Feature("obstacle", outline(obstacle.shape)) for obstacle in self.obstacles)


def standing(height: float | None, ground: Callable[[Points], Floats]) -> Callable[[Points], Floats] | None:
    """The top of something so high above the ground."""
    return None if height is None else lambda points: ground(points) + height


def outline(shape: BaseGeometry) -> BaseGeometry:
    return shape.boundary if shape.area else shape


@dataclass(frozen=True)
class Clearance:
    """The part of an obstacle that stands on ground which must be kept clear."""

    name: str
    part: BaseGeometry

    @property
    def size(self) -> str:
        return f"{self.part.area:.1f} m2" if self.part.area else f"{self.part.length:.1f} m"

    def remedy(self) -> Phrase:
        return say("Clear {size} of {name}, as marked on the plan.", size=self.size, name=self.name)

    def feature(self) -> Feature:
        return Feature("clearance", self.part if self.part.area else self.part.buffer(0.25, cap_style="flat"))

    def note(self) -> Note:
        return Note(planar.inner_point(self.part), (self.name, say("clear {size}", size=self.size)), role="warning")

    def summary(self) -> dict[str, Any]:
        pieces = [p.exterior for p in planar.polygons(self.part)] or planar.lines(self.part)
        outlines = [[coordinates(complex(point)) for point in planar.points_of(piece)] for piece in pieces]
        return {"obstacle": self.name, "area": self.part.area, "outlines": outlines}


def clearances(obstacles: Iterable[Obstacle], ground: BaseGeometry) -> list[Clearance]:
    parts = ((obstacle.name, obstacle.shape.intersection(ground)) for obstacle in dict.fromkeys(obstacles))
    return [Clearance(name, part) for name, part in parts if part.length]


def merged(found: Sequence[Clearance]) -> list[Clearance]:
    """One for each obstacle."""
    names = dict.fromkeys(clearance.name for clearance in found)
    return [Clearance(name, shapely.union_all([c.part for c in found if c.name == name])) for name in names]
