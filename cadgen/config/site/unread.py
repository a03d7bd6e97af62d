"""What to call the parts of a survey or a template that cannot be read."""

from __future__ import annotations

from ezdxf.entities import DXFEntity
from ezdxf.layouts import BlockLayout

from cadgen.config.site.dxf_file import readable
from cadgen.words import Phrase, Words, say

LONGEST_NAME = 60
POINT = say("point with no size")
_KINDS = {
    "ACAD_PROXY_ENTITY": say("proxy object"),
    "POINT": POINT,
    **dict.fromkeys(("IMAGE", "OLE2FRAME", "PDFUNDERLAY", "DWFUNDERLAY", "DGNUNDERLAY"), say("picture or underlay")),
}


def kind_of(entity: DXFEntity) -> Words:
    return _KINDS.get(entity.dxftype(), entity.dxftype()[:LONGEST_NAME])


def short_name(name: str) -> str:
    return readable(name)[:LONGEST_NAME]


def absence_of(block: BlockLayout | None, name: str) -> Phrase | None:
    """What a block is, if its contents are not in this file."""
    if block is None:
        return say("missing block {name}", name=short_name(name))
    if block.block is not None and (block.block.is_xref or block.block.is_xref_overlay):
        return say("external reference {name}", name=short_name(name))
    return None
