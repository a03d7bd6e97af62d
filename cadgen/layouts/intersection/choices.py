"""What a config leaves to be searched for, as the layout is handed it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import field

from cadgen.frozen import frozen
from cadgen.layouts.intersection.kerbs.corners import Corner
from cadgen.layouts.intersection.movements import Movement


@frozen
class Choices:
    bay_width: float | None = None
    """The central strip, where the config asks for the least."""
    radii: Mapping[str, float] = field(default_factory=dict)
    """By corner, the least radius that it may be given."""
    slips: Mapping[str, float] = field(default_factory=dict)
    """By entry leg, the least width of its slip lane."""
    island_offsets: Mapping[str, float] = field(default_factory=dict)
    """By entry leg, how much further its island's kerb stands from the through lanes."""
    throats: Mapping[str, float] = field(default_factory=dict)
    """By leg, the least width between its two directions at the junction."""
    lanes: Mapping[str, float] = field(default_factory=dict)
    """By leg, how much more than the usual its lanes widen on curves."""
    setbacks: Mapping[str, float] = field(default_factory=dict)
    """By leg, how far its mouth moves back."""
    noses: Mapping[str, float] = field(default_factory=dict)
    """By leg, the least chainage of the nose of its median or splitter island."""
    lets_through: Callable[[Sequence[Movement], Corner], bool] = lambda movements, corner: True
    """Whether the design vehicles can make some turns round a corner whose radius is to be the least."""
