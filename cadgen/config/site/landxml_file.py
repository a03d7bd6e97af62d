"""A LandXML file as a tree, with its units."""

from __future__ import annotations

import math
import re
from pathlib import Path
from xml.etree.ElementTree import Element as Node
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException, ElementTree

from cadgen.config.text import code_page, decode, decoded, is_asian_utf8, read_bytes
from cadgen.frozen import frozen

MOST_MEGABYTES = 100
MOST_ELEMENTS = 2000
_METRES = {
    "meter": 1,
    "metre": 1,
    "millimeter": 0.001,
    "centimeter": 0.01,
    "kilometer": 1000,
    "foot": 0.3048,
    "ussurveyfoot": 1200 / 3937,
    "inch": 0.0254,
    "mile": 1609.344,
}


class Unreadable(ValueError):
    """Its text is the rest of a sentence that starts with the file's name."""


def parse(file: Path) -> Node:
    data = read_bytes(file, MOST_MEGABYTES)
    text = decode(data, str(file), _declared_encoding(data))
    try:
        root: Node = ElementTree.fromstring(
            re.sub(r"^\s*<\?xml[^>]*\?>", lambda found: "\n" * found[0].count("\n"), text)
        )
    except DefusedXmlException:
        raise Unreadable("declares XML entities, which cadgen does not expand; remove its DOCTYPE") from None
    except (ParseError, ValueError) as error:
        raise Unreadable(f"is not well-formed XML ({error}); export it again") from None
    return root


def _declared_encoding(data: bytes) -> str | None:
    """None if it is to be detected. A file has often been saved as something else since it made its claim."""
    declared = re.match(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w-]+)", data)
    encoding = code_page(declared[1].decode()) if declared else None
    if encoding is None or encoding.startswith("utf") or is_asian_utf8(data):
        return None
    if decoded(data, encoding) is not None:
        return encoding
    return "latin-1" if encoding == "cp1252" else None


def tag_of(node: Node) -> str:
    return node.tag.rpartition("}")[2]


def children(node: Node, tag: str) -> list[Node]:
    return [child for child in node if tag_of(child) == tag]


def parts_of(node: Node) -> list[Node]:
    """Its children, without the exporter's own remarks."""
    return [child for child in node if tag_of(child) != "Feature"]


def at_most(limit: int, nodes: list[Node], what: str) -> list[Node]:
    if len(nodes) > limit:
        raise Unreadable(f"has {len(nodes)} {what}, over the limit of {limit}; export a shorter piece")
    return nodes


def number(text: str | None, what: str) -> float:
    try:
        value = float(text or "")
    except ValueError:
        value = math.nan
    if not abs(value) < 1e12:
        raise Unreadable(f'has "{(text or "")[:30]}" for {what}, which is not a usable number; export it again')
    return value


@frozen
class Units:
    """The metres in one unit of length, and in one of height."""

    metres: float
    height_metres: float

    @staticmethod
    def of(root: Node) -> Units:
        units = next((system for node in children(root, "Units") for system in node), None)
        if units is None:
            raise Unreadable('does not state its units; add <Units><Metric linearUnit="meter"/></Units>')
        usual = units.get("linearUnit", "meter" if tag_of(units) == "Metric" else "foot")
        names = [name.lower().replace("feet", "foot") for name in (usual, units.get("elevationUnit", usual))]
        if unknown := set(names) - set(_METRES):
            raise Unreadable(f"is in the unit {min(unknown)}, which cadgen does not know; export it in metres or feet")
        return Units(_METRES[names[0]], _METRES[names[0] if names == ["ussurveyfoot", "foot"] else names[1]])

    def length(self, node: Node, attribute: str, default: str | None = None) -> float:
        return number(node.get(attribute, default), f"the {attribute} of a {tag_of(node)}") * self.metres

    def stated(self, node: Node, attribute: str) -> float | None:
        """A length that the file need not give, and that is only compared with what its points give."""
        try:
            return self.length(node, attribute)
        except Unreadable:
            return None
