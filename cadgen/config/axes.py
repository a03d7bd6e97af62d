"""Where a junction stands, and the axis and profile of each leg: from bearings, radii or alignments."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

from cadgen.config.keys.alignment import profile_of
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.legs import LegSpec, is_short_form, leg_specs
from cadgen.config.site.alignment import Alignment
from cadgen.config.site.chainages import letters_for
from cadgen.errors import Key, dotted, refuse
from cadgen.frozen import frozen
from cadgen.geometry.chainage import Equations, label, place_of, written
from cadgen.geometry.element import bearing_of, heading_of, wrap
from cadgen.geometry.fillet import crossings
from cadgen.geometry.joints import smoothed
from cadgen.geometry.offset import trace
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.standards import Standard

CURVED_FOR = 700.0
"""A leg follows its curve for this many metres or a quarter turn, whichever is less, and then runs straight."""
_OFF_CENTRE = 0.1
"""Metres by which an alignment may miss the junction's centre, for the rounding of its coordinates."""
_SHORTEST_LEG = 10
"""An alignment that runs on for fewer metres past the centre is taken to end there."""
_SAME_LEVEL = 0.01
"""Metres: levels are typed to the centimetre."""
_SAME_WAY = 1.0
"""Radians within which an alignment is taken to run the way of a leg."""
_NO_START = {
    True: "elements with no start leave from the centre, so give site.chainage, or give each leg its own",
    False: "elements with no start leave from the centre, so give start, or give each leg its own",
}
"""By whether the leg is on the major road."""

Tie = Literal["none", "point", "chainage"]


@frozen
class Stationing:
    """How a leg lies along its road: the chainage at the centre, and whether it runs with it (1) or against it."""

    centre: float = 0.0
    way: int = 1
    equations: Equations = ()
    letters: str = ""
    tie: Tie = "none"
    """What the road must keep at the centre, if its curves change, for the junction to stay on it."""


@frozen
class SitedLeg(LegSpec):
    """A leg, with what it takes to speak of it in the designer's own terms."""

    stationing: Stationing = Stationing()
    alignment: Path | None = None
    """As it was given, clothoids and all, with its chainage running out from the centre."""
    realigned: Realignment | None = None
    slid: Slide | None = None


@frozen
class Realignment:
    """A minor leg as it `was`. The new line rejoins it at the chainage `tie`, which is `old_tie` on the old road."""

    was: SitedLeg
    tie: float
    old_tie: float


@frozen
class Slide:
    """A major leg as it `was`, before the centre moved `by` so many metres out along it.

    Where the road bent at the old centre, an arc of the radius `eased` rounds it, and reaches `easing` each way.
    """

    was: SitedLeg
    by: float
    eased: float | None
    easing: float


def junction_centre(site: IntersectionKeys, alignments: Mapping[Key, Alignment]) -> complex:
    """In true coordinates: as given, else at a chainage of the major road, else where two alignments meet."""
    alignments = _placed(alignments)
    if site.site.north is not None or not alignments:
        return complex(site.site.east or 0, site.site.north or 0)
    first, *others = sorted(alignments.items(), key=lambda item: item[0] != ("major",))
    main = first[1]
    takes_chainage = first[0] == ("major",) or main.source == "landxml"
    if site.site.chainage is not None and takes_chainage:
        return main.path.point(_at_centre(site.site.chainage, main))
    own = trace(smoothed(main.path.moved(1, -main.path.first)))
    for _, other in others:
        if other.path != main.path:
            line = trace(smoothed(other.path.moved(1, -main.path.first)))
            meetings = {
                round(at, 3): at for at, _ in crossings(own.between(-1, own.end + 1), line.between(-1, line.end + 1))
            }
            if len(meetings) == 1:
                return own.point(*meetings.values()) + main.path.first
    if all(_passes_origin(one, through=where == ("major",)) for where, one in alignments.items()):
        return 0j
    along = f"site.chainage ({_extent(main)}), or " if takes_chainage else ""
    problem = "the alignments do not fix the junction's centre"
    raise refuse(f"{problem}; give {along}site.north and site.east", *first[0], main.source)


def _placed(alignments: Mapping[Key, Alignment]) -> dict[Key, Alignment]:
    return {where: alignment for where, alignment in alignments.items() if alignment.is_placed}


def _extent(alignment: Alignment) -> str:
    ends = (written(at, alignment.equations) for at in (alignment.path.start, alignment.path.end))
    return " to ".join(label(at, alignment.letters) for at in ends)


def _at_centre(chainage: float, road: Alignment) -> float:
    at = place_of(chainage, road.equations)
    if at is None or not road.path.start <= at <= road.path.end:
        problem = f'site.chainage = {chainage:.10g} is not one place on "{road.name}", which runs from {_extent(road)}'
        raise refuse(f"{problem}; check it", "site", "chainage")
    return at


