"""A chart as plain shapes. Curves differ in dash as well as colour, and carry their own names."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
import shapely

from cadgen.drawing import labels
from cadgen.drawing.layers import LABELS
from cadgen.drawing.lettering import MEDIUM, SMALL
from cadgen.drawing.page import Box
from cadgen.drawing.placer import Placer
from cadgen.drawing.shapes import Fill, Shape, Stroke, Text, circle, rectangle
from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.views.figures import Chart, Series
from cadgen.words import spell

_PENS = 5


def ticks(low: float, high: float, most: int) -> list[float]:
    """Round values that span a range.

    >>> ticks(0, 18.4, 6)
    [0.0, 5.0, 10.0, 15.0, 20.0]
    """
    span = max(high - low, 1e-3)
    power = 10.0 ** math.floor(math.log10(span / most))
    step = next(power * factor for factor in (1, 2, 5, 10) if span / (power * factor) <= most)
    return [
        round(index * step, 9)
        for index in range(math.floor(low / step + 1e-9), math.ceil((low + span) / step - 1e-9) + 1)
    ]


def draw_chart(chart: Chart, box: Box, language: str) -> list[Shape]:
    plot = Box(box.low + 22 + 15j, box.high - 10 - 11j)
    xs = [x for series in chart.series for x in (series.xs[0], series.xs[-1])] + [mark.at.real for mark in chart.marks]
    ys = [y for series in chart.series for y in series.ys if math.isfinite(y)] + [mark.at.imag for mark in chart.marks]
    across = ticks(min(xs), max(xs), int(plot.size.real / 22))
    up = ticks(chart.bottom, chart.top or max(ys, default=1), max(int(plot.size.imag / 11), 2))

    def paper(x: float, y: float) -> complex:
        shares = (x - across[0]) / (across[-1] - across[0]), (y - up[0]) / (up[-1] - up[0])
        return plot.low + complex(shares[0] * plot.size.real, shares[1] * plot.size.imag)

    shapes: list[Shape] = [
        Stroke("CHART-AXIS", rectangle(plot.low, plot.high)),
        Text("ANNO-TEXT", spell(chart.title, language), complex(plot.low.real, plot.high.imag + 3), MEDIUM, align=0),
        Text("ANNO-TEXT", spell(chart.x_label, language), complex(plot.centre.real, plot.low.imag - 10)),
        Text(
            "ANNO-TEXT",
            spell(chart.y_label, language),
            complex(plot.low.real - 14, plot.centre.imag),
            angle=math.pi / 2,
        ),
    ]
    for x in across:
        shapes += [
            Stroke("CHART-GRID", (paper(x, up[0]), paper(x, up[-1]))),
            Text("ANNO-TEXT", chart.x_text(x), paper(x, up[0]) - 4.8j),
        ]
    for y in up:
        shapes += [Stroke("CHART-GRID", (paper(across[0], y), paper(across[-1], y)))]
        shapes += [Text("ANNO-TEXT", f"{y:.10g}", paper(across[0], y) - 1.5 - 0.5j * SMALL, align=1)]
    curves = []
    for index, series in enumerate(chart.series):
        layer = "CHART-LIMIT" if series.limit else f"CHART-{index % _PENS + 1}"
        runs = [planar.line([paper(x, y) for x, y in run]) for run in _runs(series, up[-1] + 10 * (up[-1] - up[0]))]
        pieces = [p for run in runs for p in planar.lines(shapely.clip_by_rect(run, *plot.inset(-1e-6).polygon.bounds))]
        pieces = [piece.simplify(0.03) for piece in pieces]
        shapes += [Stroke(layer, tuple(planar.points_of(piece).tolist())) for piece in pieces]
        curves += [(series, max(pieces, key=lambda piece: piece.length))] if pieces else []
    shapes += [
        Fill(LABELS[mark.role], planar.polygon(circle(paper(mark.at.real, mark.at.imag), 1))) for mark in chart.marks
    ]

    placer = Placer(plot.inset(-1).polygon, shapes)
    for mark in chart.marks:
        shapes += placer.place(
            labels.note(LABELS[mark.role], paper(mark.at.real, mark.at.imag), [spell(mark.label, language)], 0j)
        )
    for index, (series, piece) in enumerate(curves):
        path = Path.through(*planar.points_of(piece).tolist())
        at = path.point(path.length * (0.25 + 0.6 * index / len(curves)))
        shapes += placer.place(labels.note("ANNO-TEXT", at, [spell(series.name, language)], 0j))
    return shapes


def _runs(series: Series, ceiling: float) -> Iterator[list[tuple[float, float]]]:
    xs, ys = np.asarray(series.xs, float), np.minimum(np.asarray(series.ys, float), ceiling)
    for run in np.split(np.arange(len(xs)), np.flatnonzero(np.isnan(ys))):
        kept = run[~np.isnan(ys[run])]
        if len(kept) > 1:
            yield list(zip(xs[kept].tolist(), ys[kept].tolist(), strict=True))
