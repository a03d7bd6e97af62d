"""Write the generated parts of the manual. Usage: python docs/generate.py [keys] [rules] [gallery]"""

from __future__ import annotations

import io
import json
import re
import sys
import tempfile
from collections.abc import Container, Iterator
from pathlib import Path
from typing import Any

from PIL import Image

import cadgen
from cadgen.checks.catalogue import all_rules
from cadgen.config.design import json_schema
from cadgen.config.starters import starters
from cadgen.output.plot import png
from cadgen.pipeline import assess, render
from cadgen.standards import built_in
from cadgen.views.rulebook import limit_rows, own_basis

DOCS = Path(__file__).parent
KEYS_INTRO = """# Config keys

<!-- Written by docs/generate.py from the config models. Do not edit. -->

Every key, with its unit, range and default. [Input files](input.md) lists the other ways in which a value may be
typed. `cadgen schema` prints the same as JSON Schema.
"""
RULES_INTRO = """# Rules

<!-- Written by docs/generate.py from the rules' declarations. Do not edit. -->

Every rule that a design can meet. `cadgen rules` lists them, and `cadgen rules ID` prints one.
[Standards](standards.md) explains each basis, and [A first drawing](first-drawing.md#waivers) how to waive a finding.
"""
GALLERY_INTRO = """# Gallery

<!-- Written by docs/generate.py from configs/. Do not edit. -->

`cadgen init NAME` gives you any of these configs. `python docs/generate.py gallery` makes this page again.
"""
TYPES = {"boolean": "`true`, `false`", "array": "list", "string": "text", "integer": "number", "object": "table"}
SHOWN = {
    "channelised": (1, 2, 3, 5),
    "waiting-bay": (2, 5),
    "exit": (3, 5),
    "curve-tight": (2, 4),
    "curve-widened": (2,),
}
SHOWN |= {
    "diamond": (1, 4),
    "too-skew": (1,),
    "staggered": (1, 2),
    "trumpet": (2,),
    "parclo": (2,),
    "cloverleaf": (2,),
    "levels": (3,),
    "route": (5,),
    "crossroads": (1, 2),
    "curved-junction": (1,),
}
"""The sheets that show most of an example. For any other it is the second."""


def _table_in(key: dict[str, Any]) -> str | None:
    found = re.search(r"\$defs/(\w+)", json.dumps(key))
    return found[1] if found else None


def _row(name: str, key: dict[str, Any], required: bool) -> str:
    kind = key["then"] if "else" in key else key.get("anyOf", [key])[0]
    if "minimum" in kind:
        words = "".join(f', or `"{word}"`' for word in kind["examples"])
        values = " to ".join(f"{kind[end]:,.13g}" for end in ("minimum", "maximum")) + words
        values += f", or {TYPES['boolean']}" * ("boolean" in kind["type"])
    elif "enum" in kind:
        values = ", ".join(f"`{word}`" for word in kind["enum"])
    else:
        types = kind["type"] if isinstance(kind.get("type"), list) else [kind.get("type", "object")]
        values = " or ".join(TYPES[one] for one in types)
    about, _, default = key["description"].partition(". Default: ")
    if key.get("default") not in (None, "", [], {}):
        default = f"`{json.dumps(key['default'])}`"
    about = about.replace("|", "\\|").replace("*", "\\*")
    return f"| `{name}` | {kind.get('x-unit', '')} | {values} | {'required' if required else default} | {about} |"