def _passes_origin(alignment: Alignment, *, through: bool) -> bool:
    """Whether it was typed about the default centre. A major road that only starts there was not."""
    path, room = alignment.path, _SHORTEST_LEG if through else -_OFF_CENTRE
    at, aside = path.project(0j)
    return alignment.source != "landxml" and abs(aside) <= _OFF_CENTRE and path.start + room <= at <= path.end - room


def sited_legs(
    site: IntersectionKeys, standard: Standard, alignments: Mapping[Key, Alignment], angle: float = 90
) -> tuple[SitedLeg, ...]:
    """The legs at their true bearings, clockwise, with the junction's centre at the origin."""
    specs, centre = leg_specs(site, standard, angle), junction_centre(site, alignments)
    listed = sorted(specs, key=lambda spec: "ESWN".find(spec.name) if is_short_form(site) else spec.key[-1])
    lead = next((spec for spec in listed if spec.major), listed[0])
    turn = 0.0 if site.site.bearing is None else site.site.bearing - lead.bearing
    fixed = _placed(alignments)
    if site.site.bearing is not None and fixed:
        raise refuse("site.bearing cannot turn an alignment that has coordinates; remove it", "site", "bearing")
    if is_short_form(site) and ("major",) in fixed:
        path = alignments["major",].path
        turn = bearing_of(path.heading(path.project(centre)[0])) - lead.bearing
    placed: list[SitedLeg] = []
    anchored = dict(fixed)
    for spec in listed:
        same = [other for other in listed if other.major == spec.major]
        turned = replace(spec, bearing=round((spec.bearing + turn) % 360, 10) % 360)
        if (where := spec.aligned_by) and where not in anchored:
            anchored[where] = _from_centre(alignments[where], turned, site, centre)
        leg = _with_axis(turned, site, anchored, centre, 1 if spec is same[0] else -1, placed)
        tie = _tie(site, spec, fixed)
        placed.append(replace(leg, stationing=replace(leg.stationing, letters=_letters(site, spec), tie=tie)))
    return tuple(sorted(_from_one_level(placed, site), key=lambda spec: spec.bearing))


def _from_centre(alignment: Alignment, spec: LegSpec, site: IntersectionKeys, centre: complex) -> Alignment:
    """Elements with no start leave the centre along their first leg. On the major road, `site.chainage` is there."""
    chainage = site.site.chainage if spec.aligned_by == ("major",) else None
    at = alignment.path.start if chainage is None else _at_centre(chainage, alignment)
    return alignment.placed(at, centre, heading_of(spec.bearing))


def _letters(site: IntersectionKeys, spec: LegSpec) -> str:
    own = letters_for(site, spec.key) if spec.aligned_by == spec.key else ""
    return own or letters_for(site, spec.road)


def _tie(site: IntersectionKeys, spec: LegSpec, fixed: Mapping[Key, Alignment]) -> Tie:
    if site.site.north is not None or site.site.chainage is None or spec.aligned_by != ("major",):
        return "point"
    return "chainage" if len(fixed) > 1 else "none"


def _from_one_level(legs: Sequence[SitedLeg], site: IntersectionKeys) -> list[SitedLeg]:
    """A leg that has only a grade starts from the centre's level."""
    level = _centre_level(legs, site.site.height)
    return [
        replace(leg, profile=replace(own, points=tuple((at, level + rise, 0.0) for at, rise, _ in own.points)))
        if (own := leg.profile) and own.endless
        else leg
        for leg in legs
    ]


def _centre_level(legs: Sequence[SitedLeg], given: float | None) -> float:
    """By the major road's profile, else by the minor road's, which `site.height` must then agree with."""
    ranked = sorted(legs, key=lambda leg: not leg.major)
    profiles = [(leg, leg.profile) for leg in ranked if leg.profile and not leg.profile.endless]
    reaching = [(leg, profile) for leg, profile in profiles if profile.span[0] - 1 <= 0 <= profile.span[1] + 1]
    if not reaching and given is not None:
        return given
    if not profiles:
        return 0.0
    leg, profile = (reaching or profiles)[0]
    if given is not None and abs(profile.height(0) - given) > _SAME_LEVEL:
        problem = f"site.height = {given:g} contradicts leg {leg.name}, whose profile puts the centre at"
        raise refuse(f"{problem} {profile.height(0):.3f}; remove it, or mend the profile", "site", "height")
    return profile.height(0)


