"""Each edit that a remedy carries is made, and must mend its finding."""

import pytest

from cadgen.config.edits import edited
from cadgen.pipeline import assess
from tests.support import crossroads, design, sampled
from tests.support.designs import TEE, example, expressway, listed

SIGNALS = TEE | {"control": "signal"}
LANES = TEE | {"major": {"speed": 60, "left_lanes": 1, "storage": 10, "deceleration": 5, "taper": 15}}
SHORT_EXIT = expressway(100, {"exits": [{"nose": 600, "taper": 40, "speed_change": 70, "radius": 60, "spiral": 10}]})
FAULTY = [
    ("angle.vision", TEE | {"angle": 50}),
    ("stop_line.distance", SIGNALS | {"legs": [{"name": "S", "stop_line": 20}]}),
    ("stop_line.left_turn_radius", SIGNALS | {"stop_line": {"left_turn_radius": 15}}),
    ("stop_line.left_turn_path", listed(0, 180, 40, control="signal", corner_radius=8)),
    ("stop_line.corner_radius", SIGNALS | {"corner_radius": 25}),
    ("stop_line.corner_gap", SIGNALS | {"stop_line": {"corner_gap": 3}}),
    ("stop_line.crosswalk", SIGNALS | {"stop_line": {"crosswalk_width": 2}}),
    ("lanes.balance", crossroads(legs=[{"name": "E", "lane_use": ["L", "L"]}])),
    ("corner.radius", TEE | {"corner_radius": 2}),
    ("island.missing", TEE | {"island": "raised", "corner_radius": 10}),
    ("junction.control", TEE | {"control": "uncontrolled"}),
    ("junction.channelisation", TEE | {"major": {"speed": 60, "class": "class2"}}),
    ("signal.clearing", SIGNALS | {"angle": 28}),
    ("signal.oversized", SIGNALS | {"major": {"speed": 30}}),
    ("turn_lane.storage", LANES),
    ("turn_lane.taper", LANES),
    ("bay.length", example("waiting-bay") | {"angle": 90, "waiting_bay": {"width": 4}}),
    ("bay.overflow", example("waiting-bay") | {"waiting_bay": {"width": 6}}),
    ("radius.code", expressway(100, radius=1200, length=300)),
    ("terminal.taper", SHORT_EXIT),
    ("terminal.speed_change", SHORT_EXIT),
    ("terminal.divergence", SHORT_EXIT),
    ("ramp.radius", SHORT_EXIT),
    ("ramp.clothoid", SHORT_EXIT),
    ("sight.stopping", example("curve-tight")),
    ("radius.paper", example("curve-tight")),
]


@pytest.mark.parametrize("case", sampled(FAULTY, quick=20), ids=lambda case: case[0])
def test_an_edit_mends_its_finding(case):
    rule, data = case
    found = next(c for c in assess(design(data)).checks if c.id == rule and c.status != "pass")
    ways_out = [remedy.edits for remedy in found.remedies if remedy.edits]
    assert ways_out
    for edits in ways_out:
        after = assess(design(edited(data, edits))).checks
        assert {c.status for c in after if (c.id, c.subject) == (rule, found.subject)} <= {"pass"}, edits


def test_a_junction_that_an_interchange_made_offers_no_edit_to_keys_that_it_lacks():
    data = example("diamond") | {"crossroad": {"angle": 45, "speed": 40, "control": "signal"}}
    edits = [edit for c in assess(design(data)).checks if c.subject[0] == "J" for r in c.remedies for edit in r.edits]
    assert {edit.key[0] for edit in edits} <= {"crossroad", "ramps"}
