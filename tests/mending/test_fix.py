import random
import tomllib

import pytest

import cadgen
from cadgen.config.edits import Edit, edited
from cadgen.config.source import read_source
from cadgen.mending.moves import Permit, Step
from cadgen.mending.rewrite import rewritten
from cadgen.mending.search import Trials, findings, mend
from tests.support import CONFIGS, OUTSIDE_DATA, design, needs_outside_data, run, seeds

TEE = 'kind = "intersection"\nshape = "tee"\n'
ROADS = "[major]\nspeed = 60\n[minor]\nspeed = 30\n"
SHED = '[[obstacles]]\nname = "Shed"\npoints = [[-8, -25], [-8, -12], [-16, -12], [-16, -25]]\n'


def fixed(folder, text, **options):
    (folder / "site.toml").write_text(text, encoding="utf-8")
    return cadgen.fix(cadgen.load(folder / "site.toml"), **options)


def test_a_design_that_passes_is_copied_as_it_is(tmp_path):
    result = fixed(tmp_path, TEE + ROADS)
    assert (result.status, result.changes, result.path.name) == ("pass", (), "site-fixed.toml")
    assert result.path.read_text() == TEE + ROADS


def test_an_edit_is_made_in_place_and_priced(tmp_path):
    text = TEE + "[major]  # the trunk road\nSpeed = 60\nLane-Width = 2.6  # as built\n\n[minor]\nspeed = 30\n"
    result = fixed(tmp_path, text)
    assert result.path.read_text() == text.replace("2.6", "3.5")
    (change,) = result.changes
    assert (str(change), change.rule) == ("major.lane_width = 3.5", "section.lane_width")
    assert change.pavement == pytest.approx(2 * 0.9 * 540, rel=0.02)


@pytest.mark.parametrize("name", ["curve-tight", pytest.param("route", marks=pytest.mark.sweep)])
def test_the_failing_examples_are_mended_without_moving_a_point(name, tmp_path):
    before = cadgen.load(CONFIGS / f"{name}.toml")
    after = cadgen.load(cadgen.fix(before, tmp_path / "mended.toml").path)
    assert (cadgen.check(before).status, cadgen.check(after).status) == ("fail", "pass")
    places = [[(point.north, point.east) for point in one.keys.mainline.points] for one in (before, after)]
    assert places[0] == places[1]


@pytest.mark.parametrize(
    ("text", "allowance", "key"),
    [
        pytest.param(TEE + ROADS.replace("60", "60\nradius = 100"), "speed", "major.speed", marks=pytest.mark.sweep),
        (
            TEE + 'control = "uncontrolled"\n' + ROADS.replace("60", '60\nclass = "class2"\nleft_lanes = 1'),
            "control",
            "control",
        ),
        (TEE + ROADS + SHED, "clear", "cleared"),
    ],
    ids=["speed", "control", "clear"],
)
def test_speeds_the_control_and_obstacles_change_only_by_leave(text, allowance, key, tmp_path):
    refused = fixed(tmp_path, text)
    assert (refused.status, refused.changes) == ("fail", ())
    assert any(f"With --allow {allowance} it is mended" in reason for reason in refused.unmended[0].reasons)
    allowed = fixed(tmp_path, text, allow=[allowance])
    assert ([change.key for change in allowed.changes], allowed.unmended) == ([key], ())
    assert cadgen.check(cadgen.load(allowed.path)).status == allowed.status != "fail"


def test_an_existing_roads_grade_is_never_changed_and_no_waiver_is_added(tmp_path):
    result = fixed(tmp_path, TEE + ROADS + "grade = 8\n", allow="speed,control,clear")
    assert result.status == "fail"
    assert any("fact of the site" in reason for left in result.unmended for reason in left.reasons)
    assert tomllib.loads(result.path.read_text())["minor"]["grade"] == 8
    assert "waivers" not in result.path.read_text()


def test_what_is_waived_is_left_alone(tmp_path):
    waiver = '[[waivers]]\nrule = "section.lane_width"\nreason = "Listed walls"\n'
    assert fixed(tmp_path, TEE + ROADS + "lane_width = 2.5\n" + waiver).changes == ()


