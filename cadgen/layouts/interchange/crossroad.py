"""The other road of a layout: its section, its line across the mainline, and a profile with headroom.

It is first laid out far longer than it will be drawn, and cut to length once its ramps have found their places.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cadgen.config.design import Design
from cadgen.config.keys.common import Section
from cadgen.config.keys.interchange import CrossroadKeys, InterchangeKeys, usual_ramp_speed
from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Element, unit, wrap
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.geometry.roots import round_down, round_up
from cadgen.layouts.interchange.roadway import CROSSROAD, SIGNS, Roadway, Widening, two_way
from cadgen.layouts.interchange.typed import graded, place, with_profile
from cadgen.layouts.levels import Surfacing
from cadgen.layouts.route import Route
from cadgen.solve.stopping import stopping_distance
from cadgen.standards import Standard

PREFIX = "L"
"""Of its chainage, as in LK0+100."""
_CROSSES_AT = 1000.0
"""The chainage at the mainline of one that has no alignment of its own."""
_REACH = 3000.0
"""Metres to each side of the mainline for which it is first laid out."""
BESIDE = {"diamond": 4.0, "trumpet": 10.0, "parclo": 10.0, "cloverleaf": 20.0}
"""Beside the mainline's own pavement, the width that terminals and collector roads may add under the bridge."""
_LANES_BESIDE = 8.0
"""The same, beside the crossroad."""
_SPARE = 0.05
"""Metres of headroom over the least."""
_CREST_SPARE = 1.2
"""A solved crest is this much flatter than would just show the pavement at the identification distance."""


def crossroad_keys(site: InterchangeKeys, standard: Standard) -> CrossroadKeys:
    """With the defaults of its layout: a link road is two ramps side by side, and a cloverleaf's road is divided."""
    keys, usual = site.crossroad, dict[str, object]()
    if site.layout == "trumpet":
        usual = {
            "speed": min(standard["link_speed"], site.ramps.speed or usual_ramp_speed(site.mainline.speed)),
            "lanes": site.ramps.lanes,
            "lane_width": site.ramps.lane_width or standard["ramp_lane_width"],
            "shoulder": standard["ramp_right_shoulder"] if site.ramps.shoulder is None else site.ramps.shoulder,
            "median": standard["link_median"],
            "marginal_strip": standard["ramp_left_shoulder"],
            "curve_widening": "auto",
        }
    elif site.layout == "cloverleaf":
        usual = {"lanes": 2, "median": standard.at("mainline_median", keys.speed)}
    usual |= {"footway": 0.0} if "crossroad" in site.free_flowing else {}
    return keys.with_defaults(usual)


def headroom_table(section: Section) -> str:
    if section.urban:
        return "headroom_urban"
    return "headroom_minor" if section.road_class in ("class3", "class4") else "headroom"


@frozen
class Crossroad:
    """It crosses the mainline at `chainage` there, and at `own` on its own line."""

    keys: CrossroadKeys
    way: Roadway
    main: Roadway
    chainage: float
    own: float
    is_given: bool

    @property
    def centre(self) -> complex:
        return self.main.road.axis.point(self.chainage)

    @property
    def heading(self) -> float:
        return self.way.road.axis.heading(self.own)

    @property
    def is_over(self) -> bool:
        return self.way.levels.height(self.own) > self.main.levels.height(self.chainage)

    @property
    def half_width(self) -> float:
        """At the mainline, to the back of any footway."""
        return abs(self.way.road.right.kerb(self.own)) + self.way.section.footway

    def arm(self, carriageway: str) -> int:
        """Which way along it (1 or -1) leads to the side of one of the mainline's carriageways."""
        to_left = wrap(self.heading - self.main.road.axis.heading(self.chainage)) > 0
        return SIGNS[carriageway] * (1 if to_left else -1)

    def corner(self, carriageway: str, *, is_before: bool) -> float:
        """The angle between the two roads, on a carriageway's side and before or after the bridge for its traffic."""
        outward = self.heading + (0 if self.arm(carriageway) > 0 else math.pi)
        onward = self.main.road.axis.heading(self.chainage) + (0 if carriageway == "forward" else math.pi)
        after = abs(wrap(outward - onward))
        return math.pi - after if is_before else after

    @property
    def angle(self) -> float:
        """Degrees clockwise from the mainline's forward direction."""
        return round(math.degrees(self.corner("forward", is_before=False)), 9)

    def along(self, route: Route, widenings: Sequence[Widening] = (), plaza: Offset | None = None) -> Crossroad:
        return replace(self, way=two_way(CROSSROAD, route, self.way.surfacing, widenings, plaza))

    def cut(self, start: float, end: float) -> Route:
        path = self.way.route.path
        return replace(self.way.route, path=path.between(max(start, path.start), min(end, path.end)))


