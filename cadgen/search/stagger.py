"""Two staggered tees, with room for their design vehicles, and at the least spacing if the config asks for that."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial

from cadgen.checks.measures.drives import Drive
from cadgen.checks.measures.stagger import SPACING_STEP, MeasuredStagger, approaches, least_spacing, measure_stagger
from cadgen.checks.measures.swept import clears_corner, design_vehicles, reach_on
from cadgen.config.axes import sited_legs
from cadgen.config.design import Design
from cadgen.config.keys.intersection import WIDEST_STAGGER, IntersectionKeys
from cadgen.errors import InputError, refuse
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.stagger.crossing import Crossing
from cadgen.layouts.stagger.link import Claim, central_width, for_lanes, shape_tee
from cadgen.layouts.stagger.paving import lay_out_stagger
from cadgen.layouts.stagger.tees import Tee, tees_of
from cadgen.search.room import make_room
from cadgen.standards import Standard


@dataclass(frozen=True)
class _Shaped:
    tees: Sequence[Tee]
    junctions: Sequence[Junction]
    drives: Sequence[Sequence[Drive]]

    @staticmethod
    def of(tees: Sequence[Tee], standard: Standard) -> _Shaped:
        choices = Choices(lets_through=partial(clears_corner, design_vehicles(tees[0].site, standard), standard))
        central = central_width(tees, standard)
        roomy = [make_room(partial(shape_tee, tee, central, standard), choices) for tee in tees]
        return _Shaped(tees, [junction for junction, _ in roomy], [drives for _, drives in roomy])

    @property
    def claims(self) -> tuple[Claim, Claim]:
        first, second = (Claim.of(j, tee.inner.name) for tee, j in zip(self.tees, self.junctions, strict=True))
        return first, second

    @property
    def enough(self) -> float:
        towards = approaches(self.junctions, [tee.inner.name for tee in self.tees])
        return least_spacing(self.claims, towards, self.junctions[0].standard)


def solve_stagger(site: IntersectionKeys, design: Design) -> MeasuredStagger:
    assert site.stagger is not None
    standard = design.standard
    if site.angle == "min":
        raise refuse('angle = "min" cannot stand beside stagger; give the angle at which the roads cross now', "angle")
    crossing = Crossing.of(site, sited_legs(site, standard, design.surroundings.alignments, site.angle))

    @cache
    def shaped(spacing: float) -> _Shaped:
        return _Shaped.of(tees_of(crossing, spacing, standard), standard)

    spacing = _least(shaped, standard) if site.stagger == "min" else site.stagger
    wanted = built = shaped(spacing)
    if for_lanes(*wanted.claims) > spacing + 1e-6:
        built = _Shaped.of([tee.without_inner_lanes() for tee in wanted.tees], standard)
    reaches = [
        {leg.name: reach_on(leg.name, drives) for leg in tee.legs}
        for tee, drives in zip(built.tees, built.drives, strict=True)
    ]
    stagger = lay_out_stagger(crossing, built.tees, built.junctions, wanted.claims, reaches)
    return measure_stagger(stagger, built.drives, wanted.enough, design)


def _least(shaped: Callable[[float], _Shaped], standard: Standard) -> float:
    """On a curve the needs change a little with the spacing, so it grows until they are met, and then comes back."""
    spacing = lowest = min(round_up(standard["stagger_spacing"], SPACING_STEP), WIDEST_STAGGER)
    while (enough := shaped(spacing).enough) > spacing:
        lowest, spacing = spacing + SPACING_STEP, enough
    with suppress(InputError):
        while (less := spacing - SPACING_STEP) >= lowest and shaped(less).enough <= less:
            spacing = less
    return spacing
