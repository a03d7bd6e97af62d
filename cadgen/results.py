"""What was found about a design, and its form as JSON."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

from cadgen.config.design import Design
from cadgen.layouts.checks import Status, verdict
from cadgen.layouts.plan import Plan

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


@dataclass(frozen=True)
class Results:
    """`status` is the worst of the checks: "pass", "warn" or "fail"."""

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


def results_of(design: Design, plan: Plan) -> Results:
    language, status = design.keys.drawing.language, verdict(plan.checks)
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
            remedies=tuple(remedy.text(language) for remedy in check.remedies),
        )
        for check in plan.checks
    )
    data = {
        "format": FORMAT,
        "kind": design.keys.kind,
        "status": status,
        **plan.summary,
        "checks": list(map(vars, checks)),
    }
    return Results(status, checks, json.dumps(data, indent=2, ensure_ascii=False, allow_nan=False) + "\n")
