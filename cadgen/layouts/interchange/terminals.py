"""Exits and entries: the taper, the speed-change lane and the nose, as widths added to a road."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations, pairwise
from typing import Literal

from cadgen.config.keys.common import Section
from cadgen.config.keys.interchange import RampKeys, usual_ramp_speed
from cadgen.errors import Key, refuse
from cadgen.frozen import frozen
from cadgen.geometry.offset import Offset, Taper
from cadgen.geometry.profile import Span
from cadgen.geometry.roots import round_up, threshold
from cadgen.layouts.interchange.joints import Pose, Tie, pose_beside, tie_beside
from cadgen.layouts.interchange.roadway import CROSSROAD, MAINLINE, SIGNS, Roadway
from cadgen.layouts.road import Side, line_outset
from cadgen.solve.curves import speed_change_distance
from cadgen.standards import Standard

_ROUNDING = 16.0
"""The length over which each change of slope is rounded."""
_CLEAR_OF_NOSE = 15.0
"""Metres of its road that a terminal keeps to itself, beyond where the nose offset has run out."""
_ENTRY_NOSE_OFFSET = 0.5
"""The least metres from the through lanes to an entry's nose."""
_SHORTEST_RUN_OUT = 10


def ordered(one: float, other: float) -> Span:
    return min(one, other), max(one, other)


@frozen
class LaneNeed:
    """What a speed-change lane needs. `grade` is in percent against its traffic; a slow ramp adds `slower` metres."""

    tabled: float
    grade: float
    factor: float
    slower: float

    @property
    def on_grade(self) -> float:
        return self.tabled * self.factor

    @property
    def length(self) -> float:
        needed = (self.tabled + self.slower) * self.factor
        return round_up(needed, 5) if needed > self.tabled else self.tabled


@frozen
class Part:
    """A length of a terminal, and the width that it has added to the road at its end."""

    kind: Literal["taper", "auxiliary", "speed_change"]
    length: float
    width: float


