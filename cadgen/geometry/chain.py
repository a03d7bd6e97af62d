"""Paths that meet end to end, made into as few as possible."""

from __future__ import annotations

from collections.abc import Iterable

from cadgen.geometry.path import Path

_MEETS = 1e-3


def chained(paths: Iterable[Path]) -> list[Path]:
    done: list[Path] = []
    for path in paths:
        while met := next(((other, joined) for other in done if (joined := _joined(other, path))), None):
            done.remove(met[0])
            path = met[1]
        done.append(path)
    return done


def _joined(one: Path, other: Path) -> Path | None:
    for end, start in (
        (one.last, other.first),
        (one.last, other.last),
        (one.first, other.first),
        (one.first, other.last),
    ):
        if abs(end - start) < _MEETS:
            return Path.of(
                one if end == one.last else one.reversed(), other if start == other.first else other.reversed()
            )
    return None
