"""Each sign in turn takes the best of the places that serve it. One that has none stands where it is wanted."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import shapely

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Flags, Floats, Points, bearing_of
from cadgen.geometry.path import SAG
from cadgen.geometry.planar import within
from cadgen.geometry.roots import round_down, round_up
from cadgen.layouts.signs.ground import POST_GAP, POST_RADIUS, Ground, off_lines
from cadgen.layouts.signs.kinds import EXIT_AHEAD, KINDS, PEDESTRIAN_SIGNAL, SPEED_LIMIT, Kind
from cadgen.layouts.signs.wants import Want
from cadgen.words import Phrase, listing, say

_STEP = 0.25
_MOST_ROWS = 80
_SPARE = 0.01
_POST_SPACING = 1.0
_ASIDE_COST = 2.0
"""A metre further from the lanes is as bad as so many along them."""
_IN_SIGHT, _REMOTE, _OFF_ISLAND, _SCREENED, _TOO_NEAR, _HIDING = 1e3, 2e3, 4e3, 8e3, 16e3, 32e3
"""What a place costs besides. Each is worse than all those before it together."""


@frozen
class Sign:
    """Its post is `at`, beside its stream's `chainage`. It is read from `eye`. `height` is to its lower edge."""

    want: Want
    at: complex
    chainage: float
    eye: complex
    width: float
    height: float = 0.0
    has_place: bool = True
    number: int = 0

    @property
    def kind(self) -> Kind:
        return self.want.kind

    @property
    def name(self) -> str:
        return f"S{self.number}"

    @property
    def title(self) -> Phrase:
        if self.kind in (SPEED_LIMIT, EXIT_AHEAD):
            return listing([self.kind.name, self.face], " ")
        return say("Refuge signals") if self.face == "both" else self.kind.name

    @property
    def bearing(self) -> float:
        """Of its `facing`, in degrees."""
        return bearing_of(self.facing)

    @property
    def facing(self) -> float:
        """The heading in which its face looks."""
        stream = self.want.stream
        if self.want.viewpoint is not None:
            return cmath.phase(self.eye - self.at)
        return cmath.phase(cmath.rect(-stream.way, stream.axis.heading(self.chainage)))

    @property
    def advance(self) -> float | None:
        """How far it stands before what it warns of."""
        return None if self.want.hazard is None else (self.want.hazard - self.chainage) * self.want.stream.way

    @property
    def face(self) -> str:
        """An exit's advance sign gives its own distance."""
        return f"{round_down(max(self.advance or 0, 0) + 1e-6, 10):g}" if self.kind is EXIT_AHEAD else self.want.face

    def hides(self, posts: Points, eyes: Points) -> Flags:
        """Whether it stands between each post and the place from which that is read."""
        gaps, shares = off_lines(self.at, eyes, posts)
        return np.asarray((gaps < self.width / 2) & (shares > 0) & (shares < 1))


def site_signs(wants: Iterable[Want], ground: Ground, height: float | None) -> list[Sign]:
    """Numbered in the order of the wants. `height` is that of every sign, if the config gives one."""
    placed: list[Sign] = []
    for number, want in sorted(enumerate(wants, 1), key=lambda item: KINDS.index(item[1].kind)):
        sign = _site(want, ground, placed)
        placed.append(replace(sign, number=number, height=height or _height(sign, ground)))
    return sorted(placed, key=lambda sign: sign.number)


def _height(sign: Sign, ground: Ground) -> float:
    walked_under = sign.kind.is_signal or ground.footways.dwithin(planar.spot(sign.at), sign.width / 2)
    usual = ground.standard["sign_headroom" if walked_under else "sign_height"]
    return round_up(max(usual, round(ground.free_height(sign.at, sign.width) or 0, 2)), 0.1)


def _rows(want: Want) -> Floats:
    """The chainages that serve, on the road that there is."""
    stream = want.stream
    step = round_up(max((want.early + want.late) / _MOST_ROWS, _STEP), _STEP)
    moves = np.concatenate([-np.arange(step, want.early + 1e-6, step), np.arange(0, want.late + 1e-6, step)])
    rows = want.at + stream.way * moves
    return np.asarray(rows[(rows >= stream.span[0]) & (rows <= stream.span[1])])


