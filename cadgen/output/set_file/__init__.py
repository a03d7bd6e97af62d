"""The whole set as one DXF: the road once in model space, and a layout for each sheet. See docs/cad.md."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ezdxf.document import Drawing
from ezdxf.layouts import Paperspace

from cadgen.config.keys.office import PAPER_SIZES
from cadgen.drawing.layers import DEPTH
from cadgen.drawing.scene import ground_in
from cadgen.drawing.shapes import Fill, Sheet, parts
from cadgen.drawing.windows import bounds
from cadgen.geometry import planar
from cadgen.output import dxf
from cadgen.output.entities import EntityWriter
from cadgen.output.pens import Pens
from cadgen.output.set_file.model import is_on_paper, model_of
from cadgen.output.set_file.title_block import add_title_block, define_title_block
from cadgen.output.set_file.viewports import add_viewports
from cadgen.output.set_file.wholes import gathered
from cadgen.output.set_file.writer import WholeWriter
from cadgen.views.plan import Plan, View

_BARRED = re.compile(r'[<>/\\":;?*|,=`\s]+')
_LONGEST_NAME = 60


def set_dxf(plan: Plan, paint: Sequence[Fill], sheets: Sequence[Sheet], pens: Pens) -> bytes:
    with dxf.repeatable():
        document = dxf.new_document(1000)
        document.header["$PSLTSCALE"] = 1  # Dashes are in millimetres of paper, at any viewport's scale.
        document.header["$TILEMODE"] = 0  # It opens on the first sheet.
        dxf.choose_font(document, parts(shape for sheet in sheets for shape in sheet.shapes))
        writer, model = WholeWriter(document, pens), model_of(plan, paint, sheets, pens)
        for layer in model:
            dxf.add_layer(document, layer.name, pens.style(layer.items[0].layer))
        items = [(item, layer) for layer in model for item in layer.items]
        for item, layer in sorted(items, key=lambda pair: DEPTH[pair[0].layer]):
            writer.add(item, EntityWriter(document.modelspace(), pens, 1, plan.origin, layer.name), layer.turn)
        define_title_block(document, sheets, pens)
        for number, sheet in enumerate(sheets, 1):
            layout = _new_layout(document, number, sheet)
            for index, port in enumerate(sheet.ports):
                view = plan.views[port.view]
                assert isinstance(view, View)
                add_viewports(layout, view, port.window, (number, index), model, plan.origin)
            _add_paper(layout, sheet, writer)
            add_title_block(layout, sheet, pens)
        low, high = bounds(planar.points_of(ground_in(sheets[0].ports[0].window)))
        dxf.set_view(document, low + plan.origin, high - low)
        return dxf.to_bytes(document)


def _new_layout(document: Drawing, number: int, sheet: Sheet) -> Paperspace:
    name = f"{number:02d} {_BARRED.sub(' ', sheet.title)}"[:_LONGEST_NAME].strip()
    if number == 1:  # A document cannot be without a layout, so it came with one.
        document.layouts.rename(document.layouts.active_layout().name, name)
    layout = document.paperspace(name) if number == 1 else document.layouts.new(name)
    paper = next((f"ISO_full_bleed_{own}" for own, size in PAPER_SIZES.items() if size == sheet.size), "User")
    layout.page_setup((sheet.size.real, sheet.size.imag), name=paper, device="DWG To PDF.pc3")
    layout.dxf_layout.dxf.taborder = number
    layout.set_plot_type(5)  # The layout, and not a window or the extents.
    layout.draw_viewports_first(True)
    layout.print_lineweights(True)
    return layout


def _add_paper(layout: Paperspace, sheet: Sheet, writer: WholeWriter) -> None:
    """All that is neither seen through a viewport nor a part of the title block."""
    elsewhere = {id(shape) for shape in (*sheet.border, *(shape for port in sheet.ports for shape in port.shapes))}
    loose = [shape for shape in sheet.shapes if id(shape) not in elsewhere]
    symbols = [[shape for shape in port.shapes if is_on_paper(shape)] for port in sheet.ports]
    dxf.prepare(writer.document, [*loose, *(shape for own in symbols for shape in own)], writer.pens)
    paper = EntityWriter(layout, writer.pens, 1, 0j)
    for part in parts(loose):  # A figure's dimensions are not of the model, and would measure the paper.
        paper.add(part)
    for port, own in zip(sheet.ports, symbols, strict=True):
        for item in gathered(own, port.window):
            writer.add(item, paper)