def test_a_cleared_obstacle_still_warns_and_must_exist(tmp_path):
    (tmp_path / "site.toml").write_text(TEE + 'cleared = "Shed"\n' + ROADS + SHED)
    checks = cadgen.check(cadgen.load(tmp_path / "site.toml")).checks
    assert [(check.id, check.status) for check in checks if check.status != "pass"] == [("obstacle.cleared", "warn")]
    with pytest.raises(cadgen.InputError, match='did you mean "Shed"'):
        fixed(tmp_path, TEE + 'cleared = "Shad"\n' + ROADS + SHED)


EDITS = [
    Edit(("minor", "lane_width"), 3.5),
    Edit(("legs", "S", "corner_radius"), 12.5),
    Edit(("legs", "E", "left_lanes"), 1),
    Edit(("stop_line", "corner_gap"), 15.0),
    Edit(("control",), "signal"),
]


@pytest.mark.parametrize(
    "text",
    [
        TEE + ROADS,
        TEE + "major.speed = 60  # dotted\nminor.speed = 30\n",
        TEE + 'major = { speed = 60 }\nminor = { speed = 30 }\nlegs = [{ name = "S", shoulder = 1 }]\n',
        TEE + ROADS + '\n# the side road\n[[legs]]\nname = "S"\n\n[drawing]\ntitle = "T"\n',
        "kind　＝ “intersection”　＃ 注释\r\nshape = 'tee'\r\n［major］\r\nspeed ＝ ６０\r\n[minor]\r\nspeed = 30\r\n",
        'extends = "base.toml"  # the office\'s\n',
    ],
)
@pytest.mark.parametrize("folder", [".", "elsewhere"])
def test_any_way_of_typing_a_config_is_rewritten_with_its_comments(text, folder, tmp_path):
    (tmp_path / "base.toml").write_text(TEE + ROADS + '[[legs]]\nname = "W"\nshoulder = 2\n')
    (tmp_path / "site.toml").write_bytes(text.encode("gb18030"))
    (tmp_path / folder).mkdir(exist_ok=True)
    source, target = read_source(tmp_path / "site.toml"), tmp_path / folder / "new.toml"
    target.write_bytes(rewritten(source, EDITS, target.parent))
    assert read_source(target).data == edited(source.data, EDITS)
    written = target.read_bytes().decode()
    assert (written.count("#"), "\r\n" in written) == (text.count("#") + text.count("＃"), "\r\n" in text)


@pytest.mark.parametrize("folder", [".", "elsewhere"])
def test_an_inherited_list_that_is_edited_still_finds_its_files(folder, tmp_path):
    (tmp_path / "office").mkdir()
    (tmp_path / "office/levels.csv").write_text("chainage,height\n0,0\n300,3\n")
    (tmp_path / "office/base.toml").write_text(TEE + ROADS + '[[legs]]\nname = "S"\nprofile = "levels.csv"\n')
    (tmp_path / "site.toml").write_text('extends = "office/base.toml"\n')
    (tmp_path / folder).mkdir(exist_ok=True)
    target = tmp_path / folder / "new.toml"
    target.write_bytes(rewritten(cadgen.load(tmp_path / "site.toml").source, EDITS[:2], target.parent))
    assert [point.height for point in cadgen.load(target).keys.legs[0].profile] == [0, 3]


def faulty(seed):
    rng = random.Random(seed)
    if seed % 3 == 2:
        mainline = {"speed": rng.choice([80, 100]), "radius": rng.choice([600, 900, 1400]), "length": 900}
        ramp = {"nose": 550} | rng.choice([{"taper": 40}, {"speed_change": 70}, {"radius": 35}, {"shoulder": 0}])
        return {"kind": "interchange", "mainline": mainline, "exits": [ramp]}
    site = {"kind": "intersection", "shape": rng.choice(["tee", "cross"]), "angle": rng.choice([25, 40, 55, 90, 140])}
    site |= {"control": rng.choice(["yield", "stop", "signal"])} | rng.choice([{}, {"corner_radius": 4}])
    major = {"speed": rng.choice([40, 60, 80])} | rng.choice([{}, {"lane_width": 2.7}, {"left_lanes": 1, "taper": 15}])
    return site | {"major": major, "minor": {"speed": rng.choice([20, 30, 40])}}


