import ezdxf
import pytest

import cadgen
from cadgen.library import build_library

ROADS = 'kind = "intersection"\nmajor.speed = 60\nminor.speed = 30\n'


def saved_survey(file):
    document = ezdxf.new()
    document.modelspace().add_lwpolyline([(60, 60), (160, 60), (160, 160), (-100, 160)], close=True)
    document.saveas(file)
    return file.read_bytes()


def library(folder, text, formats=()):
    (folder / "sweep.toml").write_text(ROADS + text)
    return build_library(folder / "sweep.toml", folder, set(formats), 1, lambda *_: None)[0]


def test_a_build_does_not_overwrite_its_own_survey(tmp_path):
    survey, config = tmp_path / "site.dxf", tmp_path / "site.toml"
    config.write_text(ROADS + 'survey.dxf = "site.dxf"\n')
    before = saved_survey(survey)
    with pytest.raises(cadgen.InputError, match="which this build would overwrite"):
        cadgen.build(cadgen.load(config), tmp_path)
    assert survey.read_bytes() == before


def test_a_librarys_drawing_does_not_overwrite_its_survey(tmp_path):
    before = saved_survey(tmp_path / "SD-90.dxf")
    (entry,) = library(tmp_path, 'survey.dxf = "SD-90.dxf"\nsweep.angle = [90]\n')
    assert ((tmp_path / "SD-90.dxf").read_bytes() == before, "would overwrite" in entry.reason) == (True, True)


@pytest.mark.parametrize("text", ['survey.dxf = "library.dxf"\nsweep.angle = [90]\n', 'sweep.csv = "index.csv"\n'])
def test_a_librarys_own_files_do_not_overwrite_what_it_is_read_from(text, tmp_path):
    saved_survey(tmp_path / "library.dxf")
    (tmp_path / "index.csv").write_text("angle\n90\n")
    with pytest.raises(cadgen.InputError, match="would overwrite"):
        library(tmp_path, text, ["blocks"])
