"""Alignments and profiles from LandXML.

Exporters give directions in several conventions and units, so every direction is taken from the coordinates, and
each element starts at the file's own point.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path as File
from xml.etree.ElementTree import Element as Node

from cadgen.config.site.alignment import LONGEST, Alignment, Choice
from cadgen.config.site.landxml_file import (
    MOST_ELEMENTS,
    Units,
    Unreadable,
    at_most,
    children,
    number,
    parse,
    parts_of,
    tag_of,
)
from cadgen.config.site.landxml_profile import candidates, choose, read_ground, read_profile
from cadgen.errors import refuse
from cadgen.geometry.chainage import written
from cadgen.geometry.element import Element
from cadgen.geometry.joints import flaws
from cadgen.geometry.path import Path
from cadgen.words import Phrase, say

MOST_EQUATIONS = 100
WIDEST_GAP, SHARPEST_KINK = 0.5, 15.0
"""In metres and degrees. A smaller flaw is drawn smooth, and a check reports it."""
_ROUNDING = 0.1
"""A stated length or chainage may differ by this many metres from what the coordinates give."""
_RADIUS_ROUNDING = 0.01
"""And a stated radius by this share."""
_READ = {"CoordGeom", "Profile", "StaEquation", "Start", "AlignPIs"}
_NO_CONTENT = {"Units", "Project", "Application", "CoordinateSystem", "FeatureDictionary", "CgPoints", "Alignments"}


def read_alignment(file: File, name: str | None, profile_name: str | None = None, *, typed: bool = False) -> Alignment:
    """If the road's profile is `typed` in the config, the file's is not read at all.

    Raises InputError with the key `landxml`, `alignment` or `profile_name`, for the caller to place.
    """
    try:
        root = parse(file)
        node = _chosen(root, file, name)
        reader = _Reader(root)
        found, lines = reader.alignment(node), candidates(node)
        beside = tuple(dict.fromkeys(tag_of(part) for part in parts_of(root) if tag_of(part) not in _NO_CONTENT))
        if typed:
            line, choice = None, Choice(others=tuple(one.name for one in lines), is_typed=True)
        else:
            line, choice = choose(lines, profile_name)
        profile, notes = (None, []) if line is None else read_profile(line, choice.used or "", reader.units)
    except Unreadable as error:
        raise refuse(f"{file.name} {error}", "landxml") from None
    ground = read_ground(lines, reader.units)
    found, profile = replace(found, ground=ground), profile and replace(profile, ground=ground)
    return replace(found, profile=profile, choice=choice, notes=(*found.notes, *notes), beside=beside)


def _chosen(root: Node, file: File, name: str | None) -> Node:
    found = [node for node in root.iter() if tag_of(node) == "Alignment"]
    names = [node.get("name", "") for node in found]
    chosen = [i for i, own in enumerate(names) if name in (None, own)] or [
        i for i, own in enumerate(names) if own.strip().casefold() == (name or "").casefold()
    ]
    if not found:
        raise Unreadable("has no alignment; export one from the design program")
    if len(chosen) != 1:
        problem = f'has no single alignment called "{name}"' if name else "has several alignments"
        listed = ", ".join(f'"{own[:60]}"' for own in names[:30])
        raise refuse(f"{file.name} {problem}; set alignment to one of {listed}", "alignment")
    return found[chosen[0]]


def _closed_circle(length: float) -> Unreadable:
    return Unreadable(
        f"has a Curve that is a closed circle ({length:.3f} m), which cadgen does not support; export an open arc"
    )


class _Reader:
    def __init__(self, root: Node) -> None:
        self.units = Units.of(root)
        self.named = {node.get("name"): node.text for node in root.iter() if tag_of(node) == "CgPoint"}

    def point(self, node: Node, tag: str) -> complex:
        found = children(node, tag)
        numbers = (
            ((found[0].text or "").strip() or self.named.get(found[0].get("pntRef")) or "").split() if found else []
        )
        if len(numbers) < 2:
            raise Unreadable(f"has a {tag_of(node)} with no {tag} point; export it with coordinates")
        return complex(number(numbers[1], "an easting"), number(numbers[0], "a northing")) * self.units.metres

    def alignment(self, node: Node) -> Alignment:
        parts = [part for geometry in children(node, "CoordGeom") for part in parts_of(geometry)]
        if not parts:
            only = "gives intersection points only (AlignPIs)" if children(node, "AlignPIs") else "has no CoordGeom"
            raise Unreadable(f"{only}; export lines, curves and spirals, or type them as the road's points")
        pieces = [(part, one) for part in at_most(MOST_ELEMENTS, parts, "elements") for one in self.elements(part)]
        if not pieces and tag_of(parts[0]) == "Curve" and children(parts[0], "Center"):
            raise _closed_circle(math.tau * abs(self.point(parts[0], "Start") - self.point(parts[0], "Center")))
        path = Path(tuple(element for _, element in pieces), self.units.length(node, "staStart", "0"))
        if not 1 <= path.length <= LONGEST or abs(path.start) > 1e7 or abs(path.first) > 2e8:
            raise Unreadable(
                f"is {path.length:.0f} m long from chainage {path.start:.0f}, outside the limits; check its units"
            )
        for flaw in flaws(path):
            if flaw.gap > WIDEST_GAP or math.degrees(flaw.kink) > SHARPEST_KINK:
                kink = math.degrees(flaw.kink)
                problem = f"has a gap of {flaw.gap:.3f} m and a kink of {kink:.2f} deg at chainage {flaw.chainage:.3f}"
                raise Unreadable(f"{problem}; mend it to within {WIDEST_GAP} m and {SHARPEST_KINK:g} deg")
        found = Alignment(node.get("name", ""), path, tuple(self.equations(node)))
        unread = dict.fromkeys(tag_of(part)[:40] for part in parts_of(node) if tag_of(part) not in _READ)
        notes = [say("Its {part} is not read.", part=part) for part in unread]
        return replace(found, notes=(*notes, *self.disagreements(node, pieces, found)))

    def elements(self, node: Node) -> Iterator[Element]:
        tag = tag_of(node)
        if tag not in ("Line", "Curve", "Spiral") or node.get("spiType", "clothoid").lower() != "clothoid":
            name = f"{node.get('spiType')} {tag}" if tag == "Spiral" else tag
            raise Unreadable(f"has an element that cadgen does not support: {name[:40]}; use lines, arcs and clothoids")
        start, end = self.point(node, "Start"), self.point(node, "End")
        if abs(end - start) < 1e-4:
            if tag == "Curve" and (length := self.units.stated(node, "length") or 0) > WIDEST_GAP:
                raise _closed_circle(length)
            return
        if tag != "Line" and node.get("rot", "").lower() not in ("cw", "ccw"):
            raise Unreadable(f'has a {tag} without rot="cw" or "ccw"; export it again')
        side = 1 if node.get("rot", "").lower() == "ccw" else -1
        if tag == "Line":
            element = Element.line(start, end)
        elif tag == "Curve":
            element = self.arc(node, start, end, side)
        else:
            element = self.spiral(node, start, end, side)
        if max(abs(element.curvature), abs(element.end_curvature)) > 1:
            raise Unreadable(f"has a {tag} with a radius under 1 m; check its units")
        yield element

    def arc(self, node: Node, start: complex, end: complex, side: int) -> Element:
        if children(node, "Center"):
            centre = self.point(node, "Center")
            radii = abs(start - centre), abs(end - centre)
            sweep = side * (cmath.phase(end - centre) - cmath.phase(start - centre)) % math.tau
        else:
            radii = (abs(self.units.length(node, "radius")),) * 2
            sweep = 2 * math.asin(min(abs(end - start) / (2 * radii[0] or 1), 1))
            sweep = math.tau - sweep if self.units.length(node, "length", "0") > math.pi * radii[0] else sweep
        if sweep >= math.tau - 1e-3 and (self.units.stated(node, "length") or 0) > math.pi * radii[0]:
            raise _closed_circle(sweep * radii[0])
        if abs(radii[0] - radii[1]) > WIDEST_GAP or not 1e-9 < sweep < math.tau - 1e-3:
            raise Unreadable("has a Curve whose ends are not on one circle about its Center; export it again")
        return Element.arc_to(start, cmath.phase(end - start) - side * sweep / 2, end)

    def spiral(self, node: Node, start: complex, end: complex, side: int) -> Element:
        straight = ("inf", "infinity", "-inf", "")
        radii = (
            0 if node.get(name, "").strip().lower() in straight else abs(self.units.length(node, name))
            for name in ("radiusStart", "radiusEnd")
        )
        first, last = (side / radius if radius else 0.0 for radius in radii)
        length = self.units.length(node, "length")
        local = Element(0j, 0, length, first, (last - first) / length) if length > 0 else None
        if (
            local is None
            or length * (abs(first) + abs(last)) > 4 * math.pi
            or abs(abs(local.end) - abs(end - start)) > WIDEST_GAP
        ):
            raise Unreadable("has a Spiral whose length and radii do not join its two ends; export it again")
        # Rounded lengths miss the end point by a little, which is taken up along the spiral.
        if abs(miss := abs(end - start) - abs(local.end)) > 2e-4:
            length += miss
        local = replace(local, length=length, sharpness=(last - first) / length)
        return replace(local, start=start, heading=cmath.phase(end - start) - cmath.phase(local.end))

    def equations(self, node: Node) -> Iterator[tuple[float, float]]:
        lag = 0.0
        for equation in at_most(MOST_EQUATIONS, children(node, "StaEquation"), "station equations"):
            if equation.get("staIncrement", "increasing") != "increasing":
                raise Unreadable(
                    "has a StaEquation with decreasing chainage, which cadgen does not support; re-station it"
                )
            at = (
                self.units.length(equation, "staInternal")
                if "staInternal" in equation.attrib
                else self.units.length(equation, "staBack") + lag
            )
            lag = at - self.units.length(equation, "staAhead")
            yield at, at - lag

    def disagreements(self, node: Node, pieces: Sequence[tuple[Node, Element]], found: Alignment) -> Iterator[Phrase]:
        """Where the figures that the file states are not what its coordinates give, which are the ones used."""
        path, stated = found.path, self.units.stated(node, "length")
        lengths = (path.length, written(path.end, found.equations) - path.start)
        if stated and all(abs(stated - length) > _ROUNDING for length in lengths):
            yield say(
                "The file gives its length as {stated:.3f} m, but its elements make {length:.3f} m.",
                stated=stated,
                length=path.length,
            )
        slip = 0.0
        for (part, element), at in zip(pieces, path.joints, strict=False):
            radius, start = abs(self.units.stated(part, "radius") or 0), self.units.stated(part, "staStart")
            if radius and element.curvature and not math.isclose(radius, element.radius, rel_tol=_RADIUS_ROUNDING):
                yield say(
                    "The curve at {chainage:.3f} is given a radius of {stated:.3f} m, but its points make "
                    "{radius:.3f} m.",
                    chainage=at,
                    stated=radius,
                    radius=element.radius,
                )
            # Exporters count an element's chainage in three ways, and one slip carries on to all that follow.
            counts = (at, at + slip, at - path.start, written(at + _ROUNDING, found.equations) - _ROUNDING)
            if start is not None and all(abs(start - count) > _ROUNDING for count in counts):
                slip = start - at
                yield say(
                    "The element at {chainage:.3f} is given the chainage {stated:.3f}, with no station equation.",
                    chainage=at,
                    stated=start,
                )
