"""A design that has been laid out, measured and judged."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from cadgen.checks.catalogue import dockets, judge, unchecked
from cadgen.checks.check import Check, Status, Unchecked, verdict
from cadgen.checks.measures.intersection import MeasuredIntersection
from cadgen.checks.waivers import waive
from cadgen.config.design import Design

if TYPE_CHECKING:
    from cadgen.checks.measures.interchange import MeasuredInterchange
    from cadgen.checks.measures.roundabout import MeasuredRoundabout


@dataclass(frozen=True)
class Assessment:
    design: Design
    measured: MeasuredIntersection | MeasuredInterchange | MeasuredRoundabout
    checks: tuple[Check, ...]
    unchecked: tuple[Unchecked, ...]

    @staticmethod
    def of(design: Design, measured: MeasuredIntersection | MeasuredInterchange | MeasuredRoundabout) -> Assessment:
        listed = dockets(measured)
        checks = waive(list(judge(listed)), design.keys.waivers, design.standard)
        return Assessment(design, measured, tuple(checks), tuple(unchecked(listed)))

    @property
    def status(self) -> Status:
        return verdict(self.checks)
