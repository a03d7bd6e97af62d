"""The rule about waivers themselves."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.checks.check import Check, Remedy
from cadgen.checks.rule import Finding, rule
from cadgen.config.keys.common import WaiverKeys
from cadgen.frozen import frozen
from cadgen.standards import Standard
from cadgen.words import say


@frozen
class Waived:
    """A design's checks, and those of its waivers that fit none of them."""

    checks: Sequence[Check]
    unused: Sequence[WaiverKeys]
    standard: Standard
    name: str = ""


def _unused(case: Waived) -> Sequence[WaiverKeys]:
    return case.unused


@rule(
    "waiver.unused",
    say("Waiver not used"),
    unit="",
    protects="A waiver that is mistyped, or that outlives its finding and would hide a new one.",
    method="Each waiver must match a check that warns or fails. One that does not, warns.",
    basis="user",
    each=_unused,
)
def unused(case: Waived, waiver: WaiverKeys) -> Iterator[Finding]:
    remedies = [Remedy(say("Remove the waiver."))]
    if places := [c.subject for c in case.checks if c.id == waiver.rule and c.status != "pass" and c.waiver is None]:
        remedies.append(Remedy(say("Or set its at to one of: {places}.", places=", ".join(places))))
    yield Finding(
        subject=f"{waiver.rule} {waiver.at or ''}".strip(),
        status="warn",
        required=None,
        provided=None,
        message=say("The waiver of {rule} matches nothing that warns or fails.", rule=waiver.rule),
        remedies=remedies,
    )
