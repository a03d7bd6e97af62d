import cmath
import json
import math

import pytest

import cadgen
from cadgen.geometry import planar
from tests.support import design, point
from tests.support.designs import FAR, TEE, straight
from tests.support.plots import ink_share, librecad_plot, needs_librecad
from tests.support.readback import Readback, sheet_faults


@pytest.mark.parametrize("data", [TEE, straight(radius=2000, length=400)], ids=["junction", "mainline"])
def test_the_main_dxf_overlays_an_eight_digit_survey_to_a_millimetre(data, tmp_path):
    cadgen.build(design(data), tmp_path / "local")
    files = cadgen.build(design(data | {"site": FAR}), tmp_path)
    local, placed = (Readback(folder / "site.dxf").union("ROAD-EDGE") for folder in (tmp_path / "local", tmp_path))
    expected = planar.moved(local, cmath.rect(1, math.radians(90 - FAR["bearing"])), point(FAR))
    assert placed.hausdorff_distance(expected) < 0.001
    assert sheet_faults(files) == []
    result = json.loads((tmp_path / "site.json").read_text())
    assert point(result["centre"] if "centre" in result else result["alignment"]["points"][0]) == pytest.approx(
        point(FAR), abs=1e-6
    )


@needs_librecad
def test_the_sheets_of_a_far_site_still_plot_in_librecad(tmp_path):
    cadgen.build(design(TEE | {"site": FAR}), tmp_path)
    assert all(
        ink_share(librecad_plot(tmp_path / f"site-0{number}.dxf")[1], 40, 30, 300, 280) > 0.01 for number in (1, 2)
    )
