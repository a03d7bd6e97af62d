"""What was found about a design, and its form as JSON."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

from cadgen.checks.assessment import Assessment
from cadgen.checks.check import Status
from cadgen.checks.measures.intersection import MeasuredIntersection, is_stagger
from cadgen.checks.terms import unchecked_words
from cadgen.results.intersection import junction_summary
from cadgen.results.places import placed

FORMAT = 1


@dataclass(frozen=True)
class CheckResult:
    """One check, with the same names as in the JSON."""

    id: str
    subject: str
    status: Status
    required: float | None
    provided: float | None
    unit: str
    basis: str
    message: str
    remedies: tuple[str, ...]
    waiver: str | None = None
    source: str | None = None


@dataclass(frozen=True)
class Results:
    """`status` is the worst of the checks that are not waived: "pass", "warn" or "fail"."""

    status: Status
    checks: tuple[CheckResult, ...]
    _json: str = field(repr=False)

    def to_json(self) -> str:
        """The text of NAME.json."""
        return self._json

    def to_dict(self) -> dict[str, Any]:
        """The content of NAME.json."""
        data: dict[str, Any] = json.loads(self._json)
        return data


def _summary(assessment: Assessment) -> dict[str, Any]:
    """The kind's own part of the JSON."""
    if is_stagger(assessment.measured):
        from cadgen.results.stagger import stagger_summary

        return stagger_summary(assessment.measured)
    if isinstance(assessment.measured, MeasuredIntersection):
        return junction_summary(assessment.measured.junction)
    if assessment.measured.kind == "roundabout":
        from cadgen.results.roundabout import roundabout_summary

        return roundabout_summary(assessment.measured)
    from cadgen.results.interchange import interchange_summary

    return interchange_summary(assessment.measured)


def results_of(assessment: Assessment) -> Results:
    design, status = assessment.design, assessment.status
    language = design.keys.drawing.language
    checks = tuple(
        CheckResult(
            id=check.id,
            subject=check.subject,
            status=check.status,
            required=check.required,
            provided=check.provided,
            unit=check.unit,
            basis=check.basis,
            message=check.message.text(language),
            remedies=tuple(remedy.words.text(language) for remedy in check.remedies),
            waiver=check.waiver,
            source="; ".join(check.sources) or None,
        )
        for check in assessment.checks
    )
    summary = _summary(assessment)
    if assessment.signs:
        from cadgen.results.signs import signs_summary

        summary["signs"] = signs_summary(assessment.signs, language)
    data = {
        "format": FORMAT,
        "kind": design.keys.kind,
        "status": status,
        **placed(summary, assessment.measured.origin),
        "checks": list(map(vars, checks)),
        "not_checked": [
            {"id": rule.id, "reason": unchecked_words(rule).text(language)} for rule in assessment.unchecked
        ],
    }
    return Results(status, checks, json.dumps(data, indent=2, ensure_ascii=False, allow_nan=False) + "\n")
