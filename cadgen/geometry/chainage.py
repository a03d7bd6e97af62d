"""Chainage as written, which station equations break, against the unbroken chainage of a path."""

from __future__ import annotations

Equations = tuple[tuple[float, float], ...]
"""Each pairs an unbroken chainage with the chainage that is written from there on."""

_SAME = 1e-6
"""Metres within which two chainages are one place."""


def written(chainage: float, equations: Equations) -> float:
    at, ahead = max((pair for pair in equations if pair[0] <= chainage + _SAME), default=(0.0, 0.0))
    return chainage - at + ahead


def label(value: float, letters: str = "", digits: int = 0) -> str:
    """A chainage in kilometres and metres, after its `letters` or a K.

    >>> label(1099.9996, "", 3), label(-20, "ZK")
    ('K1+100.000', '-ZK0+020')
    """
    value = round(value, digits)
    kilometres, metres = divmod(abs(value), 1000)
    sign, width = "-" if value < 0 else "", 3 + digits + bool(digits)
    return f"{sign}{letters or 'K'}{kilometres:.0f}+{metres:0{width}.{digits}f}"


def place_of(value: float, equations: Equations) -> float | None:
    """The unbroken chainage of a written one; None in the gap of an equation, or in its overlap.

    >>> place_of(5400, ((900, 5350),)), place_of(2000, ((900, 5350),))
    (950, None)
    """
    found = (value - ahead + at for at, ahead in ((0, 0), *equations))
    places = [place for place in found if abs(written(place, equations) - value) < _SAME]
    return places[0] if places and max(places) - min(places) < _SAME else None