def _sections(
    model: str, title: str, definitions: dict[str, Any], seen: dict[str, str], last: Container[str] = ()
) -> Iterator[str]:
    """A table's own keys, then its inner tables. A key or table that was listed before is only pointed to."""
    keys, required = definitions[model]["properties"], definitions[model]["x-required"]
    keys = dict(sorted(keys.items(), key=lambda item: (item[0] in last, item[0] not in required)))
    rows = {name: _row(name, key, name in required) for name, key in keys.items() if not _table_in(key)}
    repeated: dict[str, list[str]] = {}
    for name, row in rows.items():
        if seen.setdefault(row, title) != title:
            repeated.setdefault(seen[row], []).append(f"`{name}`")
    if own := [row for row in rows.values() if seen[row] == title]:
        yield "\n".join(["| Key | Unit | Values | Default | Meaning |", "|---|---|---|---|---|", *own])
    yield from (f"As under {place}: {', '.join(names)}." for place, names in repeated.items())
    for name, key in keys.items():
        if inner := _table_in(key):
            path = f"{title.strip('`[]')}.{name}" if title.startswith("`") else name
            path += ".LAYER" * (name == "layers")
            heading = f"`[[{path}]]`" if key.get("else", key).get("type") == "array" else f"`[{path}]`"
            if inner in seen:
                yield f"{heading} is " + (
                    "as above." if seen[inner] == heading else f"as {seen[inner]}. {key['description']}."
                )
            else:
                seen[inner] = heading
                yield f"### {heading}\n\n{key['description']}."
                yield from _sections(inner, heading, definitions, seen)


def keys_page() -> str:
    definitions, seen, parts = json_schema()["$defs"], dict[str, str](), [KEYS_INTRO.rstrip()]
    shared = definitions["IntersectionKeys"]["properties"].keys() & definitions["InterchangeKeys"]["properties"].keys()
    for kind in ("Intersection", "Interchange"):
        parts += [f"## {kind}", *_sections(f"{kind}Keys", kind, definitions, seen, last=shared - {"kind"})]
    return "\n\n".join(parts) + "\n"


def rules_page() -> str:
    parts = [RULES_INTRO.rstrip()]
    for rule in all_rules().values():
        rows = [f"| `{name}` | {' | '.join(rest)} |" for name, *rest in limit_rows(rule, built_in())]
        parts += [
            f"## `{rule.id}`: {rule.title.text()}",
            f"- **Protects against:** {rule.protects}\n- **Measured:** {rule.method}",
            "\n".join(["| Value | Meaning | Limit | Basis |", "|---|---|---|---|", *rows]) if rows else own_basis(rule),
        ]
    return "\n\n".join(parts) + "\n"


def write_before_and_after() -> None:
    """The general plan of a failing site, beside that of the config which `cadgen fix` writes for it."""
    before, both = cadgen.load(DOCS.parent / "configs" / "too-skew.toml"), Image.new("RGB", (2400, 848), "white")
    with tempfile.TemporaryDirectory() as folder:
        for index, design in enumerate((before, cadgen.load(cadgen.fix(before, folder).path))):
            rendering = render(assess(design), ())
            with Image.open(io.BytesIO(png(rendering.sheets[0], rendering.pens))) as picture:
                both.paste(picture.convert("RGB").resize((1200, 848), Image.Resampling.LANCZOS), (1200 * index, 0))
    both.quantize(128, Image.Quantize.FASTOCTREE).save(DOCS / "gallery" / "before-and-after.png", optimize=True)


def write_gallery() -> None:
    parts = [GALLERY_INTRO.rstrip()]
    for old in (DOCS / "gallery").glob("*.png"):
        old.unlink()
    for name, about in starters().items():
        if name in ("library", "office"):
            continue
        design = cadgen.load(DOCS.parent / "configs" / f"{name}.toml")
        rendering = render(assess(design), ())
        parts.append(f"## [{name}](../configs/{name}.toml)\n\n{about}")
        for number in SHOWN.get(name, (2,)):
            sheet, file = rendering.sheets[number - 1], f"gallery/{name}-{number}.png"
            with Image.open(io.BytesIO(png(sheet, rendering.pens))) as picture:
                small = picture.convert("RGB").resize((1890, 1336), Image.Resampling.LANCZOS)
                small.quantize(128, Image.Quantize.FASTOCTREE).save(DOCS / file, optimize=True)
            parts.append(f"![{sheet.title}]({file})")
    write_before_and_after()
    (DOCS / "gallery.md").write_text("\n\n".join(parts) + "\n", encoding="utf-8")


if __name__ == "__main__":
    wanted = sys.argv[1:] or ["keys", "rules", "gallery"]
    if "keys" in wanted:
        (DOCS / "config.md").write_text(keys_page(), encoding="utf-8")
    if "rules" in wanted:
        (DOCS / "rules.md").write_text(rules_page(), encoding="utf-8")
    if "gallery" in wanted:
        write_gallery()
