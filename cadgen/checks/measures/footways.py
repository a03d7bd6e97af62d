"""How steep a graded footway and its kerb ramps are, in the direction in which people go."""

from __future__ import annotations

import numpy as np

from cadgen.checks.measures.drainage import Spot
from cadgen.geometry.element import Floats, Points
from cadgen.geometry.path import distances_along
from cadgen.layouts.street.levels import GradedFootway
from cadgen.layouts.street.ramps import KerbRamp

_STEP = 0.5
_STRIDE = 2.0
"""A footway's grade is the mean over this length."""


def _middles(graded: GradedFootway, chainages: Floats) -> Points:
    """Half way across the footway."""
    points = graded.footway.kerb.points(chainages)
    return np.asarray((points + np.array([graded.footway.behind(point) for point in points.tolist()])) / 2)


def footway_grade(graded: GradedFootway) -> Spot:
    """The steepest along its middle, in percent, without its ramps. Round a corner that is steeper than the kerb."""
    kerb = graded.footway.kerb
    points = _middles(graded, np.linspace(kerb.start, kerb.end, int(kerb.length / _STEP) + 2))
    walked, levels = distances_along(points), graded.heights(points, ramped=False)
    stride = min(_STRIDE, walked[-1])
    starts = np.minimum(walked, walked[-1] - stride)
    grades = np.abs(np.interp(starts + stride, walked, levels) - np.interp(starts, walked, levels)) / stride
    return Spot(100 * float(grades.max()), complex(points[grades.argmax()]))


def ramp_slope(graded: GradedFootway, ramp: KerbRamp) -> float:
    """In percent: up its face, or along the steeper side of a footway that is lowered across its whole width."""
    kerb, run = graded.footway.kerb, ramp.run
    start, end = (kerb.project(point)[0] for point in (ramp.dropped.first, ramp.dropped.last))
    if ramp.is_level:
        feet = _middles(graded, np.array([start, end]))
        tops = _middles(graded, np.clip([start - run, end + run], kerb.start, kerb.end))
    else:
        feet, tops = (np.array([kerb.point((start + end) / 2, -behind)]) for behind in (0, run))
    rises = np.abs(graded.heights(tops) - graded.heights(feet))
    return 100 * float((rises / np.maximum(np.abs(tops - feet), _STEP)).max())
