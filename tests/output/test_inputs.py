import pytest

from cadgen.output.inputs import input_table
from cadgen.pipeline import assess, plan_of
from cadgen.words import spell
from tests.support import design
from tests.support.designs import TEE, layout, straight


def inputs(data):
    """The value and the source of each key."""
    site = design(data)
    rows = input_table(site, plan_of(assess(site))).rows
    return {key: (value, spell(source, "en")) for key, value, source in rows}


@pytest.mark.parametrize(
    ("name", "key", "built"),
    [
        ("trumpet A", "crossroad.speed", "40"),
        pytest.param("cloverleaf", "crossroad.lanes", "2", marks=pytest.mark.sweep),
    ],
)
def test_a_layouts_own_default_is_listed_and_not_the_usual_one(name, key, built):
    found = inputs(layout(name))
    assert found[key] == (built, "default")
    assert "crossroad.control" not in found


def test_a_key_that_an_outer_table_gives_is_not_listed_again_as_a_default():
    tee = inputs(TEE | {"kerb_return": "three_centred"})
    ramp = inputs(straight(more={"ramps": {"lanes": 2}, "exits": [{"nose": 800}]}))
    assert [key for key in tee if key.endswith("kerb_return")] == ["kerb_return"]
    assert (ramp["ramps.lanes"], ramp.get("exits[1].lanes")) == (("2", "given"), None)


def test_a_road_with_an_alignment_has_no_default_turn():
    elements = [{"length": 100}, {"length": 200, "radius": 600, "turn": "left"}]
    assert "minor.turn" not in inputs(TEE | {"minor": {"speed": 30, "elements": elements}})


def test_a_layouts_ramp_is_not_said_to_be_on_the_forward_carriageway():
    assert "exits[1].carriageway" not in inputs(layout("diamond", exits=[{"name": "C", "speed": 40}]))


def test_a_roundabout_lists_a_typed_slip_width_but_no_default_corner():
    major = {"speed": 60, "bypass": True, "slip_width": 5.5}
    found = inputs(TEE | {"control": "roundabout", "roundabout": {"diameter": 36}, "major": major})
    assert found["major.slip_width"] == ("5.5", "given")
    assert "kerb_return" not in found
