"""`@frozen`, which stands for `@dataclass(frozen=True)` and takes a quarter of its time to declare a class.

A dataclass compiles six methods, and a build declares three hundred of them. Here only `__init__` is compiled. mypy,
and not the interpreter, refuses a write to a field, so the classes that users are handed stay plain dataclasses.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

_Class = TypeVar("_Class", bound=type)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: _Class) -> _Class:
    """
    >>> @frozen
    ... class Kerb:
    ...     radius: float
    ...     name: str = field(default="", compare=False)
    >>> Kerb(12, "N-E"), Kerb(12, "N-E") == Kerb(12), len({Kerb(12), Kerb(12), Kerb(15)})
    (Kerb(radius=12, name='N-E'), True, 2)
    """
    cls.__doc__ = cls.__doc__ or cls.__name__  # Or dataclass would make one from its signature, which is slow.
    made: Any = dataclass(eq=False, repr=False)(cls)
    key = _tuple_of([one.name for one in fields(made) if one.compare])
    hashed = _tuple_of([one.name for one in fields(made) if (one.compare if one.hash is None else one.hash)])
    made.__eq__ = lambda self, other: key(self) == key(other) if type(self) is type(other) else NotImplemented
    made.__hash__ = lambda self: hash(hashed(self))
    made.__repr__ = _shown
    return cls


def _tuple_of(names: list[str]) -> Callable[[object], tuple[object, ...]]:
    return attrgetter(*names) if len(names) > 1 else lambda value: tuple(getattr(value, name) for name in names)


def _shown(value: Any) -> str:
    own = (f"{one.name}={getattr(value, one.name)!r}" for one in fields(value) if one.repr)
    return f"{type(value).__qualname__}({', '.join(own)})"
