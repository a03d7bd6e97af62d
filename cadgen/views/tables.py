"""Tables and figures that both kinds of plan print."""

from __future__ import annotations

import math
from collections.abc import Sequence

from cadgen.frozen import frozen
from cadgen.geometry.element import Element
from cadgen.views.callouts import KeyPoint
from cadgen.words import Words, say


@frozen
class Table:
    title: Words
    header: tuple[Words, ...]
    rows: tuple[tuple[Words, ...], ...]

    def split(self, column: int) -> tuple[Table, Table]:
        """The columns before one, and the rest, which repeat the first."""
        rest = tuple((row[0], *row[column:]) for row in (self.header, *self.rows))
        first = Table(self.title, self.header[:column], tuple(row[:column] for row in self.rows))
        return first, Table(self.title, rest[0], rest[1:])


def degrees_minutes(angle: float) -> str:
    """An angle to the second, without the parts that are zero.

    >>> degrees_minutes(72.5), degrees_minutes(70), degrees_minutes(15.0522)
    ("72°30'", '70°', '15°03\\'08"')
    """
    minutes, seconds = divmod(round(angle * 3600), 60)
    whole, minutes = divmod(minutes, 60)
    return f"{whole}°" + (f"{minutes:02d}'" if minutes or seconds else "") + (f'{seconds:02d}"' if seconds else "")


def millimetres(value: float) -> str:
    return f"{round(value, 3) + 0.0:.3f}"


def point_table(points: Sequence[KeyPoint], origin: complex, *, full: bool = False) -> Table:
    """With a column of levels if any is known. A `full` one always has that, and the elements of each arc."""
    header = (say("No."), say("Point"), say("North"), say("East"), say("Level"), "R", say("Deflection"), "T", "L")
    count = len(header) if full else 4 + any(point.level is not None for point in points)
    rows = tuple(
        (
            point.name,
            point.about,
            millimetres((point.at + origin).imag),
            millimetres((point.at + origin).real),
            "" if point.level is None else millimetres(point.level),
            *_elements(point.arc),
        )[:count]
        for point in points
    )
    return Table(say("Setting out"), header[:count], rows)


def _elements(arc: Element | None) -> tuple[str, ...]:
    """Radius, deflection, tangent length and length. The tangents of a half circle or more never meet."""
    if arc is None:
        return ("",) * 4
    turn = arc.length / arc.radius
    tangent = millimetres(arc.radius * math.tan(turn / 2)) if turn < math.pi - 1e-3 else ""
    return millimetres(arc.radius), degrees_minutes(math.degrees(turn)), tangent, millimetres(arc.length)
