"""What a config says of any one road: its keys, its chainages, its profile, and the ground along its alignment."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from cadgen.config.keys.alignment import AlignmentKeys, profile_of
from cadgen.config.keys.values import Table
from cadgen.config.site.alignment import Alignment
from cadgen.config.site.chainages import own_letters
from cadgen.errors import Key, dotted, refuse
from cadgen.geometry.chainage import place_of
from cadgen.geometry.profile import Profile
from cadgen.layouts.route import Route


def typed_keys(keys: Table, names: Iterable[str]) -> dict[str, Any]:
    """The values of those of some keys that were typed."""
    return {name: getattr(keys, name) for name in names if name in keys.model_fields_set}


def place(route: Route, value: float, key: Key) -> float:
    """The unbroken chainage of one that a user typed."""
    if (found := place_of(value, route.equations)) is None:
        raise refuse(f"{dotted(key)} = {value:.10g} is skipped or repeated by a station equation; move it clear", *key)
    return found


def with_profile(route: Route, keys: AlignmentKeys, where: Key, given: Alignment | None) -> Route:
    """The route with the profile that the road's table gives it, and with the letters of its chainage."""
    route = replace(route, letters=route.letters or own_letters(keys))
    if not keys.profile:
        return route
    chainages = [
        place(route, point.chainage, (*where, "profile", i, "chainage")) for i, point in enumerate(keys.profile)
    ]
    if chainages[-1] <= route.path.start or chainages[0] >= route.path.end:
        road = f"{route.label(route.path.start)} to {route.label(route.path.end)}"
        raise refuse(f"{dotted(where)}.profile lies wholly off the road; give chainages from {road}", *where, "profile")
    return graded(route, profile_of(keys.profile, chainages, (*where, "profile")), given)


def graded(route: Route, profile: Profile, given: Alignment | None) -> Route:
    """The route with a profile that was typed or solved, over the ground of the alignment that was `given` for it."""
    return replace(route, profile=replace(profile, ground=given.ground if given else ()))
