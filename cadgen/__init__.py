"""Road intersections and interchanges, from a TOML file to a checked DXF plan.

The names in `__all__` are the whole public interface. The modules beneath are free to change.
"""

from __future__ import annotations

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from cadgen.errors import CadgenError, InputError, OutputError

if TYPE_CHECKING:
    from cadgen.config.design import Design
    from cadgen.mending import Fixed
    from cadgen.results import Results

__version__ = "0.2.0"
__all__ = ["CadgenError", "InputError", "OutputError", "__version__", "build", "check", "fix", "load"]


def load(path: str | PathLike[str]) -> Design:
    """Read a config. Raises InputError, which lists every fault with its file and line."""
    from cadgen.config.source import read_source
    from cadgen.pipeline import validate

    return validate(read_source(Path(path)))


def check(design: Design) -> Results:
    """Solve and check a design without drawing it. Raises InputError for geometry that cannot exist."""
    from cadgen.pipeline import assess
    from cadgen.results import results_of

    return results_of(assess(design))


def build(design: Design, folder: str | PathLike[str] = "out", *, formats: Iterable[str] = ()) -> list[Path]:
    """Write the DXF sheets, the JSON and any of the `formats` that `--with` takes, and return their paths.

    A design that fails its checks is still drawn. After InputError or OutputError, no file has changed.
    """
    from cadgen import pipeline

    chosen = pipeline.chosen_formats(formats)
    files = pipeline.render(pipeline.assess(design), chosen).files
    design.check_spared(Path(folder), files)
    return pipeline.write(Path(folder), [design.name], files)


def fix(design: Design, path: str | PathLike[str] | None = None, *, allow: Iterable[str] = ()) -> Fixed:
    """Write a mended config, by default NAME-fixed.toml beside the design's own, and say what was changed.

    `allow` may hold "speed", "control" and "clear", without which those are left as they are.
    """
    from cadgen.mending import fix_design
    from cadgen.mending.moves import allowances

    return fix_design(design, None if path is None else Path(path), allowances(allow))