def _site(want: Want, ground: Ground, placed: Sequence[Sign]) -> Sign:
    stream, standard = want.stream, ground.standard
    width = standard["sign_least_width"] if want.is_small else want.kind.width(stream.speed, standard)
    rows = _rows(want)
    asides = np.arange(0, want.reach, _STEP) * want.hand if want.hand else np.zeros(1)
    grid = stream.beside(rows, asides)
    row, column = np.nonzero(_roadside(grid, width, ground))
    free = _is_free(grid[row, column], width, ground, placed)
    row, column = row[free], column[free]
    if not len(row) and want.otherwise:
        return _site(want.otherwise, ground, placed)
    if not len(row):
        at = np.clip([want.at], *stream.span)
        post = stream.beside(at, np.array([want.hand * (width / 2 + standard["sign_clearance"])]))[0, 0]
        return Sign(want, complex(post), float(at[0]), complex(want.eyes(at, standard)[0]), width, has_place=False)
    posts, eyes = grid[row, column], want.eyes(rows, standard)[row]
    costs = np.abs(rows[row] - want.at) + _ASIDE_COST * np.abs(asides[column])
    costs += _IN_SIGHT * within(ground.sight, posts, width / 2 + _SPARE)
    if is_read_by_drivers(want.kind):  # Behind a cycle track it is near the road, but not near its drivers.
        near = (within(area, posts, standard["sign_most_setback"]) for area in (ground.carriageway, ground.verges))
        costs += _REMOTE * ~np.logical_or(*near)
    costs += _OFF_ISLAND * ~within(want.island, posts) if want.island else 0
    costs += _SCREENED * screened(posts, eyes, ground)
    costs += _TOO_NEAR * ((rows[row] - want.at) * stream.way > 1e-6) if want.hazard is not None else 0
    costs += _HIDING * _hiding(want, posts, eyes, width, placed)
    best = int(costs.round(6).argmin())
    return Sign(want, complex(posts[best]), float(rows[row[best]]), complex(eyes[best]), width)


def _roadside(grid: Points, width: float, ground: Ground) -> Flags:
    """The places with room for a plate that are near a road, and not beyond another carriageway."""
    standard, roomy = ground.standard, ~within(ground.roadway, grid)
    roomy[roomy] = ~within(ground.roadway, grid[roomy], width / 2 + standard["sign_clearance"] - 2 * SAG)
    crossed = np.logical_or.accumulate(roomy, axis=1) & within(ground.carriageway, grid)
    roomy &= ~np.logical_or.accumulate(crossed, axis=1)
    roomy[roomy] = within(ground.roadway, grid[roomy], standard["sign_most_setback"])
    return roomy


def _is_free(posts: Points, width: float, ground: Ground, placed: Sequence[Sign]) -> Flags:
    """On a footway, a post also stands far enough from others, and from obstacles, to be walked round."""
    least, left = ground.standard["footway_least_width"], ground.passing_widths(posts)
    on_footway, walking = np.isfinite(left), least + 2 * POST_RADIUS + _SPARE
    free = (left >= least + _SPARE) & ~within(ground.crossings, posts, POST_GAP)
    free &= ~within(ground.solids, posts, max(width / 2, POST_GAP))
    free &= ~(on_footway & within(ground.solids, posts, walking))
    for other in placed:
        apart = max((width + other.width) / 2, _POST_SPACING)
        free &= np.abs(posts - other.at) >= np.where(on_footway, walking, apart)
    return np.asarray(free)


def screened(posts: Points, eyes: Points, ground: Ground) -> Flags:
    """Whether an obstacle stands between each post and its eye."""
    if ground.screens.is_empty:
        return np.zeros(len(posts), bool)
    shapely.prepare(ground.screens)
    lines = shapely.linestrings(planar.pairs(np.stack([eyes, posts], axis=1)))
    return np.asarray(shapely.intersects(ground.screens, lines))


def is_read_by_drivers(kind: Kind) -> bool:
    return kind is not PEDESTRIAN_SIGNAL


def _hiding(want: Want, posts: Points, eyes: Points, width: float, placed: Sequence[Sign]) -> Flags:
    """Whether each place is behind a sign that already stands, or in front of one."""
    found = np.zeros(len(posts), bool)
    for other in placed:
        if is_read_by_drivers(want.kind):
            found |= other.hides(posts, eyes)
        if is_read_by_drivers(other.kind):
            local = (posts - other.eye) / (other.at - other.eye)
            found |= (np.abs(local.imag * (other.at - other.eye)) < width / 2) & (local.real > 0) & (local.real < 1)
    return found
