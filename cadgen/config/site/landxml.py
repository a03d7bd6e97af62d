"""Alignments and profiles from LandXML.

Exporters give directions in several conventions and units, so every direction is taken from the coordinates, and
each element starts at the file's own point.
"""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path as File
from xml.etree.ElementTree import Element as Node
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException, ElementTree

from cadgen.config.keys.site import STEEPEST
from cadgen.config.text import decode, read_bytes
from cadgen.errors import refuse
from cadgen.geometry.element import Element
from cadgen.geometry.joints import flaws
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile

MOST_MEGABYTES = 100
MOST_ELEMENTS = 2000
MOST_EQUATIONS = 100
LONGEST = 200_000
WIDEST_GAP, SHARPEST_KINK = 0.5, 15.0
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


@dataclass(frozen=True)
class Alignment:
    """In metres and true coordinates. `equations` pairs an unbroken chainage with the one written from there."""

    name: str
    path: Path
    equations: tuple[tuple[float, float], ...] = ()
    profile: Profile | None = None


class _Unreadable(ValueError):
    pass


def read_alignment(file: File, name: str | None) -> Alignment:
    """Raises InputError with the key `landxml` or `alignment`, for the caller to place."""
    try:
        root = _parse(file)
        found = [node for node in root.iter() if _tag(node) == "Alignment"]
        names = [node.get("name", "") for node in found]
        chosen = [i for i, own in enumerate(names) if name in (None, own)] or [
            i for i, own in enumerate(names) if own.strip().casefold() == (name or "").casefold()
        ]
        if not found:
            raise _Unreadable("has no alignment; export one from the design program")
        if len(chosen) != 1:
            problem = f'has no single alignment called "{name}"' if name else "has several alignments"
            listed = ", ".join(f'"{own[:60]}"' for own in names[:30])
            raise refuse(f"{file.name} {problem}; set alignment to one of {listed}", "alignment")
        return _Reader(root).alignment(found[chosen[0]])
    except _Unreadable as error:
        raise refuse(f"{file.name} {error}", "landxml") from None


def _parse(file: File) -> Node:
    data = read_bytes(file, MOST_MEGABYTES)
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", data)
    encoding = declared[1].decode().lower() if declared else "utf"
    # A file that says UTF-8 has often been saved as something else since, so that claim is left to detection.
    text = decode(
        data, str(file), None if encoding.startswith("utf") else "gb18030" if encoding.startswith("gb") else encoding
    )
    try:
        root: Node = ElementTree.fromstring(
            re.sub(r"^\s*<\?xml[^>]*\?>", lambda found: "\n" * found[0].count("\n"), text)
        )
    except DefusedXmlException:
        raise _Unreadable("declares XML entities, which cadgen does not expand; remove its DOCTYPE") from None
    except (ParseError, ValueError) as error:
        raise _Unreadable(f"is not well-formed XML ({error}); export it again") from None
    return root


def _tag(node: Node) -> str:
    return node.tag.rpartition("}")[2]


def _children(node: Node, tag: str) -> list[Node]:
    return [child for child in node if _tag(child) == tag]


def _at_most(limit: int, nodes: list[Node], what: str) -> list[Node]:
    if len(nodes) > limit:
        raise _Unreadable(f"has {len(nodes)} {what}, over the limit of {limit}; export a shorter piece")
    return nodes


def _number(text: str | None, what: str) -> float:
    try:
        value = float(text or "")
    except ValueError:
        value = math.nan
    if not abs(value) < 1e12:
        raise _Unreadable(f'has "{(text or "")[:30]}" for {what}, which is not a usable number; export it again')
    return value


