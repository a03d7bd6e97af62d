"""A standard-drawing library: every combination of a sweep, built once, with an index."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from cadgen import pipeline
from cadgen.errors import InputError
from cadgen.library import names, work
from cadgen.library.binding import BOUND, bind
from cadgen.library.records import Entry, digest, read_entry, remove_drawing, remove_others
from cadgen.library.sweep import Sweep, read_sweep
from cadgen.library.work import Job
from cadgen.output.files import STAGING, replace_files


def library_formats(typed: Iterable[str]) -> set[str]:
    """Every drawing has its own DXF, so asking for "dxf" means the one of blocks."""
    return {
        "blocks" if name == "dxf" else name for name in pipeline.chosen_formats(typed, (*pipeline.FORMATS, "blocks"))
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
    advance(0, len(jobs))
    settled: dict[str, tuple[Job, Entry]] = {}
    built = 0
    for job, entry, is_new in _brought_up_to_date(folder, jobs, processes):
        settled[job.variant.stem] = _named(job, entry.stem), entry
        built += is_new
        advance(len(settled), len(jobs))

    from cadgen.library.index import index_files

    done = [settled[variant.stem] for variant in sweep.variants]
    drawn = [(job, entry) for job, entry in done if entry.files]
    bound, left_out = bind(folder, drawn, [kind for kind in BOUND if kind in formats and drawn], processes)
    ordered = [_noted(entry, left_out.get(entry.stem)) for _, entry in done]
    index = index_files(sweep, ordered, bound, language)
    if not Entry("", "", "", "", files={name: digest(content) for name, content in index.items()}).is_whole(folder):
        replace_files(folder, index)
    return ordered, built


def _named(job: Job, stem: str) -> Job:
    return replace(job, variant=replace(job.variant, stem=stem))


def _noted(entry: Entry, why_no_block: str | None) -> Entry:
    note = why_no_block and f"not in {BOUND['blocks']}: {why_no_block}"
    return replace(entry, reason="; ".join(filter(None, (entry.reason, note))))


def _brought_up_to_date(folder: Path, jobs: Sequence[Job], processes: int) -> Iterator[tuple[Job, Entry, bool]]:
    """Each job, its entry, and whether it had to be built. One whose name may clash waits for the other design."""
    stems = {names.folded(job.variant.stem) for job in jobs}
    turns = {job.variant.stem: names.generation(job.variant.stem, stems) for job in jobs}
    spares = {}
    for stem in sorted(stem for stem, turn in turns.items() if turn):
        spares[stem] = names.stepped_aside(stem, stems)
        stems.add(names.folded(spares[stem]))
    remove_others(folder, {"library", *turns, *spares.values()})
    files: dict[str, Collection[str]] = {}
    for turn in sorted(set(turns.values())):
        needed = []
        for job in (job for job in jobs if turns[job.variant.stem] == turn):
            own = _clear_of(job, files[names.parent_of(job.variant.stem)], spares[job.variant.stem]) if turn else job
            entry = read_entry(folder, own.variant.stem)
            if entry and entry.fingerprint == own.fingerprint() and entry.is_whole(folder):
                files[names.folded(job.variant.stem)] = entry.files
                yield job, entry, False
            else:
                needed.append((job, own))
        entries = work.shared_out(work.build_one, (own for _, own in needed), min(processes, len(needed)))
        for (job, _), entry in zip(needed, entries, strict=True):
            files[names.folded(job.variant.stem)] = entry.files
            yield job, entry, True


def _clear_of(job: Job, files: Collection[str], spare: str) -> Job:
    """The job under its own name, or under the spare one if it would write one of `files`."""
    stem = job.variant.stem
    used, unused = (spare, stem) if names.clashes(stem, job.formats, files) else (stem, spare)
    remove_drawing(job.folder, unused)
    return _named(job, used)


def _language(sweep: Sweep, jobs: Sequence[Job]) -> str:
    """That of the first valid design. If there is none, the fault is in the file and not in a combination."""
    refusals = []
    for job in jobs:
        try:
            return job.design().keys.drawing.language
        except InputError as error:
            refusals.append(error.faults)
        except Exception:  # The index will tell of it.
            continue
    if len(refusals) < len(jobs):
        return "en"
    raise sweep.base.error(refusals[0])
