import ezdxf
import pytest

import cadgen
from tests.support import OUTSIDE_DATA, check_of, design, needs_outside_data, solved
from tests.support.designs import FAR, TEE
from tests.support.readback import Readback, sheet_faults


def test_a_surveys_blocks_are_opened_and_its_units_respected(tmp_path):
    document = ezdxf.new(units=4)
    document.blocks.new("WALLS").add_lwpolyline([(0, 0), (10_000, 0), (10_000, 11_000), (0, 11_000)], close=True)
    document.blocks.new("HOUSE").add_blockref("WALLS", (0, 0), {"xscale": 2, "yscale": 2})
    document.modelspace().add_blockref("HOUSE", (20_000, -30_000), {"layer": "Buildings"})
    document.modelspace().add_line((-9e6, -15_000), (9e6, -15_000), {"layer": "Cable"})
    document.saveas(tmp_path / "base.dxf")
    site = TEE | {"survey": {"dxf": "base.dxf", "obstacle_layers": "build*"}}
    assert check_of(solved(site, tmp_path), "sight.clear", "S-E")["provided"] == pytest.approx(27.22, abs=0.01)
    cadgen.build(design(site, tmp_path), tmp_path)
    sheet = Readback(tmp_path / "site.dxf")
    assert len(sheet.on("SITE-SURVEY")) == 2
    assert sheet.union("SHEET-FRAME").envelope.covers(sheet.union("SITE-SURVEY"))
    for change, words in (
        ({"survey": {"dxf": "base.dxf", "obstacle_layers": "Trees"}}, "choose from Buildings, Cable"),
        ({"site": FAR}, "nothing lies within"),
    ):
        with pytest.raises(cadgen.InputError, match=words):
            solved(site | change, tmp_path)


@pytest.mark.sweep
@needs_outside_data
def test_a_junction_on_a_real_survey_finds_its_buildings(tmp_path):
    survey = {"dxf": str(OUTSIDE_DATA / "survey_base.dxf"), "obstacle_layers": ["29__01211"]}
    site = TEE | {"shape": "cross", "site": {"north": 1250880, "east": 2683730, "bearing": 60}, "survey": survey}
    assert any("29__01211 #" in check["message"] for check in solved(site)["checks"] if check["status"] == "fail")
    assert sheet_faults(cadgen.build(design(site), tmp_path)) == []
