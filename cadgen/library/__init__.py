"""A standard-drawing library: every combination of a sweep, built once, with an index."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from cadgen import pipeline
from cadgen.config.design import Design
from cadgen.errors import Fault, InputError, OutputError
from cadgen.library import names, work
from cadgen.library.binding import BOUND, BOUND_STEM, bind
from cadgen.library.records import Entry, Unwritten, are_whole, digest, read_entry, recorded_stems
from cadgen.library.sweep import Sweep, read_sweep
from cadgen.library.work import Job
from cadgen.library.writing import remove_drawing, write_files
from cadgen.output.files import STAGING

_MOST_TROUBLES = 20


def library_formats(typed: Iterable[str]) -> set[str]:
    """Every drawing has its own DXF, so asking for "dxf" means the one of blocks."""
    return {
        "blocks" if name == "dxf" else name for name in pipeline.chosen_formats(typed, (*pipeline.FORMATS, "blocks"))
    }


def build_library(
    path: Path, folder: Path, formats: Collection[str], processes: int | None, advance: Callable[[int, int], None]
) -> tuple[list[Entry], int]:
    """Every drawing's entry, and how many had to be built.

    If a file is locked, all else is finished and indexed, and then OutputError names each such file.
    """
    sweep, processes = read_sweep(path), processes or work.cores()
    jobs = [Job(sweep.base, variant, folder, frozenset(formats) - {"blocks"}) for variant in sweep.variants]
    first = _first_design(sweep, jobs)
    language = first.keys.drawing.language if first else "en"
    _check_spared(sweep, first, folder, formats)
    for left_over in folder.glob(f"{STAGING}*"):
        shutil.rmtree(left_over, ignore_errors=True)
    advance(0, len(jobs))
    settled: dict[str, tuple[Job, Entry]] = {}
    built, troubles = 0, list[str]()
    for job, entry, is_new in _brought_up_to_date(folder, jobs, processes, troubles):
        if isinstance(entry, Unwritten):  # What is on the disk is not this design's, so nothing may lead to it.
            troubles.append(f"{entry.number}: {entry.reason}")
            entry = Entry(entry.number, entry.stem, "", "impossible", entry.reason)
        settled[job.variant.stem] = _named(job, entry.stem), entry
        built += is_new
        advance(len(settled), len(jobs))

    done = [settled[variant.stem] for variant in sweep.variants]
    drawn = [(job, entry) for job, entry in done if entry.files]
    bound = bind(folder, drawn, [kind for kind in BOUND if kind in formats and drawn], processes)
    entries = [_noted(entry, bound.left_out.get(entry.stem)) for _, entry in done]
    troubles += bound.troubles + _write_index(folder, sweep, entries, bound.files, language)
    if troubles:
        more = [f"and {len(troubles) - _MOST_TROUBLES} more"] if len(troubles) > _MOST_TROUBLES else []
        ending = f"The rest of the library in {folder} is up to date. Run again to finish it."
        raise OutputError("\n".join([*troubles[:_MOST_TROUBLES], *more, ending]))
    return entries, built


def _write_index(
    folder: Path, sweep: Sweep, entries: Sequence[Entry], bound: Sequence[str], language: str
) -> list[str]:
    """The table may be open in a spreadsheet, which is not to hold back the page."""
    from cadgen.library.index import index_files

    troubles = []
    for name, content in index_files(sweep, entries, bound, language).items():
        if not are_whole(folder, {name: digest(content)}):
            troubles += write_files(folder, {name: content})
    return troubles


def _named(job: Job, stem: str) -> Job:
    return replace(job, variant=replace(job.variant, stem=stem))


def _noted(entry: Entry, why_no_block: str | None) -> Entry:
    note = why_no_block and f"not in {BOUND['blocks']}: {why_no_block}"
    return replace(entry, reason="; ".join(filter(None, (entry.reason, note))))


def _brought_up_to_date(
    folder: Path, jobs: Sequence[Job], processes: int, troubles: list[str]
) -> Iterator[tuple[Job, Entry, bool]]:
    """Each job, its entry, and whether it had to be built. One whose name may clash waits for the other design.

    Drawings that have left the sweep are removed. What cannot be is added to `troubles`.
    """
    stems = {names.folded(job.variant.stem) for job in jobs}
    turns = {job.variant.stem: names.generation(job.variant.stem, stems) for job in jobs}
    spares = {}
    for stem in sorted(stem for stem, turn in turns.items() if turn):
        spares[stem] = names.stepped_aside(stem, stems)
        stems.add(names.folded(spares[stem]))
    for stem in sorted(set(recorded_stems(folder)) - {BOUND_STEM, *turns, *spares.values()}):
        troubles += remove_drawing(folder, stem)
    files: dict[str, Collection[str]] = {}
    for turn in sorted(set(turns.values())):
        needed = []
        for job in (job for job in jobs if turns[job.variant.stem] == turn):
            stem = used = job.variant.stem
            if turn:
                is_taken = names.clashes(stem, job.formats, files[names.parent_of(stem)])
                used, unused = (spares[stem], stem) if is_taken else (stem, spares[stem])
                troubles += remove_drawing(folder, unused)
            own, entry = _named(job, used), read_entry(folder, used)
            if entry and entry.fingerprint == own.fingerprint() and entry.is_whole(folder):
                files[names.folded(stem)] = entry.files
                yield job, entry, False
            else:
                needed.append((job, own))
        entries = work.shared_out(work.build_one, (own for _, own in needed), min(processes, len(needed)))
        for (job, _), entry in zip(needed, entries, strict=True):
            files[names.folded(job.variant.stem)] = entry.files
            yield job, entry, True


def _first_design(sweep: Sweep, jobs: Sequence[Job]) -> Design | None:
    """The first that is valid. If every one is refused, the fault is in the file and not in a combination."""
    refusals = []
    for job in jobs:
        try:
            return job.design()
        except InputError as error:
            refusals.append(error.faults)
        except Exception:  # The index will tell of it.
            continue
    if len(refusals) < len(jobs):
        return None
    raise sweep.base.error(refusals[0])


def _check_spared(sweep: Sweep, design: Design | None, folder: Path, formats: Collection[str]) -> None:
    """The library's own files are not to replace what it is read from. Each design checks its own as it is built."""
    if (table := folder / "index.csv").exists() and table.samefile(sweep.file):
        problem = "the library's index would overwrite this file; rename it, or build into another folder"
        raise InputError(Fault(problem, file=str(sweep.file)))
    if design:
        design.check_spared(folder, [table.name, *(BOUND[kind] for kind in BOUND if kind in formats)])
