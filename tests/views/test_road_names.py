import pytest

import cadgen
from tests.support import design
from tests.support.designs import example
from tests.support.readback import Readback, sheet_faults


@pytest.mark.sweep
def test_an_interchanges_roads_are_named_on_its_sheets_but_not_in_its_landxml(tmp_path):
    site = example("diamond")
    site["mainline"]["name"], site["crossroad"]["name"] = "G60", "Mill Road"
    files = cadgen.build(design(site), tmp_path, formats=["landxml"])
    sheets = [" ".join(Readback(file).words) for file in files if file.suffix == ".dxf"]
    assert all("G60" in words for words in (sheets[0], sheets[2]))
    assert all("Mill Road" in words for words in (sheets[0], *(own for own in sheets if ": markings" in own)))
    assert 'name="mainline"' in (tmp_path / "site.xml").read_text("utf-8")
    assert sheet_faults(files) == []
