"""Work that is shared between cores. Its results, and its errors, are those that one core would give."""

from __future__ import annotations

import gc
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from importlib import import_module
from typing import TypeVar, cast

from cadgen.cores.standby import Standby

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_CORES = 4
_MOST_TICKETS = 256
"""A ticket is one byte, so that each is read whole. It stands for every item with that remainder."""
_CORES = ContextVar("cores", default=1)
_WANTED: ContextVar[Sequence[str]] = ContextVar("wanted", default=())
_STANDBY: list[Standby] = []
"""One at most, until `all_cores` ends."""


@contextmanager
def all_cores(*wanted_later: str) -> Iterator[None]:
    """Within this, `across_cores` forks. That is only safe on Linux, and in a program that is cadgen's own.

    The modules that are `wanted_later` are imported when another core first has work to do.
    """
    cores = min(len(os.sched_getaffinity(0)), _MOST_CORES) if sys.platform == "linux" else 1
    tokens = _CORES.set(cores), _WANTED.set(wanted_later)
    try:
        yield
    finally:
        _CORES.reset(tokens[0])
        _WANTED.reset(tokens[1])
        while _STANDBY:
            _STANDBY.pop().close()


def _spare_cores() -> int:
    return _CORES.get() - 1 if threading.active_count() == 1 else 0


def stand_by(module: str) -> None:
    """Have another core import a module now, for the functions that are called `on_standby`."""
    if _spare_cores() and not _STANDBY and module not in sys.modules:
        with suppress(OSError):  # There is no room for another process.
            _STANDBY.append(Standby(module))


def on_standby(function: Callable[..., Result], *arguments: object) -> Result:
    """Its result, from the process that stands by if there is one. The call must change nothing, and must pickle."""
    return cast(Result, _STANDBY[0].call(function, *arguments)) if _STANDBY else function(*arguments)


def across_cores(task: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """The result of a task for each item. The task must change nothing, and its results must pickle.

    While the other processes make a start, this one imports the modules that are wanted later. What the others leave
    undone, it does again itself.

    >>> with all_cores():
    ...     across_cores(abs, [-1, 2, -3])
    [1, 2, 3]
    """
    modules = [name for name in _WANTED.get() if name not in sys.modules]
    helpers = min(_spare_cores(), len(items) - (not modules))
    done: dict[int, Result] = {}
    if helpers > 0:
        token = _CORES.set(1)
        try:
            with suppress(OSError):  # There is no room for another process.
                done = _with_helpers(task, items, helpers, modules)
        finally:
            _CORES.reset(token)
    return [done[index] if index in done else task(item) for index, item in enumerate(items)]


def _with_helpers(
    task: Callable[[Item], Result], items: Sequence[Item], helpers: int, modules: Sequence[str]
) -> dict[int, Result]:
    tickets, issued = os.pipe()
    os.write(issued, bytes(range(min(len(items), _MOST_TICKETS))))
    os.close(issued)

    def work() -> dict[int, Result]:
        done = {}
        with suppress(Exception):  # It is raised again when the items are taken in order.
            while ticket := os.read(tickets, 1):
                for index in range(ticket[0], len(items), _MOST_TICKETS):
                    done[index] = task(items[index])
        return done

    children: dict[int, int] = {}
    try:
        gc.freeze()  # A collection would touch, and so copy, every page that the processes share.
        children.update(_forked(work) for _ in range(helpers))
        for name in modules:
            import_module(name)
        done = work()
        for answer in children.values():
            with open(answer, "rb", closefd=False) as stream, suppress(EOFError, pickle.UnpicklingError):
                done |= pickle.load(stream)
        return done
    finally:
        gc.unfreeze()
        os.close(tickets)
        for child, answer in children.items():
            os.close(answer)
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)


def _forked(work: Callable[[], object]) -> tuple[int, int]:
    """A child's id, and the pipe on which it answers."""
    answer, reply = os.pipe()
    if child := os.fork():
        os.close(reply)
        return child, answer
    try:
        os.close(answer)
        with open(reply, "wb") as stream:
            stream.write(pickle.dumps(work(), pickle.HIGHEST_PROTOCOL))
    finally:
        os._exit(0)