@pytest.mark.parametrize("seed", seeds(24, quick=1))
def test_fixing_twice_changes_nothing_and_every_edit_is_needed(seed):
    trials = Trials(design(faulty(seed)))
    steps = mend(trials, Permit())
    mended = trials.assessed(steps)
    assert mended.status != "fail"
    assert mend(Trials(mended.design), Permit()) == ()
    left = {(check.id, check.subject, check.status) for check in findings(mended)}
    for step in steps:
        without = trials.of(tuple(other for other in steps if other is not step))
        assert without is None or {(c.id, c.subject, c.status) for c in findings(without)} - left


@pytest.mark.sweep
@needs_outside_data
@pytest.mark.parametrize("config", sorted(OUTSIDE_DATA.glob("skew/*.toml")), ids=lambda path: path.stem)
def test_real_skew_sites_are_mended(config, tmp_path):
    result = cadgen.check(cadgen.load(cadgen.fix(cadgen.load(config), tmp_path).path))
    assert result.status != "fail"
    assert {check.status for check in result.checks if check.id.startswith("angle.")} == {"pass"}


def test_the_command_prints_each_edit_and_exits_by_what_is_left(tmp_path):
    (tmp_path / "a.toml").write_text(TEE + ROADS + "lane_width = 2.5\n" + SHED)
    done = run("fix", "a.toml", cwd=tmp_path)
    assert (done.returncode, (tmp_path / "a-fixed.toml").exists()) == (1, True)
    assert "minor.lane_width = 3.25\n    answers section.lane_width at S; pavement +" in done.stdout


@pytest.mark.sweep
def test_an_unknown_allowance_is_bad_input(tmp_path):
    (tmp_path / "a.toml").write_text(TEE + ROADS)
    done = run("fix", "a.toml", "--allow", "waivers", cwd=tmp_path)
    assert (done.returncode, "choose from speed, control, clear" in done.stderr) == (2, True)


@pytest.mark.sweep
@pytest.mark.parametrize("language", ["en", "zh"])
def test_the_options_are_set_side_by_side_each_with_a_config(language, tmp_path):
    traffic = f'[traffic]\nmajor = 400\nminor = 100\nleft_share = 10\n[drawing]\nlanguage = "{language}"\n'
    (tmp_path / "a.toml").write_text('kind = "intersection"\nangle = 35\n' + ROADS + traffic)
    assert run("fix", "a.toml", "--compare", cwd=tmp_path).returncode == 0
    page = (tmp_path / "a-options.html").read_text("utf-8")
    assert page.count("<img") == 6
    keys = {name: cadgen.load(tmp_path / f"a-{name}.toml").keys for name in ("realign", "stagger", "bay", "signals")}
    assert (keys["realign"].minor.realign, keys["stagger"].stagger, keys["signals"].control) == ("min", "min", "signal")
    assert (keys["bay"].waiting_bay.width, keys["bay"].minor.realign) == ("min", None)


def test_a_bay_with_no_flows_to_size_it_can_be_tried():
    trials = Trials(design(tomllib.loads('kind = "intersection"\n' + ROADS)))
    bay = Step(Edit(("waiting_bay",), {}), "", "")
    assert bay in mend(trials, Permit(), (bay,))


@pytest.mark.sweep
def test_options_are_compared_without_flows_and_though_they_outgrow_the_scale(tmp_path):
    text = 'kind = "intersection"\nangle = 60\ndrawing.scale = 750\n' + ROADS.replace("60", "40")
    (tmp_path / "a.toml").write_text(text)
    assert run("fix", "a.toml", "--compare", cwd=tmp_path).returncode == 0
    assert (tmp_path / "a-options.html").read_text("utf-8").count("<img") == 6
    assert cadgen.load(tmp_path / "a-bay.toml").keys.waiting_bay