@frozen
class Terminal:
    """`keys` are the ramp's own over those of `[ramps]`, and `key` is where they were typed.

    Unless it is `cramped`, a speed-change lane that was not typed is lengthened for the grade of its `host` road and
    for a slow ramp, and a two-lane terminal has an auxiliary lane.
    """

    name: str
    is_exit: bool
    carriageway: str
    nose: float
    keys: RampKeys
    key: Key
    host: Roadway
    cramped: bool = False
    weave: float | None = None
    """How far it is to the other nose, where an entry's lane runs on to become an exit's."""

    @property
    def main(self) -> Section:
        return self.host.section

    @property
    def standard(self) -> Standard:
        return self.host.standard

    @property
    def is_listed(self) -> bool:
        """Else it is a layout's, and has only the keys of `[ramps]`."""
        return self.key[0] != "ramps"

    @property
    def sign(self) -> int:
        return SIGNS[self.carriageway]

    @property
    def way(self) -> int:
        """1 if the ramp lies at higher chainages than its taper, else -1."""
        return -self.sign if self.is_exit else self.sign

    @property
    def away(self) -> int:
        """The hand of a curve that leads away from the road, as the ramp is traced from its nose: 1 for left."""
        return -1 if self.is_exit else 1

    @property
    def kind(self) -> str:
        return "exit" if self.is_exit else "entry"

    @property
    def type(self) -> str:
        return "parallel" if self.weave else self.keys.type or ("direct" if self.is_exit else "parallel")

    @cached_property
    def section(self) -> Section:
        """The ramp's. Its left shoulder is held as a marginal strip, as on any one-way road."""
        keys, standard = self.keys, self.standard
        shoulder = standard["ramp_right_shoulder"] if keys.shoulder is None else keys.shoulder
        speed, width = keys.speed or usual_ramp_speed(self.main.speed), keys.lane_width or standard["ramp_lane_width"]
        return Section(speed, width, 0.0, standard["ramp_left_shoulder"], shoulder)

    @property
    def width(self) -> float:
        return self.keys.lanes * self.section.lane_width

    def table(self, part: str) -> str:
        """The name of the design value for the "lane" or the "taper"."""
        return f"{self.kind}_{part}_{self.keys.lanes}"

    @property
    def taper(self) -> float:
        if self.weave:
            return _ROUNDING
        return self.keys.taper or self.standard.at(self.table("taper"), self.main.speed)

    @property
    def auxiliary_table(self) -> str:
        return "auxiliary_lane" if self.is_exit else "entry_auxiliary_lane"

    @property
    def auxiliary(self) -> float:
        """The length of the one lane that runs on beside the through lanes, so that two ramp lanes balance."""
        has_one = self.keys.lanes > 1 and not (self.cramped or self.weave)
        return self.standard.at(self.auxiliary_table, self.main.speed) if has_one else 0.0

    @cached_property
    def lane_need(self) -> LaneNeed:
        """The grade is the mean over the tabled length, and counts only as far as there are levels."""
        standard, speed, profile = self.standard, self.main.speed, self.host.route.profile
        tabled, climb = standard.at(self.table("lane"), speed), 0.0
        if profile and (known := profile.within(ordered(self.nose, self.before(tabled)))):
            # Towards the taper, an exit's lane rises if its traffic falls, and an entry's rises with its traffic.
            climb = -self.way * (profile.height(known[1]) - profile.height(known[0])) / (known[1] - known[0])
        grade = round(100 * max(climb, 0), 2)
        slowest = standard.at("slowest_tabled_ramp", speed)
        slower = speed_change_distance(self.section.speed, slowest, standard["speed_change_rate"])
        return LaneNeed(tabled, grade, standard.at(f"{self.kind}_grade_factor", grade), slower)

    @cached_property
    def speed_change(self) -> float:
        if self.weave:  # The two tapers then lie over one another, and together make one lane.
            return (self.weave - self.taper) / 2
        usual = self.lane_need.tabled if self.cramped else self.lane_need.length
        if self.limits_divergence:  # A wide shoulder or lane puts the nose further out, and so further on.
            usual = max(usual, round_up(self.gore * self.standard.at("exit_divergence", self.main.speed), 5))
        return self.keys.speed_change or usual

    @property
    def limits_divergence(self) -> bool:
        return self.is_exit and self.type == "direct" and self.keys.lanes == 1

    @property
    def nose_offset(self) -> float:
        """From the through lanes to the nose."""
        least = self.standard.at("nose_offset", self.main.speed) if self.is_exit else _ENTRY_NOSE_OFFSET
        return max(self.main.shoulder, least)

    @property
    def gore(self) -> float:
        """Between the through lanes and the ramp's lanes, at the nose."""
        return self.nose_offset + 2 * self.standard["nose_radius"] + self.section.marginal_strip

    @property
    def run_out(self) -> float:
        """The length over which the nose offset returns to the shoulder."""
        rate = self.standard.at("nose_run_out", self.main.speed)
        return max((self.nose_offset - self.main.shoulder) * rate, _SHORTEST_RUN_OUT)

    def before(self, distance: float) -> float:
        """The chainage that lies a distance from the nose, towards the taper."""
        return self.nose - self.way * distance

    @cached_property
    def parts(self) -> list[Part]:
        """From its tip to its nose."""
        lane = self.section.lane_width
        first = self.width if self.type == "parallel" else lane
        parts = [Part("taper", self.taper, first)]
        if self.auxiliary and self.type == "parallel":
            one_lane = self.standard.at(f"{self.kind}_taper_1", self.main.speed)
            parts = [Part("taper", one_lane, lane), Part("auxiliary", self.auxiliary, lane), *parts]
        elif self.auxiliary:
            parts.append(Part("auxiliary", self.auxiliary, lane))
        return [*parts, Part("speed_change", self.speed_change, self.gore + self.width)]

    @property
    def length(self) -> float:
        return sum(part.length for part in self.parts)

    @property
    def tip(self) -> float:
        return self.before(self.length)

    @property
    def extent(self) -> Span:
        """The chainages between which it changes its road's edge."""
        return ordered(self.tip - self.way * _ROUNDING / 2, self.before(-self.run_out - _CLEAR_OF_NOSE))

    @cached_property
    def added(self) -> Offset:
        """From the edge of the through lanes out to the far edge of the ramp's lanes, unsigned."""
        length, full = self.speed_change, self.gore + self.width
        corners = [(self.length, 0.0)]
        for part in self.parts[:-1]:
            corners.append((corners[-1][0] - part.length, part.width))
        if self.type == "parallel":
            usual = min(self.gore * self.standard["parallel_divergence"], length - _ROUNDING)
            corners.append((self.gore * self.standard["weave_divergence"] if self.weave else usual, self.width))
        # The last slope runs on past the nose, so that the nose itself is not rounded off.
        slope = (full - corners[-1][1]) / corners[-1][0]
        return self._profile([*corners, (-_ROUNDING, full + slope * _ROUNDING)])

    def _profile(self, corners: Sequence[tuple[float, float]]) -> Offset:
        """Straight between (distance before the nose, width), with the corners rounded."""
        tapers = []
        for (far, narrow), (near, wide) in pairwise(corners):
            ease = _ROUNDING / (far - near + _ROUNDING)
            tapers += (
                [Taper(-far - _ROUNDING / 2, -near + _ROUNDING / 2, wide - narrow, ease)] if wide != narrow else []
            )
        profile = Offset(0.0, tuple(tapers))
        return (profile if self.way > 0 else profile.mirrored()).shifted(self.nose)

    def _over_taper(self, change: float) -> Offset:
        return self._profile([(self.length, 0), (self.length - self.parts[0].length, change)])

    @property
    def kerb_gain(self) -> Offset:
        """Signed change to its road's kerb, on the taper's side of the nose."""
        return (self.added + self._over_taper(self.section.shoulder - self.main.shoulder)) * self.sign

    @property
    def line_gain(self) -> Offset:
        ramp, main = (line_outset(s.shoulder, self.standard["line_width"]) for s in (self.section, self.main))
        return (self.added + self._over_taper(ramp - main)) * self.sign

    @property
    def nose_gain(self) -> Offset:
        """Signed change to its road's kerb beyond the nose."""
        spare = Offset.fading(self.nose_offset - self.main.shoulder, 0, self.run_out)
        return (spare if self.way > 0 else spare.mirrored()).shifted(self.nose) * self.sign

    @property
    def side(self) -> Side:
        return self.host.road.left if self.sign > 0 else self.host.road.right

    def edge(self, lanes_in: float) -> Offset:
        """A line of the ramp beside its road, so many lanes in from its outer edge."""
        return self.side.edges[-1] + (self.added - lanes_in * self.section.lane_width) * self.sign

    @property
    def middle(self) -> Offset:
        """Of the ramp's lanes."""
        return self.edge(self.keys.lanes / 2)

    def opens(self, lanes: int) -> float:
        """The chainage beyond which the added width is more than so many lanes."""
        wanted = lanes * self.section.lane_width + 0.02
        return threshold(lambda at: self.added(at) > wanted, self.tip, self.nose, 1e-4)

    @property
    def nose_line(self) -> Offset:
        return self.side.edges[-1] + self.sign * (self.nose_offset + self.standard["nose_radius"])

    @property
    def nose_centre(self) -> complex:
        return self.host.road.point(self.nose_line, self.nose)

    @cached_property
    def pose(self) -> Pose:
        """Of the middle of the ramp, looking along it from the nose."""
        return pose_beside(self.host.road, self.middle, self.nose, self.way)

    @cached_property
    def tie(self) -> Tie:
        return tie_beside(self.host, self.middle, self.sign, self.nose, self.way)

    @property
    def seen_from(self) -> float:
        """How far before it an exit's nose must be seen. A ramp's drivers expect it, and so need less."""
        standard, speed = self.standard, self.main.speed
        if self.host.name == MAINLINE or (
            self.host.name == CROSSROAD and speed >= min(standard.entries["exit_sight"].values)
        ):
            return standard.at("exit_sight", speed)
        return standard["exit_sight_factor"] * standard.at("ramp_sight", speed)

    def is_beside(self, other: Terminal) -> bool:
        """Whether another terminal is on the same carriageway."""
        is_itself = (other.name, other.is_exit) == (self.name, self.is_exit)
        return (other.host.name, other.sign) == (self.host.name, self.sign) and not is_itself


