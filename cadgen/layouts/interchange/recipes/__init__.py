"""Each layout as a short recipe of roads and connections. `steps` holds the kinds of ramp that they are made of."""

from __future__ import annotations


RECIPES: dict[str, Callable[[Setting], Scheme]] = {
    "diamond": diamond,
    "trumpet": trumpet,
    "parclo": parclo,
    "cloverleaf": cloverleaf,
}