class _Reader:
    def __init__(self, root: Node) -> None:
        units = next((system for node in _children(root, "Units") for system in node), None)
        if units is None:
            raise _Unreadable('does not state its units; add <Units><Metric linearUnit="meter"/></Units>')
        usual = units.get("linearUnit", "meter" if _tag(units) == "Metric" else "foot")
        names = [name.lower().replace("feet", "foot") for name in (usual, units.get("elevationUnit", usual))]
        if unknown := set(names) - set(_METRES):
            raise _Unreadable(f"is in the unit {min(unknown)}, which cadgen does not know; export it in metres or feet")
        self.metres, self.height_metres = (_METRES[name] for name in names)
        if names == ["ussurveyfoot", "foot"]:
            self.height_metres = self.metres
        self.named = {node.get("name"): node.text for node in root.iter() if _tag(node) == "CgPoint"}

    def length(self, node: Node, attribute: str, default: str | None = None) -> float:
        return _number(node.get(attribute, default), f"the {attribute} of a {_tag(node)}") * self.metres

    def point(self, node: Node, tag: str) -> complex:
        found = _children(node, tag)
        numbers = (
            ((found[0].text or "").strip() or self.named.get(found[0].get("pntRef")) or "").split() if found else []
        )
        if len(numbers) < 2:
            raise _Unreadable(f"has a {_tag(node)} with no {tag} point; export it with coordinates")
        return complex(_number(numbers[1], "an easting"), _number(numbers[0], "a northing")) * self.metres

    def alignment(self, node: Node) -> Alignment:
        parts = [part for geometry in _children(node, "CoordGeom") for part in geometry if _tag(part) != "Feature"]
        if not parts:
            only = "gives intersection points only (AlignPIs)" if _children(node, "AlignPIs") else "has no CoordGeom"
            raise _Unreadable(f"{only}; export lines, curves and spirals, or type the points as mainline.points")
        parts = _at_most(MOST_ELEMENTS, parts, "elements")
        path = Path(
            tuple(element for part in parts for element in self.elements(part)), self.length(node, "staStart", "0")
        )
        if not 1 <= path.length <= LONGEST or abs(path.start) > 1e7 or abs(path.first) > 2e8:
            raise _Unreadable(
                f"is {path.length:.0f} m long from chainage {path.start:.0f}, outside the limits; check its units"
            )
        for flaw in flaws(path):
            if flaw.gap > WIDEST_GAP or math.degrees(flaw.kink) > SHARPEST_KINK:
                kink = math.degrees(flaw.kink)
                problem = f"has a gap of {flaw.gap:.3f} m and a kink of {kink:.2f} deg at chainage {flaw.chainage:.3f}"
                raise _Unreadable(f"{problem}; mend it to within {WIDEST_GAP} m and {SHARPEST_KINK:g} deg")
        return Alignment(node.get("name", ""), path, tuple(self.equations(node)), self.profile(node))

    def elements(self, node: Node) -> Iterator[Element]:
        tag = _tag(node)
        if tag not in ("Line", "Curve", "Spiral") or node.get("spiType", "clothoid").lower() != "clothoid":
            name = f"{node.get('spiType')} {tag}" if tag == "Spiral" else tag
            raise _Unreadable(
                f"has an element that cadgen does not support: {name[:40]}; use lines, arcs and clothoids"
            )
        start, end = self.point(node, "Start"), self.point(node, "End")
        if abs(end - start) < 1e-4:
            return
        if tag != "Line" and node.get("rot", "").lower() not in ("cw", "ccw"):
            raise _Unreadable(f'has a {tag} without rot="cw" or "ccw"; export it again')
        side = 1 if node.get("rot", "").lower() == "ccw" else -1
        element = (
            Element.line(start, end)
            if tag == "Line"
            else (self.arc if tag == "Curve" else self.spiral)(node, start, end, side)
        )
        if max(abs(element.curvature), abs(element.end_curvature)) > 1:
            raise _Unreadable(f"has a {tag} with a radius under 1 m; check its units")
        yield element

    def arc(self, node: Node, start: complex, end: complex, side: int) -> Element:
        if _children(node, "Center"):
            centre = self.point(node, "Center")
            radii = abs(start - centre), abs(end - centre)
            sweep = side * (cmath.phase(end - centre) - cmath.phase(start - centre)) % math.tau
        else:
            radii = (abs(self.length(node, "radius")),) * 2
            sweep = 2 * math.asin(min(abs(end - start) / (2 * radii[0] or 1), 1))
            sweep = math.tau - sweep if self.length(node, "length", "0") > math.pi * radii[0] else sweep
        if abs(radii[0] - radii[1]) > WIDEST_GAP or not 1e-9 < sweep < math.tau - 1e-3:
            raise _Unreadable("has a Curve whose ends are not on one circle about its Center; export it again")
        return Element.arc_to(start, cmath.phase(end - start) - side * sweep / 2, end)

    def spiral(self, node: Node, start: complex, end: complex, side: int) -> Element:
        straight = ("inf", "infinity", "-inf", "")
        radii = (
            0 if node.get(name, "").strip().lower() in straight else abs(self.length(node, name))
            for name in ("radiusStart", "radiusEnd")
        )
        first, last = (side / radius if radius else 0.0 for radius in radii)
        length = self.length(node, "length")
        local = Element(0j, 0, length, first, (last - first) / length) if length > 0 else None
        if (
            local is None
            or length * (abs(first) + abs(last)) > 4 * math.pi
            or abs(abs(local.end) - abs(end - start)) > WIDEST_GAP
        ):
            raise _Unreadable("has a Spiral whose length and radii do not join its two ends; export it again")
        # Rounded lengths miss the end point by a little, which is taken up along the spiral.
        length += abs(end - start) - abs(local.end) if abs(abs(end - start) - abs(local.end)) > 2e-4 else 0
        local = replace(local, length=length, sharpness=(last - first) / length)
        return replace(local, start=start, heading=cmath.phase(end - start) - cmath.phase(local.end))

    def equations(self, node: Node) -> Iterator[tuple[float, float]]:
        lag = 0.0
        for equation in _at_most(MOST_EQUATIONS, _children(node, "StaEquation"), "station equations"):
            if equation.get("staIncrement", "increasing") != "increasing":
                raise _Unreadable(
                    "has a StaEquation with decreasing chainage, which cadgen does not support; re-station it"
                )
            at = (
                self.length(equation, "staInternal")
                if "staInternal" in equation.attrib
                else self.length(equation, "staBack") + lag
            )
            lag = at - self.length(equation, "staAhead")
            yield at, at - lag

    def profile(self, node: Node) -> Profile | None:
        designed = [found for profile in _children(node, "Profile") for found in _children(profile, "ProfAlign")]
        parts = [part for part in (designed[0] if designed else ()) if _tag(part) != "Feature"]
        given = [(part, *self.vertex(part)) for part in _at_most(MOST_ELEMENTS, parts, "profile points")]
        given = [one for index, one in enumerate(given) if not index or abs(one[1] - given[index - 1][1]) > 1e-3]
        if len(given) < 2:
            return None
        if any(not abs(other[2] - one[2]) <= 3 * STEEPEST * (other[1] - one[1]) for one, other in pairwise(given)):
            raise _Unreadable(
                "has a profile that runs backwards or like a cliff; mend it, or give the road a profile of its own"
            )
        grades = Profile(tuple((at, height, 0) for _, at, height in given)).grades
        points = [(*given[0][1:], 0.0)]
        for (part, at, height), (before, after) in zip(given[1:-1], pairwise(grades), strict=True):
            if _tag(part) == "UnsymParaCurve":  # Two ordinary parabolas, each about the middle of its tangent.
                first, second = (max(self.length(part, name), 0.01) for name in ("lengthIn", "lengthOut"))
                points += [
                    (at - first / 2, height - before * first / 2, first),
                    (at + second / 2, height + after * second / 2, second),
                ]
            elif _tag(part) == "CircCurve" and "length" not in part.attrib:
                points.append((at, height, abs(self.length(part, "radius") * (after - before))))
            else:  # At a road's grades a circular curve lies within a millimetre or two of the parabola.
                points.append((at, height, abs(self.length(part, "length", "0"))))
        points.append((*given[-1][1:], 0.0))
        if any((one[2] + other[2]) / 2 > other[0] - one[0] + 1 for one, other in pairwise(points)):
            raise _Unreadable("has vertical curves that overlap; mend its profile")
        return Profile(tuple(points))

    def vertex(self, node: Node) -> tuple[float, float]:
        if _tag(node) not in ("PVI", "ParaCurve", "UnsymParaCurve", "CircCurve"):
            raise _Unreadable(
                f"has a profile element that cadgen does not support: {_tag(node)[:40]}; use parabolas or circles"
            )
        chainage, height, *_ = [*(node.text or "").split(), "", ""]
        return _number(chainage, "a profile chainage") * self.metres, _number(height, "a height") * self.height_metres