def weaving_length(entry: Terminal, exit_: Terminal) -> float:
    """From nose to nose, with the traffic."""
    return (exit_.nose - entry.nose) * exit_.way


def woven(entry: Terminal, exit_: Terminal) -> tuple[Terminal, Terminal]:
    """The two, joined by one lane from nose to nose."""
    apart = weaving_length(entry, exit_)
    least = 2 * max(entry.gore, exit_.gore) * entry.standard["weave_divergence"] + 2 * _ROUNDING
    if apart < least:
        problem = f"entry {entry.name} and exit {exit_.name} are {apart:.0f} m apart, too close for a lane between them"
        raise refuse(f"{problem}; move their noses {math.ceil(least - apart)} m further apart", *exit_.key, "nose")
    return replace(entry, weave=apart), replace(exit_, weave=apart)


def _shared(one: Terminal, other: Terminal) -> float:
    """The length of road that both need. Two that weave are meant to meet."""
    if not one.is_beside(other) or (one.weave and math.isclose(one.before(one.weave), other.nose, abs_tol=1e-6)):
        return 0.0
    return min(one.extent[1], other.extent[1]) - max(one.extent[0], other.extent[0])


def has_room(terminal: Terminal, terminals: Sequence[Terminal]) -> bool:
    """Whether it lies on its road, and clear of every other terminal."""
    (low, high), (start, end) = terminal.extent, terminal.host.span
    return start <= low and high <= end and all(_shared(terminal, other) <= 0 for other in terminals)


