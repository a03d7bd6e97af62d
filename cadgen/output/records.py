"""The three kinds of entity of which a sheet has thousands, as ready-written DXF.

ezdxf holds the document and gives each its handle. Its own entities check every attribute as it is set and again as it
is written, which takes most of the time of a sheet. These have the same bytes.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ezdxf.entities import DXFGraphic
from ezdxf.layouts import BaseLayout
from ezdxf.lldxf.tagwriter import AbstractTagWriter

Pair = Sequence[float]
_CLOSED, _DASHES_RUN_ON = 1, 128
_OUTER_POLYLINE, _HOLE_POLYLINE = 3, 18


class _Run(DXFGraphic):
    """Entities that follow one another in a layout, which ezdxf holds as one. The first has its handle."""

    records: list[tuple[str, str, str]]
    """The kind of each, its handle, and all from its layer on."""

    def export_dxf(self, tagwriter: AbstractTagWriter) -> None:
        in_paper = " 67\n1\n" if self.dxf.hasattr("paperspace") and self.dxf.paperspace else ""
        owned = f"330\n{self.dxf.owner}\n100\nAcDbEntity\n{in_paper}"
        for kind, handle, tags in self.records:
            tagwriter.write_str(f"  0\n{kind}\n  5\n{handle}\n{owned}{tags}")


def _add(layout: BaseLayout, kind: str, layer: str, tags: str) -> None:
    assert layout.doc is not None
    run = layout[-1] if len(layout) else None
    if isinstance(run, _Run):
        handle = layout.doc.entitydb.next_handle()
    else:
        run = _Run()
        run.doc, run.records = layout.doc, []
        layout.doc.entitydb.add(run)
        layout.add_entity(run)
        handle = run.dxf.handle
    run.records.append((kind, handle, f"  8\n{layer}\n{tags}"))


def add_polyline(
    layout: BaseLayout,
    layer: str,
    points: Sequence[Pair],
    bulges: Iterable[float],
    *,
    closed: bool,
    dashed: bool,
    elevation: float,
) -> None:
    """Each point has the bulge of the arc that leaves it."""
    height = f" 38\n{float(elevation)}\n" if elevation else ""
    head = f"100\nAcDbPolyline\n 90\n{len(points)}\n 70\n{_CLOSED * closed + _DASHES_RUN_ON * dashed}\n{height}"
    rows = (f" 10\n{x}\n 20\n{y}\n" + (f" 42\n{b}\n" if b else "") for (x, y), b in zip(points, bulges, strict=False))
    _add(layout, "LWPOLYLINE", layer, head + "".join(rows))


def add_hatch(
    layout: BaseLayout, layer: str, rings: Sequence[tuple[bool, Sequence[Pair]]], colour: tuple[int, int] | None
) -> None:
    """A solid one. Each ring says whether it is a hole. A `colour` of its own is an index and a true colour."""
    own = " 62\n{}\n420\n{}\n".format(*colour) if colour else ""
    plane = " 10\n0.0\n 20\n0.0\n 30\n0.0\n210\n0.0\n220\n0.0\n230\n1.0\n"
    paths = "".join(
        f" 92\n{_HOLE_POLYLINE if is_hole else _OUTER_POLYLINE}\n 72\n0\n 73\n1\n 93\n{len(ring)}\n"
        + "".join([f" 10\n{x}\n 20\n{y}\n" for x, y in ring])
        + " 97\n0\n"
        for is_hole, ring in rings
    )
    head = f"{own}100\nAcDbHatch\n{plane}  2\nSOLID\n 70\n1\n 71\n0\n 91\n{len(rings)}\n"
    _add(layout, "HATCH", layer, f"{head}{paths} 75\n0\n 76\n1\n 98\n0\n")


def add_text(
    layout: BaseLayout,
    layer: str,
    words: str,
    at: Pair,
    *,
    height: float,
    rotation: float,
    align: int,
    style: str,
    stretch: float,
) -> None:
    """`align` is 0 for its left end, 1 for its middle and 2 for its right."""
    (x, y), one_line = at, words.replace("\n", "").replace("\r", "")
    turned, aligned = f" 50\n{rotation}\n" if rotation else "", f" 72\n{align}\n" if align else ""
    first = f"100\nAcDbText\n 10\n{x}\n 20\n{y}\n 30\n0.0\n 40\n{height}\n  1\n{one_line}\n{turned}"
    second = f"  7\n{style}\n 41\n{stretch}\n{aligned} 11\n{x}\n 21\n{y}\n 31\n0.0\n100\nAcDbText\n"
    _add(layout, "TEXT", layer, first + second)
