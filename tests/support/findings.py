"""Findings of a config given as a dictionary, and the mending of them by their own remedies."""

from pathlib import Path
from xml.etree.ElementTree import Element, tostring

from cadgen.config.edits import edited
from cadgen.geometry.path import Path as Line
from cadgen.output.landxml import _add_element
from cadgen.pipeline import assess
from tests.support import design


def findings(data, rule, folder=Path()):
    """By subject."""
    return {check.subject: check for check in assess(design(data, folder)).checks if check.id == rule}


def statuses(data, rule, folder=Path()):
    return {subject: check.status for subject, check in findings(data, rule, folder).items()}


def not_checked(data):
    return {entry.id: entry for entry in assess(design(data)).unchecked}


def assert_mended(data, rule, subject):
    """The finding does not pass, it offers edits, and each set of them mends it."""
    found = findings(data, rule)[subject]
    ways_out = [remedy.edits for remedy in found.remedies if remedy.edits]
    assert found.status != "pass"
    assert ways_out
    for edits in ways_out:
        assert statuses(edited(data, edits), rule).get(subject, "pass") == "pass", edits


def profile(*points):
    """Each point is (chainage, height), and perhaps the radius of its curve."""
    return [dict(zip(("chainage", "height", "radius"), point, strict=False)) for point in points]


def landxml(folder, runs, points="", *, start=0, origin=0j):
    """A file with one alignment that sets off east from `origin`: (length, first curvature, last curvature)."""
    path, geometry = Line.driven(0j, 0, runs), Element("CoordGeom")
    for element in path.elements:
        _add_element(geometry, element, origin)
    levels = f'<Profile><ProfAlign name="FG">{points}</ProfAlign></Profile>' if points else ""
    (folder / "road.xml").write_text(
        '<LandXML><Units><Metric linearUnit="meter"/></Units><Alignments>'
        f'<Alignment name="R" staStart="{start}" length="{path.length}">{tostring(geometry, "unicode")}{levels}'
        "</Alignment></Alignments></LandXML>"
    )
    return "road.xml"
