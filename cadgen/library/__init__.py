"""A standard-drawing library: every combination of a sweep, built once, with an index."""

from __future__ import annotations

import io
import shutil
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path

from cadgen import pipeline
from cadgen.errors import InputError
from cadgen.library import work
from cadgen.library.records import Entry, digest, read_entry, remove_others
from cadgen.library.sweep import Sweep, read_sweep
from cadgen.library.work import Job
from cadgen.output.files import STAGING, replace_files

_BOUND = {"pdf": "library.pdf", "blocks": "library.dxf"}


def library_formats(names: Iterable[str]) -> set[str]:
    """Every drawing has its own DXF, so asking for "dxf" means the one of blocks."""
    return {
        "blocks" if name == "dxf" else name for name in pipeline.chosen_formats(names, (*pipeline.FORMATS, "blocks"))
    }


def build_library(
    path: Path, folder: Path, formats: Collection[str], processes: int | None, advance: Callable[[int, int], None]
) -> tuple[list[Entry], int]:
    """Every drawing's entry, and how many had to be built."""
    sweep, processes = read_sweep(path), processes or work.cores()
    jobs = [Job(sweep.base, variant, folder, frozenset(formats) - {"blocks"}) for variant in sweep.variants]
    language = _language(sweep, jobs)
    for left_over in folder.glob(f"{STAGING}*"):
        shutil.rmtree(left_over, ignore_errors=True)
    entries = {}
    for job in jobs:
        entry = read_entry(folder, job.variant.stem)
        if entry and entry.fingerprint == job.fingerprint() and entry.is_whole(folder):
            entries[entry.stem] = entry
    needed = [job for job in jobs if job.variant.stem not in entries]
    remove_others(folder, {"library", *(variant.stem for variant in sweep.variants)})
    advance(len(entries), len(jobs))
    for entry in work.shared_out(work.build_one, needed, min(processes, len(needed))):
        entries[entry.stem] = entry
        advance(len(entries), len(jobs))

    from cadgen.library.index import index_files

    ordered = [entries[variant.stem] for variant in sweep.variants]
    drawn = [(job, entry) for job, entry in zip(jobs, ordered, strict=True) if entry.files]
    bound = _bind(folder, drawn, [kind for kind in _BOUND if kind in formats and drawn], processes)
    index = index_files(sweep, ordered, bound, language)
    if not Entry("", "", "", "", files={name: digest(content) for name, content in index.items()}).is_whole(folder):
        replace_files(folder, index)
    return ordered, len(needed)


def _language(sweep: Sweep, jobs: Sequence[Job]) -> str:
    """That of the first valid design. If there is none, the fault is in the file and not in a combination."""
    first = None
    for job in jobs:
        try:
            return job.design().keys.drawing.language
        except InputError as error:
            first = first or error
    assert first is not None
    raise sweep.base.error(first.faults)


def _bind(folder: Path, drawn: Sequence[tuple[Job, Entry]], kinds: Sequence[str], processes: int) -> list[str]:
    """Bring the files that hold the whole library up to date, and give their names."""
    wanted, before = (
        digest(repr([kinds, [entry.fingerprint for _, entry in drawn]]).encode()),
        read_entry(folder, "library"),
    )
    if before and before.fingerprint == wanted and before.is_whole(folder):
        return list(before.files)
    files = {}
    if "pdf" in kinds:
        files[_BOUND["pdf"]] = _bound_pdf(folder, [entry for _, entry in drawn])
    if "blocks" in kinds:
        from cadgen.output.blocks import blocks_dxf

        files[_BOUND["blocks"]] = blocks_dxf(
            work.shared_out(work.block_of, (job for job, _ in drawn), min(processes, len(drawn)))
        )
    entry = Entry("", "library", wanted, "", files={name: digest(content) for name, content in files.items()})
    replace_files(folder, files | entry.record(), set(before.files if before else ()) - set(files))
    return list(files)


def _bound_pdf(folder: Path, entries: Iterable[Entry]) -> bytes:
    from pypdf import PdfWriter

    writer, stream = PdfWriter(), io.BytesIO()
    for entry in entries:
        writer.append(io.BytesIO((folder / f"{entry.stem}.pdf").read_bytes()), outline_item=entry.number)
    writer.write(stream)
    return stream.getvalue()
