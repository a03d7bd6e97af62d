"""Exits and entries: the taper, the speed-change lane and the nose, as widths added to the mainline."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from cadgen.config.keys.common import Section
from cadgen.config.keys.interchange import RampKeys
from cadgen.errors import Key, refuse
from cadgen.geometry.offset import Offset, Taper
from cadgen.geometry.profile import Profile, Span
from cadgen.geometry.roots import round_up, threshold
from cadgen.layouts.interchange.mainline import SIGNS
from cadgen.layouts.road import Road, Side, line_outset
from cadgen.layouts.route import Route
from cadgen.solve.curves import speed_change_distance
from cadgen.standards import Standard

ROUNDING = 16.0
"""The length over which each change of slope is rounded."""
CLEAR_OF_NOSE = 15.0


def ordered(one: float, other: float) -> Span:
    return min(one, other), max(one, other)


@dataclass(frozen=True)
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


@dataclass(frozen=True)
class Terminal:
    """`keys` are the ramp's own over those of `[ramps]`, and `key` is where they were typed.

    A speed-change lane that was not typed is lengthened for the mainline's `profile` and for a slow ramp, unless the
    terminal is `cramped`.
    """

    name: str
    is_exit: bool
    carriageway: str
    nose: float
    keys: RampKeys
    key: Key
    main: Section
    standard: Standard
    profile: Profile | None = None
    cramped: bool = False

    @property
    def own_table(self) -> Key:
        """Where an edit sets its keys. A diamond's ramps share those of `[ramps]`."""
        return ("ramps",) if self.key == ("crossroad",) else self.key

    @property
    def sign(self) -> int:
        return SIGNS[self.carriageway]

    @property
    def way(self) -> int:
        """1 if the ramp lies at higher chainages than its taper, else -1."""
        return -self.sign if self.is_exit else self.sign

    @property
    def kind(self) -> str:
        return "exit" if self.is_exit else "entry"

    @property
    def type(self) -> str:
        return self.keys.type or ("direct" if self.is_exit else "parallel")

    @property
    def section(self) -> Section:
        """The ramp's. Its left shoulder is held as a marginal strip, as on any one-way road."""
        keys, standard = self.keys, self.standard
        shoulder = standard["ramp_right_shoulder"] if keys.shoulder is None else keys.shoulder
        speed, width = keys.speed or round_up(self.main.speed / 2, 10), keys.lane_width or standard["ramp_lane_width"]
        return Section(speed, width, 0.0, standard["ramp_left_shoulder"], shoulder)

    @property
    def width(self) -> float:
        return self.keys.lanes * self.section.lane_width

    def table(self, part: str) -> str:
        """The name of the design value for the "lane" or the "taper"."""
        return f"{self.kind}_{part}_{self.keys.lanes}"

    @property
    def taper(self) -> float:
        return self.keys.taper or self.standard.at(self.table("taper"), self.main.speed)

    def lane_need(self, profile: Profile | None) -> LaneNeed:
        """The grade is the mean over the tabled length, and counts only as far as there are levels."""
        standard, speed = self.standard, self.main.speed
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
        need = self.lane_need(self.profile)
        usual = need.tabled if self.cramped else need.length
        if self.limits_divergence:  # A wide shoulder or lane puts the nose further out, and so further on.
            usual = max(usual, round_up(self.gore * self.standard.at("exit_divergence", self.main.speed), 5))
        return self.keys.speed_change or usual

    @property
    def limits_divergence(self) -> bool:
        return self.is_exit and self.type == "direct" and self.keys.lanes == 1

    @property
    def nose_offset(self) -> float:
        """From the through lanes to the nose."""
        return max(self.main.shoulder, self.standard.at("nose_offset", self.main.speed) if self.is_exit else 0.5)

    @property
    def gore(self) -> float:
        """Between the through lanes and the ramp's lanes, at the nose."""
        return self.nose_offset + 2 * self.standard["nose_radius"] + self.section.marginal_strip

    @property
    def run_out(self) -> float:
        """The length over which the nose offset returns to the shoulder."""
        return max((self.nose_offset - self.main.shoulder) * self.standard.at("nose_run_out", self.main.speed), 10)

    def before(self, distance: float) -> float:
        """The chainage that lies a distance from the nose, towards the taper."""
        return self.nose - self.way * distance

    @property
    def tip(self) -> float:
        return self.before(self.speed_change + self.taper)

    @property
    def extent(self) -> tuple[float, float]:
        """The chainages between which it changes the mainline's edge."""
        return ordered(self.tip - self.way * ROUNDING / 2, self.before(-self.run_out - CLEAR_OF_NOSE))

    @cached_property
    def added(self) -> Offset:
        """From the edge of the through lanes out to the far edge of the ramp's lanes, unsigned."""
        length, full = self.speed_change, self.gore + self.width
        corners = [(length + self.taper, 0.0), (length, self.section.lane_width)]
        if self.type == "parallel":
            parting = min(self.gore * self.standard["parallel_divergence"], length - ROUNDING)
            corners[1:] = [(length, self.width), (parting, self.width)]
        # The last slope runs on past the nose, so that the nose itself is not rounded off.
        slope = (full - corners[-1][1]) / corners[-1][0]
        return self._profile([*corners, (-ROUNDING, full + slope * ROUNDING)])

    def _profile(self, corners: Sequence[tuple[float, float]]) -> Offset:
        """Straight between (distance before the nose, width), with the corners rounded."""
        tapers = []
        for (far, narrow), (near, wide) in pairwise(corners):
            ease = ROUNDING / (far - near + ROUNDING)
            tapers += [Taper(-far - ROUNDING / 2, -near + ROUNDING / 2, wide - narrow, ease)] if wide != narrow else []
        profile = Offset(0.0, tuple(tapers))
        return (profile if self.way > 0 else profile.mirrored()).shifted(self.nose)

    def _over_taper(self, change: float) -> Offset:
        return self._profile([(self.speed_change + self.taper, 0), (self.speed_change, change)])

    @property
    def kerb_gain(self) -> Offset:
        """Signed change to the mainline's kerb, on the taper's side of the nose."""
        return (self.added + self._over_taper(self.section.shoulder - self.main.shoulder)) * self.sign

    @property
    def line_gain(self) -> Offset:
        ramp, main = (line_outset(s.shoulder, self.standard["line_width"]) for s in (self.section, self.main))
        return (self.added + self._over_taper(ramp - main)) * self.sign

    @property
    def nose_gain(self) -> Offset:
        """Signed change to the mainline's kerb beyond the nose."""
        spare = Offset.fading(self.nose_offset - self.main.shoulder, 0, self.run_out)
        return (spare if self.way > 0 else spare.mirrored()).shifted(self.nose) * self.sign

    def side(self, main: Road) -> Side:
        return main.left if self.sign > 0 else main.right

    def edge(self, main: Road, lanes_in: float) -> Offset:
        """A line of the ramp beside the mainline, so many lanes in from its outer edge."""
        return self.side(main).edges[-1] + (self.added - lanes_in * self.section.lane_width) * self.sign

    def opens(self, lanes: int) -> float:
        """The chainage beyond which the added width is more than so many lanes."""
        wanted = lanes * self.section.lane_width + 0.02
        return threshold(lambda at: self.added(at) > wanted, self.tip, self.nose, 1e-4)

    def nose_line(self, main: Road) -> Offset:
        return self.side(main).edges[-1] + self.sign * (self.nose_offset + self.standard["nose_radius"])

    def nose_centre(self, main: Road) -> complex:
        return main.point(self.nose_line(main), self.nose)

    def ramp_start(self, main: Road) -> tuple[complex, float, float]:
        """The point, heading and curvature with which the middle of the ramp leaves the nose."""
        middle, bend = self.edge(main, self.keys.lanes / 2), main.axis.curvature(self.nose)
        stretch = 1 - bend * middle(self.nose)
        heading = main.axis.heading(self.nose) + math.atan2(middle.slope(self.nose), stretch)
        return main.point(middle, self.nose), heading + (math.pi if self.way < 0 else 0), self.way * bend / stretch


