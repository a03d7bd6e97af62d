"""The letters with which a config writes the chainage of each road."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.config.keys.alignment import TABLES, AlignmentKeys
from cadgen.config.keys.common import CommonKeys
from cadgen.config.keys.interchange import InterchangeKeys
from cadgen.config.keys.values import letters_of
from cadgen.errors import Key

_Typed = Iterator[tuple[Key, float | None]]


def typed_letters(keys: CommonKeys, road: Key) -> dict[Key, str]:
    """By key, for each chainage of a road that has letters other than K."""
    return {key: letters for key, chainage in _chainages(keys, road) if (letters := letters_of(chainage))}


def letters_for(keys: CommonKeys, road: Key) -> str:
    """The first that were typed for a road, starting from `site.chainage` where that is the road's."""
    return next(iter(typed_letters(keys, road).values()), "")


def road_letters(keys: CommonKeys) -> str:
    """Those of the mainline, or of the major road."""
    return letters_for(keys, _first_road(keys))


def own_letters(road: AlignmentKeys) -> str:
    """The first in a road's own table."""
    return next(filter(None, (letters_of(chainage) for _, chainage in _own_chainages(road, ()))), "")


def _first_road(keys: CommonKeys) -> Key:
    return ("mainline",) if isinstance(keys, InterchangeKeys) else ("major",)


def _chainages(keys: CommonKeys, road: Key) -> _Typed:
    if road == _first_road(keys):
        yield ("site", "chainage"), keys.site.chainage
    yield from _own_chainages(keys.roads[road], road)
    if isinstance(keys, InterchangeKeys) and road == ("mainline",):
        yield ("crossroad", "chainage"), keys.crossroad.chainage
        for kind, ramps in (("exits", keys.exits), ("entries", keys.entries)):
            yield from (((kind, index, "nose"), ramp.nose) for index, ramp in enumerate(ramps))


def _own_chainages(road: AlignmentKeys, where: Key) -> _Typed:
    """In a CSV, only where the letters change."""
    if road.start:
        yield (*where, "start", "chainage"), road.start.chainage
    for name in TABLES:
        last = ""
        for index, row in enumerate(getattr(road, name)):
            if row.is_typed or letters_of(row.chainage) not in ("", last):
                last = letters_of(row.chainage)
                yield (*where, name, index, "chainage"), row.chainage
