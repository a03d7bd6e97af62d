"""The letters with which a config writes the chainage of its mainline, or of its major road."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.config.keys.interchange import InterchangeKeys
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.keys.values import letters_of
from cadgen.errors import Key


def typed_letters(keys: IntersectionKeys | InterchangeKeys) -> dict[Key, str]:
    """By key, for each chainage of that road that has letters other than K."""
    return {key: letters for key, chainage in _chainages(keys) if (letters := letters_of(chainage))}


def road_letters(keys: IntersectionKeys | InterchangeKeys) -> str:
    """The first that were typed, starting from `site.chainage`."""
    return next(iter(typed_letters(keys).values()), "")


def _chainages(keys: IntersectionKeys | InterchangeKeys) -> Iterator[tuple[Key, float | None]]:
    yield ("site", "chainage"), keys.site.chainage
    name, road = ("mainline", keys.mainline) if isinstance(keys, InterchangeKeys) else ("major", keys.major)
    yield from (((name, "profile", index, "chainage"), point.chainage) for index, point in enumerate(road.profile))
    if isinstance(keys, InterchangeKeys):
        yield ("crossroad", "chainage"), keys.crossroad.chainage
        for kind, ramps in (("exits", keys.exits), ("entries", keys.entries)):
            yield from (((kind, index, "nose"), ramp.nose) for index, ramp in enumerate(ramps))
