"""The files that hold a whole library: one PDF, and one DXF of blocks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from cadgen.library import work
from cadgen.library.records import Entry, digest, digests_of, read_entry
from cadgen.library.work import Job
from cadgen.library.writing import remove_recorded, write_files

if TYPE_CHECKING:
    from cadgen.output.blocks import Block

BOUND = {"pdf": "library.pdf", "blocks": "library.dxf"}
BOUND_STEM = "library"


@dataclass
class Bound:
    """`files` are those that are up to date. `left_out` says why a design has no block, by its stem."""

    files: list[str] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)
    troubles: list[str] = field(default_factory=list)


def bind(folder: Path, drawn: Sequence[tuple[Job, Entry]], kinds: Sequence[str], processes: int) -> Bound:
    """Bring the files that hold the whole library up to date, each apart from the other."""
    wanted = digest(repr([kinds, [(entry.stem, entry.fingerprint) for _, entry in drawn]]).encode())
    before = read_entry(folder, BOUND_STEM)
    if before and before.fingerprint == wanted and before.is_whole(folder):
        return Bound(list(before.files))
    bound, files = Bound(), {}
    if "pdf" in kinds:
        try:
            files[BOUND["pdf"]] = _bound_pdf(folder, drawn)
        except OSError as error:
            bound.troubles.append(f"cannot read {error.filename} for {BOUND['pdf']}: {error.strerror}.")
    if "blocks" in kinds:
        from cadgen.output.blocks import blocks_dxf

        blocks = _blocks([job for job, _ in drawn], processes, bound.left_out)
        if first := next(blocks, None):
            files[BOUND["blocks"]] = blocks_dxf(chain([first], blocks))
    for name, content in files.items():
        troubles = write_files(folder, {name: content})
        bound.files += [] if troubles else [name]
        bound.troubles += troubles
    bound.troubles += remove_recorded(folder, BOUND_STEM, kept=files)
    if not bound.troubles:
        entry = Entry("", BOUND_STEM, "" if bound.left_out else wanted, "", files=digests_of(files))
        bound.troubles = write_files(folder, entry.record())
    return bound


def _blocks(jobs: Sequence[Job], processes: int, left_out: dict[str, str]) -> Iterator[Block]:
    """One at a time, to spare memory. The reason for each that fails goes into `left_out`."""
    for job, block in zip(jobs, work.shared_out(work.block_of, jobs, min(processes, len(jobs))), strict=True):
        if isinstance(block, str):
            left_out[job.variant.stem] = block
        else:
            yield block


def _bound_pdf(folder: Path, drawn: Iterable[tuple[Job, Entry]]) -> bytes:
    from cadgen.output.pdf.document import bound_pdf, pages_of
    from cadgen.output.pens import Pens

    return bound_pdf(
        (entry.number, pages_of((folder / f"{entry.stem}.pdf").read_bytes(), Pens.of(job.design()).font))
        for job, entry in drawn
    )
