"""The obstacles and the survey near a design, in its local coordinates."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.config.design import Design
from cadgen.config.site.surroundings import Obstacle
from cadgen.config.site.survey_units import UNIT_NAMES, Footprint
from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Floats, Points
from cadgen.layouts.features import Feature
from cadgen.solve.visibility import Obstruction

if TYPE_CHECKING:
    from cadgen.config.site.survey import Survey

_NEAR = 400.0
_ELSEWHERE = 5000.0
"""An obstacle that was typed so far from the roads has a slip in its coordinates."""


@frozen
class Neighbourhood:
    obstacles: Sequence[Obstacle] = ()
    survey: BaseGeometry | None = None
    known: bool = False
    """Whether the config says what stands on the site, even if none of it is near."""
    fences: Sequence[str] = ()
    """The outlines that surround the roads, and so are lines and not areas."""
    strays: Sequence[tuple[str, float]] = ()
    """The typed obstacles that are nowhere near, each with its distance."""
    rival_unit: str | None = None
    """A unit that fits the survey as well as the one in which it was read."""
    cleared: Sequence[Obstacle] = ()
    """Those that will be taken away."""

    @staticmethod
    def of(design: Design, origin: complex, roads: BaseGeometry) -> Neighbourhood:
        """What lies near `roads`. If nothing of a survey or of the obstacles does, they are in other coordinates."""
        around, keys = design.surroundings, design.keys
        near = planar.moved(roads.envelope.buffer(_NEAR, quad_segs=1), 1, origin)
        shapely.prepare(near)
        typed, surveyed = around.obstacles[: len(keys.obstacles)], around.obstacles[len(keys.obstacles) :]
        kept = [obstacle for obstacle in around.obstacles if near.intersects(obstacle.shape)]
        if typed and not kept:
            raise refuse(_elsewhere("obstacles", [obstacle.shape for obstacle in typed], near), "obstacles")
        underlay = rival = None
        if keys.survey and around.survey and around.survey.lines:
            lines = [line for line in around.survey.lines if near.intersects(line)]
            is_here = bool(lines) or any(near.intersects(obstacle.shape) for obstacle in surveyed)
            rival = _rival_unit(around.survey, near, is_here)
            underlay = planar.moved(shapely.MultiLineString(lines), 1, -origin) if keys.survey.underlay else None
        local = [replace(obstacle, shape=planar.moved(obstacle.shape, 1, -origin)) for obstacle in kept]
        cleared = [obstacle for obstacle in local if obstacle.name in keys.cleared]
        local = [obstacle for obstacle in local if obstacle.name not in keys.cleared]
        fences = [obstacle for obstacle in local if obstacle.shape.area and obstacle.shape.covers(roads)]
        gaps = ((obstacle.name, near.distance(obstacle.shape) + _NEAR) for obstacle in typed)
        return Neighbourhood(
            obstacles=[replace(o, shape=outline(o.shape)) if o in fences else o for o in local],
            survey=underlay,
            known=bool(around.obstacles),
            fences=[fence.name for fence in fences],
            strays=[(name, gap) for name, gap in gaps if gap > _ELSEWHERE],
            rival_unit=None if keys.survey and keys.survey.units else rival,
            cleared=cleared,
        )

    def obstructions(self, ground: Callable[[Points], Floats]) -> dict[Obstruction, Obstacle]:
        return {
            Obstruction("obstacle", o.name, outline(o.shape), standing(o.height, ground)): o for o in self.obstacles
        }

    def features(self) -> Iterator[Feature]:
        yield from [Feature("survey", self.survey)] if self.survey is not None else []
        yield from (Feature("obstacle", outline(obstacle.shape)) for obstacle in (*self.obstacles, *self.cleared))
        for shape in (obstacle.shape for obstacle in self.cleared):
            yield Feature("clearance", shape if shape.area else shape.buffer(0.25, cap_style="flat"))


def _elsewhere(what: str, shapes: Sequence[BaseGeometry], near: BaseGeometry, advice: str = "") -> str:
    there, here = planar.inner_point(shapes[len(shapes) // 2]), planar.inner_point(near)
    return (
        f"{what}: nothing lies within {_NEAR:g} m of the design (north {here.imag:.0f}, east {here.real:.0f}), but "
        f"near north {there.imag:.0f}, east {there.real:.0f}; {advice}check [site], the order north, east, and "
        "the units"
    )


def _rival_unit(survey: Survey, near: BaseGeometry, is_here: bool) -> str | None:
    """Refuses a survey that is somewhere else, or too small to be one."""
    footprint = Footprint.of(survey.lines, survey.metres, near)
    if is_here and not footprint.is_too_small(survey.metres):
        return footprint.rival_unit(survey.metres)
    better = footprint.better_unit(survey.metres)
    advice = f'its coordinates look like {UNIT_NAMES[better]}: set survey.units = "{better}", or ' if better else ""
    if not is_here:
        raise refuse(_elsewhere("survey", survey.lines, near, advice), "survey", "dxf")
    problem = f"survey: the whole of it is only {footprint.width(survey.metres):.3g} m across"
    raise refuse(f"{problem}; {advice}check that it is on a grid, and not in degrees", "survey", "dxf")


def standing(height: float | None, ground: Callable[[Points], Floats]) -> Callable[[Points], Floats] | None:
    """The top of something so high above the ground."""
    return None if height is None else lambda points: ground(points) + height


def outline(shape: BaseGeometry) -> BaseGeometry:
    return shape.boundary if shape.area else shape
