"""How a design of several junctions names the sheets, points and checks of one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from cadgen.checks.check import Check
from cadgen.views.callouts import KeyPoint
from cadgen.words import Phrase, say


def title_at(name: str, subject: Phrase) -> Phrase:
    """A junction that stands alone has no name."""
    return say("Junction {name}: {subject}", name=name, subject=subject) if name else subject


def points_at(name: str, points: Iterable[KeyPoint]) -> Iterator[KeyPoint]:
    return (replace(point, name=f"{name}-{point.name}") for point in points)


def checks_at(name: str, checks: Sequence[Check]) -> tuple[Check, ...]:
    """Those about the parts of one junction, with the subjects that they would have if it stood alone."""
    own = (check for check in checks if check.subject.startswith(f"{name} "))
    return tuple(replace(check, subject=check.subject.removeprefix(f"{name} ")) for check in own)
