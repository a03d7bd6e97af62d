"""The kinds of design, each with the keys of its whole file."""

from __future__ import annotations

from cadgen.config.keys.interchange import InterchangeKeys
from cadgen.config.keys.intersection import IntersectionKeys

Keys = IntersectionKeys | InterchangeKeys
KINDS: dict[str, type[Keys]] = {"intersection": IntersectionKeys, "interchange": InterchangeKeys}