def has_room(terminal: Terminal, terminals: Sequence[Terminal], route: Route) -> bool:
    """Whether it lies on the road, and clear of every terminal of another name."""
    low, high = terminal.extent
    beside = (other.extent for other in terminals if other.sign == terminal.sign and other.name != terminal.name)
    return route.path.start <= low and high <= route.path.end and all(high <= a or b <= low for a, b in beside)


def fitted(listed: Sequence[Terminal], terminals: Sequence[Terminal], route: Route) -> list[Terminal]:
    """One with no room for a lengthened lane keeps the tabled length, so that it can be drawn and judged."""
    return [one if has_room(one, terminals, route) else replace(one, cramped=True) for one in listed]


def check_room(terminals: Sequence[Terminal], route: Route) -> None:
    """Refuse terminals that run off the road or into one another."""
    path = route.path
    for terminal in terminals:
        (low, high), where = terminal.extent, (*terminal.key, "nose")
        if low < path.start or high > path.end:
            problem = f"{terminal.kind} {terminal.name} takes {route.label(low)} to {route.label(high)}"
            road = f"the mainline runs from {route.label(path.start)} to {route.label(path.end)}"
            over = math.ceil(max(path.start - low, high - path.end))
            raise refuse(f"{problem}, but {road}; move it by {over} m, or lengthen the mainline", *where)
    for sign in (1, -1):
        for one, other in pairwise(sorted((t for t in terminals if t.sign == sign), key=lambda t: t.extent)):
            if (shared := one.extent[1] - other.extent[0]) > 0:
                names = (
                    f"{one.kind} {one.name} and {other.kind} {other.name} overlap on the {one.carriageway} carriageway"
                )
                span = f"from {route.label(other.extent[0])} to {route.label(min(one.extent[1], other.extent[1]))}"
                raise refuse(
                    f"{names} {span}; move their noses {math.ceil(shared)} m further apart", *other.key, "nose"
                )
