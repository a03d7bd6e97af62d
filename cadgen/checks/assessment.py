"""A design that has been laid out, measured and judged."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cadgen.checks.catalogue import dockets, judge, sign_docket, unchecked
from cadgen.checks.check import Check, Status, Unchecked, verdict
from cadgen.checks.measures.intersection import MeasuredIntersection
from cadgen.checks.waivers import waive
from cadgen.config.design import Design
from cadgen.frozen import frozen

if TYPE_CHECKING:
    from cadgen.checks.measures.interchange import MeasuredInterchange
    from cadgen.checks.measures.roundabout import MeasuredRoundabout
    from cadgen.checks.measures.signs import MeasuredSigns


@frozen
class Assessment:
    design: Design
    measured: MeasuredIntersection | MeasuredInterchange | MeasuredRoundabout
    checks: tuple[Check, ...]
    unchecked: tuple[Unchecked, ...]
    signs: MeasuredSigns | None = None

    @staticmethod
    def of(design: Design, measured: MeasuredIntersection | MeasuredInterchange | MeasuredRoundabout) -> Assessment:
        listed, signs = dockets(measured), None
        if design.keys.signs is not None:
            from cadgen.checks.measures.signs import measure_signs

            signs = measure_signs(measured, design.keys.signs)
            listed.append(sign_docket(signs))
        checks = waive(list(judge(listed)), design.keys.waivers, design.standard)
        return Assessment(design, measured, tuple(checks), tuple(unchecked(listed)), signs)

    @property
    def status(self) -> Status:
        return verdict(self.checks)
