"""Each layout as a short recipe of roads and connections. `steps` holds the kinds of ramp that they are made of."""

from __future__ import annotations

from collections.abc import Callable

from cadgen.layouts.interchange.recipes.cloverleaf import cloverleaf
from cadgen.layouts.interchange.recipes.diamond import diamond
from cadgen.layouts.interchange.recipes.parclo import parclo
from cadgen.layouts.interchange.recipes.setting import Scheme, Setting
from cadgen.layouts.interchange.recipes.trumpet import trumpet

RECIPES: dict[str, Callable[[Setting], Scheme]] = {
    "diamond": diamond,
    "trumpet": trumpet,
    "parclo": parclo,
    "cloverleaf": cloverleaf,
}
