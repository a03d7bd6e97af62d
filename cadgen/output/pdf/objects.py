"""The syntax of a PDF file: numbered objects, and the table that finds them."""

from __future__ import annotations

import hashlib
import zlib
from itertools import accumulate


class Objects:
    """Each method that makes an object gives the reference to it."""

    def __init__(self) -> None:
        self._bodies: dict[str, bytes] = {}

    def reserve(self) -> str:
        """For an object that others must name before it is `put`."""
        reference = f"{len(self._bodies) + 1} 0 R"
        self._bodies[reference] = b"null"
        return reference

    def put(self, entries: str, reference: str | None = None) -> str:
        reference = reference or self.reserve()
        self._bodies[reference] = f"<<{entries}>>".encode()
        return reference

    def stream(self, data: bytes, entries: str = "") -> str:
        return self.deflated(zlib.compress(data), entries)

    def deflated(self, data: bytes, entries: str = "") -> str:
        reference = self.put(f"{entries}/Filter/FlateDecode/Length {len(data)}")
        self._bodies[reference] += b"\nstream\n%b\nendstream" % data
        return reference

    def file(self, catalogue: str, about: str) -> bytes:
        parts = [b"%PDF-1.6\n%\xe2\xe3\xcf\xd3\n"]
        parts += [b"%d 0 obj\n%b\nendobj\n" % numbered for numbered in enumerate(self._bodies.values(), 1)]
        *places, end = accumulate(map(len, parts))
        body = b"".join(parts)
        table = "".join(f"{place:010d} 00000 n \n" for place in places)
        identity = hashlib.sha256(body).hexdigest()[:32]
        ending = (
            f"xref\n0 {len(parts)}\n0000000000 65535 f \n{table}trailer\n"
            f"<</Size {len(parts)}/Root {catalogue}/Info {about}/ID[<{identity}><{identity}>]>>\n"
            f"startxref\n{end}\n%%EOF\n"
        )
        return body + ending.encode()


def utf16(text: str) -> str:
    return text.encode("utf-16-be", "replace").hex()


def string(text: str) -> str:
    return f"<feff{utf16(text)}>"


def numbers(*values: float, places: int = 3) -> str:
    """PDF has no exponents.

    >>> numbers(100, -1e-9, 0.25)
    '100 0 0.25'
    """
    return " ".join(f"{value:z.{places}f}".rstrip("0").rstrip(".") for value in values)