def fitted(listed: Sequence[Terminal], terminals: Sequence[Terminal]) -> list[Terminal]:
    """One with no room for a lengthened lane keeps the tabled length, so that it can be drawn and judged."""
    return [one if has_room(one, terminals) else replace(one, cramped=True) for one in listed]


def check_room(terminals: Sequence[Terminal]) -> None:
    """Refuse terminals that run off their road or into one another."""
    for terminal in terminals:
        host, (low, high), where = terminal.host, terminal.extent, (*terminal.key, "nose")
        (start, end), label = host.span, host.route.label
        if low < start or high > end:
            problem = f"{terminal.kind} {terminal.name} takes {label(low)} to {label(high)}"
            road = f"{host.words} runs from {label(start)} to {label(end)}"
            over = math.ceil(max(start - low, high - end))
            raise refuse(f"{problem}, but {road}; move it by {over} m, or lengthen {host.words}", *where)
    for one, other in combinations(sorted(terminals, key=lambda terminal: terminal.extent), 2):
        if (shared := _shared(one, other)) > 0:
            label = one.host.route.label
            road = f"the {one.carriageway} carriageway" if one.host.name == MAINLINE else one.host.words
            names = f"{one.kind} {one.name} and {other.kind} {other.name} overlap on {road}"
            span = f"from {label(other.extent[0])} to {label(other.extent[0] + shared)}"
            apart = math.ceil(one.extent[1] - other.extent[0])
            raise refuse(f"{names} {span}; move their noses {apart} m further apart", *other.key, "nose")
