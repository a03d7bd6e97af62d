import pytest

import cadgen
from cadgen.standards import built_in, built_in_text
from tests.support import check_of, crossroads, design, solved

ROADS = 'kind = "intersection"\n[major]\nspeed = 80\n[minor]\nspeed = 40\n'


def test_a_config_inherits_from_a_chain_of_files_each_with_its_own_folder(tmp_path):
    (tmp_path / "office").mkdir()
    (tmp_path / "office/values.toml").write_text("[stopping_sight]\nvalue = { 80 = 120 }\n")
    (tmp_path / "office/base.toml").write_text(
        '[standard]\nfile = "values.toml"\n[drawing]\npaper = "A2"\noffice = "Ours"\n'
    )
    (tmp_path / "site.toml").write_text('extends = "office/base.toml"\n' + ROADS + '[drawing]\npaper = "A1"\n')
    site = cadgen.load(tmp_path / "site.toml")
    assert (site.keys.drawing.paper, site.keys.drawing.office) == ("A1", "Ours")
    result = cadgen.check(site).to_dict()
    assert result["legs"]["S"]["sight"][0]["other_distance"] == pytest.approx(120)
    assert check_of(result, "angle.vision", "S")["basis"] == "user"


def test_a_fault_in_an_inherited_file_names_that_file(tmp_path):
    (tmp_path / "office.toml").write_text('[layers]\nROAD-EGDE = "A"\nROAD-EDGE = "a/b"\n[standard]\ncorner_gaps = 3\n')
    (tmp_path / "site.toml").write_text('extends = "office.toml"\n' + ROADS)
    with pytest.raises(cadgen.InputError) as refusal:
        cadgen.load(tmp_path / "site.toml")
    expected = ((2, "did you mean ROAD-EDGE?"), (3, "CAD refuses"), (5, "did you mean corner_gap?"))
    for fault, (line, words) in zip(refusal.value.faults, expected, strict=True):
        assert (fault.file, fault.line, words in fault.message) == (str(tmp_path / "office.toml"), line, True)


def test_the_printed_standard_reads_back_with_its_bases_and_an_edit_becomes_the_users(tmp_path):
    (tmp_path / "values.toml").write_text(built_in_text())
    assert design(crossroads(standard={"file": "values.toml"}), tmp_path).standard == built_in()
    (tmp_path / "values.toml").write_text(built_in_text().replace("value = 70\n", "value = 75\n"))
    check = check_of(solved(crossroads(standard={"file": "values.toml"}), tmp_path), "angle.code", "S")
    assert (check["required"], check["basis"]) == (75, "user")


def test_a_table_that_the_user_marks_as_interpolated_is_interpolated(tmp_path):
    (tmp_path / "values.toml").write_text("[lane_dash]\nvalue = { 59 = 2, 69 = 6 }\ninterpolated = true\n")
    standard = design(crossroads(standard={"file": "values.toml"}), tmp_path).standard
    assert not built_in().entries["lane_dash"].interpolated
    assert (standard.at("lane_dash", 64), standard.basis("lane_dash", 80)) == (4, "user")


def test_a_scale_that_does_not_fit_is_refused_with_one_that_does(tmp_path):
    with pytest.raises(cadgen.InputError, match="use 1000, or a larger paper"):
        cadgen.build(design(crossroads(drawing={"scale": 200})), tmp_path)