def _with_axis(
    spec: LegSpec,
    site: IntersectionKeys,
    alignments: Mapping[Key, Alignment],
    centre: complex,
    way: int,
    earlier: Sequence[LegSpec],
) -> SitedLeg:
    """`way` is 1 on the first leg of a road, along which the road's chainage runs, and -1 on the other."""
    keys, where = spec.keys, spec.aligned_by
    alignment = alignments.get(where) if where else None
    along = (site.site.chainage or 0.0) if spec.major else 0.0
    stationing = Stationing(along, way)
    axis = given = None
    if alignment:
        axis, given, stationing = _on_alignment(spec, site, alignment, centre, way, earlier)
        spec = replace(spec, bearing=bearing_of(axis.heading(0)))
    elif keys.radius:
        is_own = "radius" in spec.own or "turn" in spec.own
        bend = (1 if keys.turn == "left" else -1) * (1 if is_own else way) / keys.radius
        axis = Path.driven(0j, heading_of(spec.bearing), [(min(CURVED_FOR, keys.radius * math.pi / 2), bend, bend)])
    spec = replace(spec, axis=axis, profile=_leg_profile(spec, alignment, stationing))
    by_road = alignment is not None or ("profile" not in spec.own and bool(keys.profile or along))
    return SitedLeg(**vars(spec), stationing=stationing if by_road else Stationing(), alignment=given)


def _on_alignment(
    spec: LegSpec, site: IntersectionKeys, alignment: Alignment, centre: complex, way: int, earlier: Sequence[LegSpec]
) -> tuple[Path, Path, Stationing]:
    """The leg's axis, its alignment as given but running out from the centre, and how it lies along that."""
    where, path = spec.aligned_by or (), smoothed(alignment.path.moved(1, -centre))
    along, aside = path.project(0j)
    way = _direction(spec, path, along, way, is_short_form(site), earlier)
    ahead = path.end - along if way > 0 else along - path.start
    ends_here = ahead < _SHORTEST_LEG
    if ends_here or abs(aside) > _OFF_CENTRE:
        missing = f"passes {abs(aside):.2f} m from the junction's centre"
        problem = "ends at or before the junction" if ends_here else missing
        advice = "check [site], or make it a tee" if spec.keys.is_placed else _NO_START[spec.major]
        raise refuse(f'leg {spec.name}: "{alignment.name}" {problem}; {advice}', *where, alignment.source)
    if where == ("major",) and alignment.source != "landxml":
        _check_chainage(site.site.chainage, along, alignment)
    axis = trace(path if way > 0 else path.reversed(), 0.0, way * along, way * along + min(ahead, CURVED_FOR))
    outward = alignment.path if way > 0 else alignment.path.reversed()
    given = Path(outward.moved(1, -centre).elements, outward.start - way * along)
    return axis, given, Stationing(along, way, alignment.equations)


def _leg_profile(spec: LegSpec, alignment: Alignment | None, stationing: Stationing) -> Profile | None:
    """Against distance from the centre: a typed profile, else a grade, else the one that came with the alignment."""
    keys, along, way = spec.keys, stationing.centre, stationing.way
    profile = alignment.profile.seen_from(along, way) if alignment and alignment.profile else None
    if keys.profile:
        is_own, table = "profile" in spec.own, (*spec.table_of("profile"), "profile")
        chainages = [one.chainage if is_own else place_of(one.chainage, stationing.equations) for one in keys.profile]
        if None in chainages:
            raise refuse(f"{dotted(table)} has a chainage at a station equation; move it clear", *table)
        typed = profile_of(keys.profile, [at or 0 for at in chainages], table)
        profile = typed if is_own else typed.seen_from(along, way)
    elif "grade" in keys.model_fields_set and (keys.grade or not profile):
        rise = keys.grade * (1 if "grade" in spec.own else way)
        profile = Profile(((0, 0, 0), (100, rise + 0.0, 0)), endless=True)
    if profile and alignment and not profile.ground:
        ground = replace(profile, ground=alignment.ground).seen_from(along, way).ground
        profile = replace(profile, ground=ground)
    return profile


def _check_chainage(given: float | None, along: float, road: Alignment) -> None:
    """Where coordinates place the centre, a chainage for it must be the road's own."""
    if given is not None and abs(given - along) > _OFF_CENTRE:
        problem = f'site.chainage = {given:.10g}, but the centre is at {label(along, road.letters, 3)} on "{road.name}"'
        advice = f"remove it, or give the road's start the chainage {road.path.start + given - along:.3f}"
        raise refuse(f"{problem}; {advice}", "site", "chainage")


def _direction(spec: LegSpec, path: Path, along: float, way: int, short: bool, earlier: Sequence[LegSpec]) -> int:
    """Whether a leg runs with its alignment's chainage (1) or against it. The `short` form's `earlier` are E, S, W."""
    if spec.keys.direction:
        return 1 if spec.keys.direction == "forward" else -1
    is_second = short and spec.name in "WN" and spec.aligned_by == spec.road
    starts_here, ends_here = along - path.start < _SHORTEST_LEG, path.end - along < _SHORTEST_LEG
    if (starts_here or ends_here) and not is_second:
        return 1 if starts_here else -1
    if short and spec.name == "N":
        return -1 if abs(wrap(path.heading(along) - heading_of(earlier[1].bearing))) < _SAME_WAY else 1
    if (short and not spec.major) or spec.keys.bearing is not None:
        aim = heading_of(earlier[0].bearing + 90 if short else spec.bearing)
        return 1 if abs(wrap(path.heading(along) - aim)) <= math.pi / 2 else -1
    return way
