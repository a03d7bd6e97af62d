"""A sheet as a DXF that opens and plots. docs/cad.md gives the reason for each setting."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import ezdxf
from ezdxf.document import Drawing
from ezdxf.entities import DimStyle

from cadgen.drawing.layers import DASHES, Layer
from cadgen.drawing.lettering import SMALL, STRETCH, is_wide
from cadgen.drawing.shapes import Shape, Sheet, Text, parts
from cadgen.output.entities import DIMENSION_STYLE, TEXT_STYLE, EntityWriter
from cadgen.output.pens import Pens


@contextmanager
def repeatable() -> Iterator[None]:
    """Fixed dates and GUIDs, which ezdxf offers only as a global option."""
    before = ezdxf.options.write_fixed_meta_data_for_testing
    ezdxf.options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        ezdxf.options.write_fixed_meta_data_for_testing = before


def sheet_dxf(sheet: Sheet, pens: Pens) -> bytes:
    with repeatable():
        document = new_document(sheet.scale)
        prepare(document, sheet.shapes, pens)
        writer = EntityWriter(document.modelspace(), pens, sheet.scale / 1000, sheet.origin)
        for shape in sheet.shapes:
            writer.add(shape)
        set_page(document, sheet)
        return to_bytes(document)


def new_document(scale: float) -> Drawing:
    document = ezdxf.new("R2010", units=6)
    document.header["$LWDISPLAY"] = 1
    document.header["$MEASUREMENT"] = 1
    for name, lengths in DASHES.items():
        pattern = [length * scale / 1000 * (-1) ** index for index, length in enumerate(lengths)]
        document.linetypes.add(name, [sum(map(abs, pattern)), *pattern])
    document.header["$PSLTSCALE"] = 0
    document.styles.add(TEXT_STYLE, font="romans.shx").dxf.width = STRETCH
    dimension_style(document, DIMENSION_STYLE, scale).copy_to_header(document)
    return document


def dimension_style(document: Drawing, name: str, scale: float) -> DimStyle:
    paper = {"dimtxt": SMALL, "dimtsz": 0.55, "dimasz": 1.8, "dimexo": 0.8, "dimexe": 1.0, "dimgap": 0.9}
    style = document.dimstyles.add(name, dxfattribs={key: size / 1000 for key, size in paper.items()})
    style.update_dxf_attribs(
        {
            "dimscale": scale,
            "dimlfac": 1,
            "dimdsep": 46,
            "dimdec": 2,
            "dimzin": 0,
            "dimtad": 1,
            "dimtih": 0,
            "dimtoh": 0,
        }
    )
    style.update_dxf_attribs({"dimtxsty": TEXT_STYLE, "dimclrd": 256, "dimclre": 256, "dimclrt": 256})
    return style


def prepare(document: Drawing, shapes: Iterable[Shape], pens: Pens) -> None:
    """Add the layers, and the Chinese font, that the shapes need."""
    drawn = parts(shapes)
    choose_font(document, drawn)
    for name in sorted({part.layer for part in drawn}):
        add_layer(document, pens.name(name), pens.style(name))


def choose_font(document: Drawing, drawn: Iterable[Shape]) -> None:
    if any(is_wide(max(part.text)) for part in drawn if isinstance(part, Text) and part.text):
        lettering = document.styles.get(TEXT_STYLE).dxf
        lettering.font, lettering.bigfont = "gbenor.shx", "gbcbig.shx"


def add_layer(document: Drawing, name: str, style: Layer) -> None:
    if name not in document.layers:
        layer = document.layers.add(name, linetype=style.linetype, lineweight=round(style.weight * 100))
        if isinstance(style.colour, int):
            layer.color = style.colour
        else:
            layer.rgb = style.colour


def set_page(document: Drawing, sheet: Sheet) -> None:
    paper, size = sheet.size / 1000, sheet.size * sheet.scale / 1000
    # LibreCAD plots by these, and would draw the active layout's entities into the model, so that layout stays empty.
    active = document.layouts.active_layout()
    active.dxf.limmin, active.dxf.limmax = (0, 0), (paper.real, paper.imag)
    document.header["$PSVPSCALE"] = 1 / sheet.scale
    document.header["$PINSBASE"] = (-sheet.origin.real / sheet.scale, -sheet.origin.imag / sheet.scale, 0)
    layout = document.layouts.new("Plot")
    layout.page_setup(size=(round(sheet.size.real), round(sheet.size.imag)), margins=(0, 0, 0, 0), units="mm")
    middle = sheet.origin + size / 2
    viewport = layout.add_viewport(
        center=(sheet.size.real / 2, sheet.size.imag / 2),
        size=(sheet.size.real, sheet.size.imag),
        view_center_point=(middle.real, middle.imag),
        view_height=size.imag,
    )
    viewport.dxf.layer = "Defpoints"
    set_view(document, sheet.origin, size)


def set_view(document: Drawing, low: complex, size: complex) -> None:
    """Open on the whole sheet. LibreCAD doubles the view's offset and ignores its target; AutoCAD adds the two."""
    high, view = low + size, size * 1.05
    middle = (low + high) / 2
    centre = middle / 2 + view / 4
    port = document.set_modelspace_vport(view.imag, (centre.real, centre.imag))
    port.dxf.aspect_ratio = view.real / view.imag
    port.dxf.target = ((middle - centre).real, (middle - centre).imag, 0)
    model = document.modelspace().dxf
    model.extmin = document.header["$EXTMIN"] = (low.real, low.imag, 0)
    model.extmax = document.header["$EXTMAX"] = (high.real, high.imag, 0)


def to_bytes(document: Drawing) -> bytes:
    document.classes.add_required_classes(document.dxfversion)
    document.classes.classes = dict(sorted(document.classes.classes.items()))
    stream = io.StringIO(newline="\n")
    document.write(stream)
    return stream.getvalue().encode("utf-8")
