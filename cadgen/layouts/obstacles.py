"""The obstacles and the survey near a design, in its local coordinates."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.config.design import Design
from cadgen.config.site.surroundings import Obstacle
from cadgen.errors import refuse
from cadgen.geometry import planar
from cadgen.geometry.element import Floats, Points
from cadgen.layouts.features import Feature
from cadgen.solve.visibility import Obstruction

_NEAR = 400.0


@dataclass(frozen=True)
class Neighbourhood:
    obstacles: Sequence[Obstacle] = ()
    survey: BaseGeometry | None = None
    known: bool = False
    """Whether the config says what stands on the site, even if none of it is near."""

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
        return Neighbourhood(obstacles, underlay, bool(keys.obstacles or (keys.survey and keys.survey.obstacle_layers)))

    def obstructions(self, ground: Callable[[Points], Floats]) -> dict[Obstruction, Obstacle]:
        return {
            Obstruction("obstacle", o.name, outline(o.shape), standing(o.height, ground)): o for o in self.obstacles
        }

    def features(self) -> Iterator[Feature]:
        yield from [Feature("survey", self.survey)] if self.survey is not None else []
        yield from (Feature("obstacle", outline(obstacle.shape)) for obstacle in self.obstacles)


def standing(height: float | None, ground: Callable[[Points], Floats]) -> Callable[[Points], Floats] | None:
    """The top of something so high above the ground."""
    return None if height is None else lambda points: ground(points) + height


def outline(shape: BaseGeometry) -> BaseGeometry:
    return shape.boundary if shape.area else shape
