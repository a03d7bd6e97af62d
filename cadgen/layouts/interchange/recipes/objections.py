"""Reasons to pass over a draft of a ramp. Each gives its reason in words, or None."""

from __future__ import annotations

import math
from collections.abc import Callable

from cadgen.geometry import planar
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.recipes.fitting import Draft
from cadgen.layouts.interchange.terminals import Terminal

_NEARER = 0.5
"""Metres by which a ramp may come nearer to a road than it is at their nose."""

Objection = Callable[[Draft], str | None]


def crosses_host(draft: Draft) -> str | None:
    line = planar.line(draft.solved.flattened(0.05))
    for end in (end for end in (draft.terminal, draft.far) if isinstance(end, Terminal)):
        if line.distance(end.host.centre_line) < abs(end.middle(end.nose)) - _NEARER:
            return f"would run back into {end.host.words}"
    return None if line.is_simple else "would cross itself"


def keeps_clear(other: Ramp, distance: float) -> Objection:
    """From middle to middle."""
    drawn = planar.line(other.road.axis.between(*other.span).flattened(0.01))

    def objection(draft: Draft) -> str | None:
        is_clear = planar.line(draft.solved.flattened(0.01)).distance(drawn) > distance - 0.05
        return None if is_clear else f"would run into ramp {other.name}"

    return objection


def turns_at_most(degrees: float) -> Objection:
    """Of its turn away from the road at its nose."""

    def objection(draft: Draft) -> str | None:
        away, path = draft.terminal.away, draft.solved
        turned = max(away * (path.heading(at) - path.heading(0)) for at in path.joints)
        return None if math.degrees(turned) < degrees else f"would turn {math.degrees(turned):.0f} deg from its road"

    return objection
