"""The edits that may answer a finding, and the leave that each needs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, zip_longest

from cadgen.checks.check import Check
from cadgen.config.edits import Edit
from cadgen.config.keys.interchange import usual_ramp_speed
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.keys.kinds import Keys
from cadgen.config.legs import is_short_form
from cadgen.config.text import listed_names
from cadgen.errors import Key, refuse
from cadgen.frozen import frozen
from cadgen.geometry.roots import round_up

ALLOWANCES = ("speed", "control", "clear")
NEVER = "never"
_BY_LEAVE = {"speed": "speed", "loop_speed": "speed", "control": "control", "cleared": "clear"}
_FACTS = {"site", "obstacles", "survey", "traffic", "flows", "standard", "waivers", "class", "angle", "bearing"}
_ALIGNMENT = {"radius", "turn", "points", "elements", "start", "landxml", "grade", "profile"}
_EXISTING_ROADS = ("major", "minor", "legs", "crossroad")
_CONTROLS = ("stop", "signal", "roundabout")
_RAMP_JUNCTIONS = ("J1", "J2")
_SPEED_STEP, _SPEED_STEPS = 10, 8
"""A speed is lowered by so many km/h at a time, and no more than so often."""


@frozen
class Step:
    """An edit, and the finding that it was made for."""

    edit: Edit
    rule: str
    subject: str


Steps = tuple[Step, ...]


def allowances(names: str | Iterable[str]) -> frozenset[str]:
    chosen = frozenset(listed_names(names))
    if unknown := sorted(chosen - set(ALLOWANCES)):
        raise refuse(f"--allow {', '.join(unknown)} is not known; choose from {', '.join(ALLOWANCES)}")
    return chosen


def need(edit: Edit) -> str | None:
    """The allowance that an edit needs, if any. An interchange's mainline and ramps are still being designed."""
    names = {part for part in edit.key if isinstance(part, str)}
    if names & _FACTS or (edit.key[0] in _EXISTING_ROADS and names & _ALIGNMENT):
        return NEVER
    return next((_BY_LEAVE[name] for name in sorted(names) if name in _BY_LEAVE), None)


def takes_away(edit: Edit) -> bool:
    """Whether it gives up something that was asked for, which no warning is worth."""
    return (edit.key[-1], edit.value) in (("island", "none"), ("lanes", 1))


@frozen
class Permit:
    """`barred` holds the names of keys that are to stay as they are."""

    allowed: frozenset[str] = frozenset()
    barred: frozenset[str] = frozenset()

    def lets(self, steps: Steps) -> bool:
        edits = [step.edit for step in steps]
        is_barred = any(self.barred.intersection(edit.key) for edit in edits)
        return not is_barred and all(need(edit) in (None, *self.allowed) for edit in edits)


def _by_name(edit: Edit, keys: Keys) -> Edit:
    """A short form's leg is named, since its place in the list may be that of an entry that is later taken back."""
    if isinstance(keys, IntersectionKeys) and is_short_form(keys) and edit.key[0] == "legs":
        place = edit.key[1]
        name = place if isinstance(place, str) else (keys.legs[place].name or "").upper()
        return Edit(("legs", name, *edit.key[2:]), edit.value)
    return edit


def answers(findings: Sequence[Check], keys: Keys) -> list[Steps]:
    """For the findings of one rule: the same remedy for them all, and then each remedy of each alone."""
    each = [
        [
            tuple(Step(_by_name(edit, keys), one.id, one.subject) for edit in remedy.edits)
            for remedy in one.remedies
            if remedy.edits
        ]
        for one in findings
    ]
    together = (tuple(chain.from_iterable(filter(None, same))) for same in zip_longest(*each))
    return list(dict.fromkeys([*together, *chain.from_iterable(each)]))


def last_resorts(finding: Check, keys: Keys) -> Iterator[Steps]:
    """Lower speeds and stricter controls, which answer many rules whose remedies name neither."""

    def steps(edits: Iterable[Edit]) -> Steps:
        return tuple(Step(edit, finding.id, finding.subject) for edit in edits)

    for roads in _speeds(keys):
        for count in range(1, _SPEED_STEPS + 1):
            limit = round_up(max(roads.values()), _SPEED_STEP) - count * _SPEED_STEP
            yield steps(Edit((*table, "speed"), limit) for table, speed in roads.items() if speed > limit)
    if isinstance(keys, IntersectionKeys):
        yield from (steps([Edit(("control",), control)]) for control in _CONTROLS if control != keys.control)
    elif finding.subject.split(" ")[0] in _RAMP_JUNCTIONS:
        others = (control for control in _CONTROLS if control != keys.crossroad.control)
        yield from (steps([Edit(("crossroad", "control"), control)]) for control in others)


def _speeds(keys: Keys) -> list[dict[Key, float]]:
    """Sets of tables whose speeds may be lowered together, the least roads first."""
    if isinstance(keys, IntersectionKeys):
        ranks: dict[str, dict[Key, float]] = {
            "minor": {("minor",): keys.minor.speed},
            "major": {("major",): keys.major.speed},
        }
        for index, leg in enumerate(keys.legs):
            rank = leg.road or ("major" if (leg.name or "").upper() in ("E", "W") else "minor")
            ranks[rank] |= {("legs", index): leg.speed} if leg.speed else {}
        return [ranks["minor"], ranks["major"], ranks["minor"] | ranks["major"]]
    typed = {where: speed for where, road in keys.roads.items() if (speed := getattr(road, "speed", None))}
    ramps = {where: speed for where, speed in typed.items() if where[0] in ("exits", "entries")}
    ramps[("ramps",)] = keys.ramps.speed or usual_ramp_speed(keys.mainline.speed)
    crossroad: list[dict[Key, float]] = [{("crossroad",): keys.crossroad.speed}] if keys.layout != "none" else []
    return [ramps, *crossroad, {("mainline",): keys.mainline.speed}]
