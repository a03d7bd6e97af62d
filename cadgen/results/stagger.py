"""Two staggered tees' part of the JSON."""

from __future__ import annotations

from typing import Any

from cadgen.checks.measures.stagger import MeasuredStagger
from cadgen.results.intersection import junction_summary
from cadgen.results.places import coordinates


def stagger_summary(measured: MeasuredStagger) -> dict[str, Any]:
    """`junctions` holds each tee in full. At the top are the four legs that lead away, and the four kerb returns."""
    stagger = measured.stagger
    tees = {at.name: junction_summary(at) for at in measured.junctions}
    halves = [(half, half.tee.name, tees[half.tee.name]) for half in stagger.halves]
    return {
        "control": measured.junction.site.control,
        "centre": coordinates(0j),
        "stagger": {"spacing": stagger.spacing, "hand": stagger.crossing.hand},
        "legs": {
            leg.name: tee["legs"][leg.name] | {"junction": name}
            for half, name, tee in halves
            for leg in (half.outer, half.minor)
        },
        "corners": {
            corner.name: tee["corners"][corner.name] | {"junction": name}
            for half, name, tee in halves
            for corner in half.junction.corners
            if corner is not half.far_side
        },
        "traffic": None,
        "levels": None,
        "swept_paths": [path | {"junction": name} for _, name, tee in halves for path in tee["swept_paths"]],
        "junctions": tees,
    }
