"""The work on one drawing, and the processes that share it out."""

from __future__ import annotations

import atexit
import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from cadgen import pipeline
from cadgen.checks.check import Check
from cadgen.config.design import Design
from cadgen.config.source import Source
from cadgen.errors import CadgenError, InputError, OutputError, own_fault
from cadgen.frozen import frozen
from cadgen.library.records import Entry, Unwritten, digest, digests_of, fingerprint
from cadgen.library.sweep import Variant, source_of
from cadgen.library.writing import remove_recorded, write_files
from cadgen.words import Phrase, say

if TYPE_CHECKING:
    from cadgen.output.blocks import Block

Result = TypeVar("Result")
_QUEUED = 8
"""Jobs for each process."""
_MOST_PROCESSES = 60
"""Windows can wait on no more."""


@frozen
class Job:
    base: Source
    variant: Variant
    folder: Path
    formats: frozenset[str]

    def design(self) -> Design:
        return replace(pipeline.validate(source_of(self.base, self.variant)), name=self.variant.stem)

    def fingerprint(self) -> str:
        try:
            return fingerprint(source_of(self.base, self.variant), self.formats)
        except Exception as error:
            return digest(reason_of(error).encode(errors="replace"))


def reason_of(error: Exception) -> str:
    if isinstance(error, InputError):
        return " | ".join(fault.message for fault in error.faults)
    if isinstance(error, CadgenError):
        return str(error)
    return own_fault(error)


def _finding(check: Check) -> Phrase:
    return check.title if check.waiver is None else say("{status}, waived", status=check.title)


def build_one(job: Job) -> Entry:
    """Write one drawing's files, and last of all its record."""
    entry, files = Entry(job.variant.number, job.variant.stem, job.fingerprint(), "impossible"), dict[str, bytes]()
    try:
        entry, files = _drawn(job, entry)
    except InputError as error:
        entry = replace(entry, reason=reason_of(error))
    except Exception as error:  # It stops no other design. With no fingerprint, the next run tries it again.
        entry = replace(entry, reason=reason_of(error), fingerprint="")
    # The old record stands until the old files have gone, so that a run that is killed leaves none untraced.
    troubles = (
        write_files(job.folder, files)
        or remove_recorded(job.folder, entry.stem, kept=files)
        or write_files(job.folder, entry.record())
    )
    return Unwritten(**vars(replace(entry, reason=" ".join(troubles)))) if troubles else entry


def _drawn(job: Job, entry: Entry) -> tuple[Entry, dict[str, bytes]]:
    from cadgen.output.thumbnail import thumbnail

    design = job.design()
    assessment = pipeline.assess(design)
    rendering = pipeline.render(assessment, job.formats)
    picture, language = f"{design.name}.thumb.svg", design.keys.drawing.language
    files = rendering.files | {picture: thumbnail(rendering.sheets[0], rendering.pens).encode()}
    design.check_spared(job.folder, files)
    reasons = dict.fromkeys(_finding(check).text(language) for check in assessment.checks if check.status != "pass")
    judged = replace(entry, status=assessment.status, reason="; ".join(reasons))
    return replace(judged, thumbnail=picture, files=digests_of(files)), files


def block_of(job: Job) -> Block | str:
    """Or the reason why it has none."""
    try:
        return _block(job)
    except Exception as error:
        return reason_of(error)


def _block(job: Job) -> Block:
    from cadgen.drawing.paint import lay_paint
    from cadgen.drawing.sheets import draw_sheets
    from cadgen.output.blocks import Block
    from cadgen.output.pens import Pens

    design = job.design()
    plan = pipeline.plan_of(pipeline.assess(design))
    general = replace(plan, views=plan.views[:1], origin=-plan.centre)
    sheets = draw_sheets(
        general, lay_paint(plan.markings, design.standard), design.keys.drawing, design.surroundings.template
    )
    return Block(design.name, sheets[0], Pens.of(design))


def cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, _MOST_PROCESSES)


def shared_out(work: Callable[[Job], Result], jobs: Iterable[Job], processes: int) -> Iterator[Result]:
    """Results in the order of the jobs. Only a few are queued at a time, so memory does not grow with their number."""
    if processes <= 1:
        yield from map(work, jobs)
        return
    # Spawned on every system, as they must be on Windows, so that there is one behaviour to test.
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _start_worker, (gc.get_threshold()[0],))
    waiting: deque[Future[Result]] = deque()
    try:
        for job in jobs:
            waiting.append(pool.submit(work, job))
            if len(waiting) >= _QUEUED * processes:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    except BrokenProcessPool:
        raise OutputError("a worker was killed, perhaps for lack of memory; run again, with fewer --jobs") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(collect_after: int) -> None:
    gc.set_threshold(collect_after)
    atexit.register(gc.freeze)  # Spares a last collection of everything on the way out.
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to report.

    def die_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=die_with_parent, daemon=True).start()
