"""How a rule is declared, and how its findings become checks."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby, product
from types import ModuleType
from typing import Any, Generic, Protocol, TypeVar

from cadgen.checks.check import Check, Remedy, Status
from cadgen.frozen import frozen
from cadgen.standards import Citations, Standard, cite, weakest
from cadgen.words import Phrase


class Case(Protocol):
    """A measured thing that rules judge: a junction, an interchange, a road, an alignment or the site."""

    @property
    def name(self) -> str: ...

    @property
    def standard(self) -> Standard: ...


Judged = TypeVar("Judged", bound=Case)
Part = TypeVar("Part")


@frozen
class Finding:
    """What a rule found at one place. `cites` picks among the rule's values; with none, it rests on them all."""

    subject: str
    status: Status
    required: float | None
    provided: float | None
    message: Phrase
    working: Sequence[Phrase] = ()
    remedies: Iterable[Remedy] = ()
    """Read only if it does not pass, so a generator costs nothing until then."""
    cites: Citations = ()
    title: Phrase | None = None
    """Where the rule's own would mislead."""


@frozen
class Rule(Generic[Judged]):
    """See `rule`."""

    id: str
    title: Phrase
    unit: str
    protects: str
    method: str
    values: tuple[str, ...]
    basis: str
    each: Callable[[Judged], Iterable[Any]]
    judge: Callable[[Judged, Any], Iterable[Finding]]
    lacks: Callable[[Judged], Phrase | None] | None

    def check(self, finding: Finding, standard: Standard) -> Check:
        cites = finding.cites or cite(*self.values)
        assert {name for name, _ in cites} <= set(self.values), f"{self.id} cites a value that it does not declare"
        return Check(
            id=self.id,
            title=finding.title or self.title,
            subject=finding.subject,
            status=finding.status,
            required=finding.required,
            provided=finding.provided,
            unit=self.unit,
            basis=weakest(*(standard.basis(*value) for value in cites)) if cites else self.basis,
            message=finding.message,
            working=tuple(finding.working),
            remedies=() if finding.status == "pass" else tuple(finding.remedies),
            sources=tuple(dict.fromkeys(filter(None, (standard.source(*value) for value in cites)))),
        )


def rule(
    id_: str,
    title: Phrase,
    *,
    unit: str,
    protects: str,
    method: str,
    each: Callable[[Judged], Iterable[Part]],
    values: tuple[str, ...] = (),
    basis: str = "unconfirmed",
    lacks: Callable[[Judged], Phrase | None] | None = None,
) -> Callable[[Callable[[Judged, Part], Iterable[Finding]]], Rule[Judged]]:
    """Declare a function as a rule. It is called for each of the parts that `each` picks out, and yields findings.

    `protects` says against what, and `method` how it is measured. `values` names the design values that set its
    limits; a rule that has none states its `basis`. `lacks` gives the reason, if the input that it needs is missing.
    """
    return lambda judge: Rule(id_, title, unit, protects, method, values, basis, each, judge, lacks)


def rules_in(*modules: ModuleType) -> tuple[Rule[Any], ...]:
    """In the order in which they are written, which is that of their checks."""
    return tuple(item for module in modules for item in vars(module).values() if isinstance(item, Rule))


def apply(rules: Iterable[Rule[Judged]], case: Judged) -> Iterator[Check]:
    """Neighbouring rules about the same parts take each part in turn, so that its checks stand together."""
    for each, group in groupby(rules, key=lambda rule: rule.each):
        for part, rule in product(each(case), group):
            yield from (rule.check(finding, case.standard) for finding in rule.judge(case, part))
