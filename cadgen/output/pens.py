"""The name and look of each layer."""

from __future__ import annotations

from dataclasses import dataclass

from ezdxf.colors import aci2rgb

from cadgen.drawing.layers import INK, LAYERS, SAMPLE, Layer


@dataclass(frozen=True)
class Pens:
    def name(self, layer: str) -> str:
        return layer

    def style(self, layer: str) -> Layer:
        return LAYERS[layer.removeprefix(SAMPLE)]

    def on_paper(self, layer: str) -> tuple[int, int, int]:
        colour = self.style(layer).colour
        if not isinstance(colour, int):
            return colour
        red, green, blue = (0, 0, 0) if colour == INK else aci2rgb(colour)
        return red, green, blue
