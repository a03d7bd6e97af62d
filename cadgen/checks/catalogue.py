"""Every rule, and the judging of a whole design. A design imports only the rules that it can meet."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from cadgen.checks.check import Check
from cadgen.checks.measures.intersection import MeasuredIntersection
from cadgen.checks.rule import Rule, apply
from cadgen.checks.rules import waivers
from cadgen.checks.rules.junction import JUNCTION_RULES
from cadgen.checks.rules.road import LINE_RULES, ROAD_RULES
from cadgen.config.keys.values import suggest

if TYPE_CHECKING:
    from cadgen.checks.measures.interchange import MeasuredInterchange


def all_rules() -> dict[str, Rule[Any]]:
    """By id, in alphabetical order."""
    from cadgen.checks.rules.interchange import INTERCHANGE_RULES

    rules: list[Rule[Any]] = [*JUNCTION_RULES, *INTERCHANGE_RULES, *LINE_RULES, *ROAD_RULES, waivers.unused]
    return {rule.id: rule for rule in sorted(rules, key=lambda rule: rule.id)}


def judge(measured: MeasuredIntersection | MeasuredInterchange) -> Iterator[Check]:
    if isinstance(measured, MeasuredIntersection):
        yield from apply(JUNCTION_RULES, measured.junction)
        yield from _judge_ways(measured)
        return
    yield from judge_roads(measured)
    for junction in measured.junctions:
        for check in apply(JUNCTION_RULES, junction):
            yield replace(check, subject=f"{junction.name} {check.subject}".removesuffix(" *"))


def judge_roads(measured: MeasuredInterchange) -> Iterator[Check]:
    """An interchange without its junctions."""
    from cadgen.checks.rules.interchange import INTERCHANGE_RULES

    yield from apply(INTERCHANGE_RULES, measured)
    yield from _judge_ways(measured)


def _judge_ways(measured: MeasuredIntersection | MeasuredInterchange) -> Iterator[Check]:
    yield from (check for line in measured.lines for check in apply(LINE_RULES, line))
    yield from (check for way in measured.ways for check in apply(ROAD_RULES, way))


def unknown_rule(typed: str) -> str | None:
    """What to tell somebody who named a rule that does not exist; None if it does."""
    if typed in (known := all_rules()):
        return None
    near = suggest(typed, known)
    return "is not a rule; " + (f"did you mean {near}? " if near else "") + "`cadgen rules` lists them"
