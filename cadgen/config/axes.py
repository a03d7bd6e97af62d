"""Where a junction stands, and the axis and profile of each leg: from bearings, radii or alignments."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.keys.site import profile_of
from cadgen.config.legs import LegSpec, is_short_form, leg_specs
from cadgen.errors import Key, dotted, refuse
from cadgen.geometry.chainage import Equations, place_of
from cadgen.geometry.element import bearing_of, heading_of, wrap
from cadgen.geometry.fillet import crossings
from cadgen.geometry.joints import smoothed
from cadgen.geometry.offset import trace
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.standards import Standard

if TYPE_CHECKING:
    from cadgen.config.site.landxml import Alignment

CURVED_FOR = 700.0
"""A leg follows its curve for this many metres or a quarter turn, whichever is less, and then runs straight."""
_OFF_CENTRE = 0.1


@dataclass(frozen=True)
class Stationing:
    """How a leg lies along its road: the chainage at the centre, and whether it runs with it (1) or against it."""

    centre: float = 0.0
    way: int = 1
    equations: Equations = ()


@dataclass(frozen=True)
class SitedLeg(LegSpec):
    """A leg, with what it takes to speak of it in the designer's own terms."""

    stationing: Stationing = Stationing()
    alignment: Path | None = None
    """As a file gave it, clothoids and all, with its chainage running out from the centre."""


def junction_centre(site: IntersectionKeys, alignments: Mapping[Key, Alignment]) -> complex:
    """In true coordinates: as given, else at a chainage of the major road, else where two alignments meet."""
    if site.site.north is not None or not alignments:
        return complex(site.site.east or 0, site.site.north or 0)
    first, *others = sorted(alignments.items(), key=lambda item: item[0] != ("major",))
    main = first[1]
    if site.site.chainage is not None:
        at = place_of(site.site.chainage, main.equations)
        if at is None or not main.path.start <= at <= main.path.end:
            raise refuse(
                f'site.chainage = {site.site.chainage:.10g} is not one place on "{main.name}"; check it',
                "site",
                "chainage",
            )
        return main.path.point(at)
    own = trace(smoothed(main.path.moved(1, -main.path.first)))
    for _, other in others:
        if other.path != main.path:
            line = trace(smoothed(other.path.moved(1, -main.path.first)))
            meetings = {
                round(at, 3): at for at, _ in crossings(own.between(-1, own.end + 1), line.between(-1, line.end + 1))
            }
            if len(meetings) == 1:
                return own.point(*meetings.values()) + main.path.first
    raise refuse(
        "the alignments do not fix the junction's centre; give site.chainage, or site.north and site.east",
        *first[0],
        "landxml",
    )


def sited_legs(
    site: IntersectionKeys, standard: Standard, alignments: Mapping[Key, Alignment], angle: float = 90
) -> tuple[LegSpec, ...]:
    """The legs at their true bearings, clockwise, with the junction's centre at the origin."""
    specs, centre = leg_specs(site, standard, angle), junction_centre(site, alignments)
    listed = sorted(specs, key=lambda spec: "ESWN".find(spec.name) if is_short_form(site) else spec.key[-1])
    lead = next((spec for spec in listed if spec.major), listed[0])
    turn = 0.0 if site.site.bearing is None else site.site.bearing - lead.bearing
    if site.site.bearing is not None and alignments:
        raise refuse("site.bearing cannot turn an alignment from LandXML; remove it", "site", "bearing")
    if is_short_form(site) and ("major",) in alignments:
        path = alignments["major",].path
        turn = bearing_of(path.heading(path.project(centre)[0])) - lead.bearing
    placed: list[LegSpec] = []
    for spec in listed:
        same = [other for other in listed if other.major == spec.major]
        turned = replace(spec, bearing=round((spec.bearing + turn) % 360, 10) % 360)
        placed.append(_with_axis(turned, site, alignments, centre, 1 if spec is same[0] else -1, placed))
    return tuple(sorted(placed, key=lambda spec: spec.bearing))


