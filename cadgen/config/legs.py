"""An intersection's legs with every default filled in, from the short form or from `[[legs]]`."""

from __future__ import annotations

from dataclasses import replace
from string import ascii_uppercase

from cadgen.config.keys.alignment import SOURCES
from cadgen.config.keys.common import Section
from cadgen.config.keys.intersection import CornerKeys, IntersectionKeys, LegKeys, Rank
from cadgen.errors import Key
from cadgen.frozen import frozen
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.standards import Standard
from cadgen.words import Words


@frozen
class LegSpec:
    """`keys` holds the leg's own keys over its road's. `key` is where it was typed, and `own` what was."""

    name: str
    major: bool
    bearing: float
    section: Section
    lanes_in: int
    lanes_out: int
    keys: LegKeys
    key: Key
    own: frozenset[str] = frozenset()
    centre: complex = 0j
    axis: Path | None = None
    """From the centre outwards, if the leg is not straight."""
    profile: Profile | None = None
    """Against distance from the centre, if the leg is not level."""
    typed: frozenset[str] = frozenset()
    """The keys that were typed for it anywhere: on the leg, on its road or at the top of the file."""
    road_name: Words | None = None
    vehicles: tuple[str, ...] = ()
    straightened_for: str | None = None
    """The leg that it would have run into, had its curve gone on."""
    crossed: bool = False
    """Whether it has a crosswalk."""
    is_street: bool = False
    """Whether it has an urban class, or there is a footway on each side of its mouth."""

    @property
    def road(self) -> Key:
        return ("major" if self.major else "minor",)

    @property
    def half_width(self) -> float:
        """Between the kerbs, where it has its ordinary section."""
        section = self.section
        beside = section.shoulder + section.separator + section.cycle_lane
        return (section.reserve + (self.lanes_in + self.lanes_out) * section.lane_width) / 2 + beside

    @property
    def aligned_by(self) -> Key | None:
        """The table that gives it an alignment: its own, or its road's."""
        if self.keys.source is None:
            return None
        return self.key if self.keys.source in self.own else self.road

    def table_of(self, name: str) -> Key:
        """Where a key was typed: on the leg, or else on its road."""
        return self.key if name in self.own else self.road

    @property
    def table(self) -> Key | None:
        """Where an edit sets this leg's own keys. None for a leg that an interchange made."""
        if self.key[0] in ("major", "minor"):
            return "legs", self.name
        return self.key if self.key[0] == "legs" else None


def is_short_form(site: IntersectionKeys) -> bool:
    """Whether the legs are N, E, S and W, which any entries of `[[legs]]` only refine."""
    return all(leg.bearing is None and not (leg.road and leg.is_placed) for leg in site.legs)


def leg_specs(site: IntersectionKeys, standard: Standard, angle: float = 90) -> tuple[LegSpec, ...]:
    """The legs, clockwise from north. `angle` is the short form's, which may still have to be solved."""
    specs = []
    if is_short_form(site):
        refined = {(leg.name or "").upper(): index for index, leg in enumerate(site.legs)}
        for name, (rank, bearing) in compass(site, angle).items():
            specs.append(_spec(site, standard, name, rank, bearing, refined.get(name)))
    else:
        for index, leg in enumerate(site.legs):
            specs.append(_spec(site, standard, leg_name(leg, index), leg.road or "minor", leg.bearing or 0, index))
    return tuple(sorted(specs, key=lambda spec: spec.bearing))


def compass(site: IntersectionKeys, angle: float) -> dict[str, tuple[Rank, float]]:
    legs: dict[str, tuple[Rank, float]] = {"E": ("major", 90), "S": ("minor", 90 + angle), "W": ("major", 270)}
    return legs if site.shape == "tee" else {**legs, "N": ("minor", 270 + angle)}


def leg_name(leg: LegKeys, index: int) -> str:
    return leg.name or ascii_uppercase[index % 26]


def _spec(
    site: IntersectionKeys, standard: Standard, name: str, rank: Rank, bearing: float, index: int | None
) -> LegSpec:
    road, own = site.major if rank == "major" else site.minor, LegKeys() if index is None else site.legs[index]
    given = {field: getattr(site, field) for field in CornerKeys.model_fields}
    given |= {field: getattr(road, field) for field in road.model_fields_set - {"name"}}
    if "lanes" in own.model_fields_set:
        given |= {"lanes_in": None, "lanes_out": None}
    if own.model_fields_set & {"radius", *SOURCES}:
        given |= {"radius": None, "landxml": None, "points": (), "start": None, "elements": ()}
    if "grade" in own.model_fields_set:
        given |= {"profile": ()}
    keys = LegKeys().model_copy(update=given | {field: getattr(own, field) for field in own.model_fields_set})
    lanes_in, lanes_out = (keys.lanes if count is None else count for count in (keys.lanes_in, keys.lanes_out))
    median = (keys.median or 0.0) if lanes_in and lanes_out else 0.0
    if own.marginal_strip is None and road.median and not median:
        keys = keys.model_copy(update={"marginal_strip": None})  # The road's strips went with its median.
    section = Section.of(keys, keys.speed or road.speed, median, standard)
    where: Key = (rank,) if index is None else ("legs", index)
    spec = LegSpec(name, rank == "major", bearing % 360, section, lanes_in, lanes_out, keys, where)
    typed = own.model_fields_set | road.model_fields_set | (site.model_fields_set & set(CornerKeys.model_fields))
    return replace(
        spec, own=frozenset(own.model_fields_set), typed=frozenset(typed), road_name=road.name, vehicles=site.vehicles
    )
