"""A process that imports a slow library while this one gets on, and then makes the few calls that need it."""

from __future__ import annotations

import gc
import os
import pickle
import signal
import socket
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any, NoReturn


class Standby:
    """Each call brings a line of its own, so any process that is forked later may call too."""

    def __init__(self, module: str) -> None:
        self._door, theirs = socket.socketpair()
        with theirs:
            self._child = os.fork()
            if not self._child:
                self._door.close()
                _serve(theirs, module)

    def call(self, function: Callable[..., Any], *arguments: object) -> Any:
        """Where that process fails, this one makes the call, and so raises any error."""
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            line, theirs = socket.socketpair()
            with line, line.makefile("rb") as answer:
                with theirs:
                    socket.send_fds(self._door, [b"?"], [theirs.fileno()])
                line.sendall(pickle.dumps((function, arguments), pickle.HIGHEST_PROTOCOL))
                return pickle.load(answer)
        return function(*arguments)

    def close(self) -> None:
        self._door.close()
        os.kill(self._child, signal.SIGKILL)
        os.waitpid(self._child, 0)


def _serve(door: socket.socket, module: str) -> NoReturn:
    try:
        gc.freeze()  # What it was forked with is never garbage here.
        import_module(module)
        while lines := socket.recv_fds(door, 1, 1)[1]:
            with socket.socket(fileno=lines[0]) as line, line.makefile("rb") as question, suppress(Exception):
                function, arguments = pickle.load(question)
                line.sendall(pickle.dumps(function(*arguments), pickle.HIGHEST_PROTOCOL))
    finally:
        os._exit(0)
