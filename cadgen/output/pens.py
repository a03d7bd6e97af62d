"""The name and look of each layer, and the lettering, as an office has set them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ezdxf.colors import aci2rgb

from cadgen.config.design import Design
from cadgen.config.keys.office import LayerKeys
from cadgen.drawing.layers import INK, LAYERS, SAMPLE, Layer, layer_name
from cadgen.frozen import frozen


@frozen
class Pens:
    own: Mapping[str, LayerKeys]
    font: Path | None = None
    outlines: bool = False

    @staticmethod
    def of(design: Design) -> Pens:
        keys = design.keys.drawing
        font = design.source.file_named(("drawing", "font"), keys.font) if keys.font else None
        return Pens(
            {layer_name(name): layer for name, layer in design.keys.layers.items()}, font, keys.text == "outlines"
        )

    def name(self, layer: str) -> str:
        own = self.own.get(layer.removeprefix(SAMPLE))
        if own is None or own.name is None:
            return layer
        return SAMPLE + own.name if layer.startswith(SAMPLE) else own.name

    def style(self, layer: str) -> Layer:
        usual, own = LAYERS[layer.removeprefix(SAMPLE)], self.own.get(layer.removeprefix(SAMPLE))
        if own is None:
            return usual
        return replace(
            usual, colour=own.colour or usual.colour, weight=usual.weight if own.weight is None else own.weight
        )

    def on_paper(self, layer: str) -> tuple[int, int, int]:
        colour = self.style(layer).colour
        if not isinstance(colour, int):
            return colour
        red, green, blue = (0, 0, 0) if colour == INK else aci2rgb(colour)
        return red, green, blue