def place_crossroad(site: InterchangeKeys, design: Design, main: Roadway, origin: complex) -> Crossroad:
    standard, path = design.standard, main.route.path
    keys, given = crossroad_keys(site, standard), design.surroundings.alignments.get(("crossroad",))
    typed = keys.chainage
    chainage = (path.start + path.end) / 2 if typed is None else place(main.route, typed, ("crossroad", "chainage"))
    centre, heading = main.road.axis.point(chainage), main.road.axis.heading(chainage) - math.radians(keys.angle)
    if given is None:
        line = Element(centre - _REACH * unit(heading), heading, 2 * _REACH)
        route, own = Route(Path((line,), _CROSSES_AT - _REACH), PREFIX), _CROSSES_AT
    else:
        own = (given.path.start + given.path.end) / 2
        given = given if given.is_placed else given.placed(own, centre + origin, heading)
        route = Route(given.path.moved(1, -origin), PREFIX, given.equations, given.profile, given.letters)
        chainage, own = _meeting(main, route.path, given.source)
    section = Section.of(keys, keys.speed, keys.median or 0.0, standard)
    route = with_profile(route, keys, ("crossroad",), given)
    way = two_way(CROSSROAD, route, Surfacing(keys, section, standard, keys.lanes), ())
    flat = Crossroad(keys, way, main, chainage, own, given is not None)
    if route.profile is None:
        return flat.along(graded(route, _bridge_profile(flat, site), given))
    if "passes" in keys.model_fields_set and flat.is_over != (keys.passes == "over"):
        problem = (
            f'crossroad.passes = "{keys.passes}" contradicts its profile, which is at {way.levels.height(own):.3f}'
        )
        raise refuse(
            f"{problem} where the mainline is at {main.levels.height(chainage):.3f}; remove it", "crossroad", "passes"
        )
    return flat


def _meeting(main: Roadway, path: Path, source: str) -> tuple[float, float]:
    """The chainage on each road."""
    lines = [planar.line(axis) for axis in (main.road.axis, path)]
    points = planar.points_of(lines[0].intersection(lines[1]))
    if len(points) != 1:
        problem = f"the crossroad's alignment crosses the mainline {len(points)} times"
        raise refuse(f"{problem}; give the part that crosses it once", "crossroad", source)
    point = complex(points[0])
    for _ in range(3):  # From the meeting of two polylines to that of the curves.
        point = main.road.axis.point(main.road.chainage(path.point(path.project(point)[0])))
    return main.road.chainage(point), path.project(point)[0]


def _bridge_profile(flat: Crossroad, site: InterchangeKeys) -> Profile:
    """A crest over the mainline or a sag beneath it, with grades that lead back to the mainline's own level."""
    standard, speed, own = flat.way.standard, flat.keys.speed, flat.own
    up, level = 1 if flat.keys.passes == "over" else -1, flat.main.levels.height(flat.chainage)
    rise = standard[headroom_table((flat.main if up > 0 else flat.way).section)] + standard["deck_depth"] + _SPARE
    is_link = site.layout == "trumpet"
    sight = standard.at("exit_sight", speed) if speed >= 60 else 2 * stopping_distance(speed, standard)
    radius = round_up(_CREST_SPARE * sight**2 / (2 * standard["eye_height"]), 1000)
    usual = standard["link_grade" if is_link else "crossroad_grade"] / 100
    # Any steeper, and the crest and the sags at its feet would not fit within the rise.
    grade = min(usual, round_down(math.sqrt(rise / (1.5 * radius)), 0.001))
    length = max(2 * grade * radius, 2 * standard.at("vertical_curve", speed))

    def with_top(top: float) -> Profile:
        run = max(round_up(abs(top - level) / grade, 10), 0.75 * length)
        low = top - up * grade * run
        half = [(run, low, length / 2), (run + 2 * _REACH, low, 0.0)]
        points = [*((-at, height, curve) for at, height, curve in reversed(half)), (0.0, top, length), *half]
        return Profile(tuple((own + at, height, curve) for at, height, curve in points))

    trial = level + up * rise
    lacking = rise - _least_gap(flat, with_top(trial), up, BESIDE[site.layout])
    return with_top(round_up(up * trial + lacking, 0.05) * up)


def _least_gap(flat: Crossroad, profile: Profile, up: int, beside: float) -> float:
    """Between the two surfaces, anywhere that the two roads and the lanes beside them may overlap."""
    main, way = flat.main, flat.way
    across, sideways = abs(main.road.right.kerb(flat.chainage)) + beside, flat.half_width + _LANES_BESIDE
    skew = math.radians(flat.angle)
    reach = (across + sideways * abs(math.cos(skew))) / math.sin(skew)
    along, offsets = (grid.ravel() for grid in np.meshgrid(np.linspace(-reach, reach, 61), [-sideways, 0, sideways]))
    places = np.array([main.road.axis.project(point) for point in way.road.axis.points(flat.own + along, offsets)])
    gaps = replace(way.levels, profile=profile).surface(flat.own + along, offsets) - main.levels.surface(*places.T)
    return float((up * gaps)[np.abs(places[:, 1]) <= across].min())
