"""The example configs that `cadgen init` hands out."""

from __future__ import annotations

from pathlib import Path

from cadgen.errors import refuse


def _folder() -> Path:
    package = Path(__file__).parent.parent
    # A wheel carries `configs/` as `cadgen/examples/`; a checkout has it beside the package.
    return package / "examples" if (package / "examples").is_dir() else package.parent / "configs"


def starters() -> dict[str, str]:
    """Each example's name, and the comment that opens it."""
    files = sorted(_folder().glob("*.toml"))
    return {file.stem: file.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") for file in files}


def starter_files(example: str) -> dict[str, bytes]:
    """An example's config, then the files beside it that it names."""
    name = example.lower().removesuffix(".toml")
    name = {"intersection": "crossroads", "interchange": "exit"}.get(name, name)
    if name not in starters():
        raise refuse(f"there is no example called {example}; choose from {', '.join(starters())}")
    config = (_folder() / f"{name}.toml").read_bytes()
    named = (file for file in sorted(_folder().iterdir()) if f'"{file.name}"'.encode() in config)
    return {f"{name}.toml": config} | {file.name: file.read_bytes() for file in named}
