"""What a build comes to, as plain text that passes from the worker to the page."""

from __future__ import annotations

from cadgen.frozen import frozen


@frozen
class Picture:
    """A sheet. Its size is in millimetres."""

    title: str
    width: float
    height: float
    svg: bytes


@frozen
class Verdict:
    """`unchecked` pairs rules with why they were not checked; `never` is what no design is checked for."""

    status: str
    tally: str
    checks: list[dict[str, object]]
    unchecked: list[list[str]]
    never: list[str]


@frozen
class Drawn:
    """`font` is a style sheet with any Chinese characters that the system lacks."""

    language: str
    sheets: list[Picture]
    verdict: Verdict
    font: str = ""


@frozen
class Failure:
    """Each fault is a place and a message. `trace` is given when the fault is cadgen's own."""

    faults: list[tuple[str, str]]
    language: str = "en"
    trace: str = ""
    font: str = ""


Outcome = Drawn | Failure