def _with_axis(
    spec: LegSpec,
    site: IntersectionKeys,
    alignments: Mapping[Key, Alignment],
    centre: complex,
    way: int,
    earlier: Sequence[LegSpec],
) -> SitedLeg:
    """`way` is 1 on the first leg of a road, along which the road's chainage runs, and -1 on the other."""
    keys, road = spec.keys, ("major" if spec.major else "minor",)
    where = spec.key if "landxml" in spec.own else road
    along = (site.site.chainage or 0.0) if spec.major else 0.0
    profile, axis, given, equations = None, None, None, tuple[tuple[float, float], ...]()
    if keys.landxml and (alignment := alignments.get(where)):
        path, equations = smoothed(alignment.path.moved(1, -centre)), alignment.equations
        along, aside = path.project(0j)
        way = _direction(spec, path, along, way, is_short_form(site), earlier)
        ahead = path.end - along if way > 0 else along - path.start
        if abs(aside) > _OFF_CENTRE or ahead < 10:
            problem = (
                f"passes {abs(aside):.2f} m from the junction's centre"
                if ahead >= 10
                else "ends at or before the junction"
            )
            raise refuse(
                f'leg {spec.name}: "{alignment.name}" {problem}; check [site], or make it a tee', *where, "landxml"
            )
        axis = trace(path if way > 0 else path.reversed(), 0.0, way * along, way * along + min(ahead, CURVED_FOR))
        spec = replace(spec, bearing=bearing_of(axis.heading(0)))
        outward = alignment.path if way > 0 else alignment.path.reversed()
        given = Path(outward.moved(1, -centre).elements, outward.start - way * along)
        profile = alignment.profile and alignment.profile.seen_from(along, way)
    elif keys.radius:
        bend = (
            (1 if keys.turn == "left" else -1)
            * (1 if "radius" in spec.own or "turn" in spec.own else way)
            / keys.radius
        )
        axis = Path.driven(0j, heading_of(spec.bearing), [(min(CURVED_FOR, keys.radius * math.pi / 2), bend, bend)])
    if keys.profile:
        own = "profile" in spec.own
        chainages = [point.chainage if own else place_of(point.chainage, equations) for point in keys.profile]
        table = (*(spec.key if own else road), "profile")
        if None in chainages:
            raise refuse(f"{dotted(table)} has a chainage at a station equation; move it clear", *table)
        typed = profile_of(keys.profile, [at or 0 for at in chainages], table)
        profile = typed if own else typed.seen_from(along, way)
    elif "grade" in keys.model_fields_set and (keys.grade or not profile):
        rise = keys.grade * (1 if "grade" in spec.own else way)
        profile = Profile(((0, 0, 0), (100, rise + 0.0, 0)), endless=True)
    if profile and given and not profile.ground:
        profile = replace(
            profile, ground=replace(profile, ground=alignments[where].ground).seen_from(along, way).ground
        )
    by_road = given is not None or ("profile" not in spec.own and bool(keys.profile or along))
    stationing = Stationing(along, way, equations) if by_road else Stationing()
    return SitedLeg(**vars(replace(spec, axis=axis, profile=profile)), stationing=stationing, alignment=given)


def _direction(spec: LegSpec, path: Path, along: float, way: int, short: bool, earlier: Sequence[LegSpec]) -> int:
    """Whether a leg runs with its alignment's chainage (1) or against it."""
    if spec.keys.direction:
        return 1 if spec.keys.direction == "forward" else -1
    if min(along - path.start, path.end - along) < 10 and not (short and spec.name in "WN"):
        return 1 if along - path.start < 10 else -1
    if short and spec.name == "N":
        return -1 if abs(wrap(path.heading(along) - heading_of(earlier[1].bearing))) < 1 else 1
    if (short and not spec.major) or spec.keys.bearing is not None:
        aim = heading_of(earlier[0].bearing + 90 if short else spec.bearing)
        return 1 if abs(wrap(path.heading(along) - aim)) <= math.pi / 2 else -1
    return way
