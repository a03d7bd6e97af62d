"""What a config leaves to be searched for, as the layout is handed it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from cadgen.layouts.intersection.kerbs.corners import Corner
from cadgen.layouts.intersection.movements import Movement


@dataclass(frozen=True)
class Choices:
    bay_width: float | None = None
    """The central strip, where the config asks for the least."""
    lets_through: Callable[[Sequence[Movement], Corner], bool] = lambda movements, corner: True
    """Whether the design vehicles can make some turns round a corner whose radius is to be the least."""
