"""A phase diagram: the movements of each phase in a small plan, over a bar of the cycle."""

from __future__ import annotations

import cmath
from collections.abc import Iterator, Sequence

from cadgen.drawing import labels
from cadgen.drawing.lettering import MEDIUM, SMALL
from cadgen.drawing.page import Box
from cadgen.drawing.placer import Placer
from cadgen.drawing.shapes import Fill, Shape, Stroke, Text, rectangle
from cadgen.geometry.biarc import biarc
from cadgen.views.figures import Phasing, Stage
from cadgen.words import spell

_BAR, _LARGEST = 5.0, 19.0
"""The height of the bar, and the most that a plan's legs reach, in millimetres."""
_KEEP_RIGHT = 0.2


def draw_phasing(phasing: Phasing, box: Box, language: str) -> list[Shape]:
    room = Box(box.low + 22 + 6j, box.high - 10 - 11j)
    title = Text(
        "ANNO-TEXT", spell(phasing.title, language), complex(room.low.real, room.high.imag + 3), MEDIUM, align=0
    )
    plans = Box(room.low + 1j * (_BAR + 9), room.high)
    width, shapes = plans.size.real / len(phasing.stages), list[Shape]([title])
    for index, stage in enumerate(phasing.stages):
        cell = Box(plans.low + index * width, complex(plans.low.real + (index + 1) * width, plans.high.imag))
        shapes += _plan(phasing, stage, cell, language)
    return [*shapes, *_cycle(phasing.stages, Box(room.low + 5j, complex(room.high.real, room.low.imag + 5 + _BAR)))]


def _plan(phasing: Phasing, stage: Stage, cell: Box, language: str) -> list[Shape]:
    centre, reach = cell.centre - 2j, min(min(cell.size.real, cell.size.imag - 6) / 2 - 7, _LARGEST)
    shapes: list[Shape] = [
        Stroke("CHART-AXIS", rectangle(cell.low, cell.high)),
        Text("ANNO-TEXT", spell(stage.title, language), complex(cell.centre.real, cell.high.imag - 1.5 - SMALL)),
        *(Stroke("CHART-GRID", (centre, centre + reach * way)) for way in phasing.legs.values()),
    ]
    for flow in stage.flows:
        start, end = (
            centre + reach * flow.entry * (1 + 1j * _KEEP_RIGHT),
            centre + reach * flow.exit * (0.8 - 1j * _KEEP_RIGHT),
        )
        curve = biarc(start, cmath.phase(-flow.entry), end, cmath.phase(flow.exit))
        shapes += [
            Stroke("CHART-2" if flow.gives_way else "CHART-1", curve),
            labels.arrowhead("CHART-1", end, -flow.exit),
        ]
    placer = Placer(cell.inset(0.5).polygon, shapes)
    for name, way in phasing.legs.items():
        shapes += placer.place(labels.caption(centre + (reach - 2.5) * way, [name], way))
    return shapes


def _cycle(stages: Sequence[Stage], bar: Box) -> Iterator[Shape]:
    """Green is filled. Each phase's seconds stand under it: green + intergreen."""
    each_second, left = bar.size.real / sum(stage.green + stage.intergreen for stage in stages), bar.low
    yield Stroke("CHART-AXIS", rectangle(bar.low, bar.high))
    for stage in stages:
        green, whole = stage.green * each_second, (stage.green + stage.intergreen) * each_second
        yield Fill("CHART-3", Box(left, left + green + 1j * _BAR).polygon)
        yield Text("ANNO-TEXT", f"{stage.green:.1f}+{stage.intergreen:g}", left + whole / 2 - 1j * (SMALL + 1.5))
        left += whole
