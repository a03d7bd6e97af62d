"""A diamond: a junction on each side of the bridge, with an exit and an entry across from one another."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from cadgen.errors import InputError
from cadgen.layouts.interchange.joints import Joint
from cadgen.layouts.interchange.meetings import Meeting
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.recipes.junctions import RampJunction, RampLeg, aim_of
from cadgen.layouts.interchange.recipes.objections import turns_at_most
from cadgen.layouts.interchange.recipes.setting import Cramped, Scheme, Setting, Unfit
from cadgen.layouts.interchange.recipes.siting import nearest_junction, roomier_rings, with_junctions
from cadgen.layouts.interchange.recipes.steps import PAIRS, reach
from cadgen.layouts.interchange.terminals import Terminal

_EASES = ((2.0, 30, 900.0), (1.5, 40, 900.0), (1.0, 55, math.inf))
"""Gentle ramps are tried first: so many times the least radius, turning at most so many degrees, within a distance."""


def diamond(setting: Setting) -> Scheme:
    met = []
    for number, (carriageway, names) in enumerate(PAIRS.items(), 1):
        pair = [setting.terminal(name, carriageway) for name in names]
        legs = [RampLeg((terminal,), aim_of(terminal)) for terminal in pair]
        met.append(_with_ramps(pair, *nearest_junction(f"J{number}", setting, carriageway, *legs)))
    return with_junctions(setting, met)


def _with_ramps(pair: Sequence[Terminal], nearest: RampJunction, sized: Meeting) -> tuple[RampJunction, list[Ramp]]:
    """A ring gives way, if its first place leaves a ramp no room to turn."""
    setting = nearest.setting

    def fitted(junction: RampJunction, sized: Meeting) -> tuple[RampJunction, list[Ramp]]:
        return junction, [_ramp(setting, terminal, junction.joint(terminal, sized)) for terminal in pair]

    try:
        return fitted(nearest, sized)
    except (Unfit, InputError):
        for roomier in roomier_rings(nearest):
            with suppress(Unfit, InputError):
                return fitted(roomier, roomier.laid_out())
        raise


def _ramp(setting: Setting, terminal: Terminal, joint: Joint) -> Ramp:
    def gently(ease: float, steepest: float, furthest: float) -> Ramp:
        sketch = reach(setting, terminal, joint, ease=ease, furthest=furthest)
        return setting.fit(terminal, [sketch], turns_at_most(steepest))

    for ease in () if setting.cramped.get(terminal.name) is Cramped.RAMP else _EASES[:-1]:
        with suppress(Unfit):
            return gently(*ease)
    try:
        return gently(*_EASES[-1])
    except Unfit:  # Beside a mainline as steep as a ramp may be, no length makes the height. Its check then fails.
        setting = replace(setting, cramped={terminal.name: Cramped.RAMP})
        return gently(*_EASES[-1])
