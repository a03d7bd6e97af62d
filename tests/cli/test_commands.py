import json
import os
import signal
import subprocess
import sys
import time
import tomllib

import pytest
from PIL import Image

import cadgen
from tests.support import CONFIGS, ROOT, run

FAILING = 'kind = "intersection"\nangle = 40\n[major]\nspeed = 80\n[minor]\nspeed = 40\n'


def test_init_then_build_in_an_empty_folder(tmp_path):
    assert run("init", cwd=tmp_path).returncode == 0
    built = run("build", "crossroads.toml", "--with", "pdf,png", "--with", "svg", cwd=tmp_path)
    assert built.returncode == 0
    assert all(word in built.stdout for word in ("Required", "Provided", "Basis", "published"))
    suffixes = ".dxf -02.dxf .json .pdf .png -02.png .svg -02.svg"
    assert {file.name for file in (tmp_path / "out").iterdir()} == {f"crossroads{s}" for s in suffixes.split()}
    with Image.open(tmp_path / "out/crossroads.png") as picture:
        assert picture.width / picture.height == pytest.approx(420 / 297, abs=1e-3)
    assert run("init", cwd=tmp_path).returncode == 2


def test_a_failing_design_is_drawn_and_sets_the_exit_code_only_when_asked(tmp_path):
    (tmp_path / "skew.toml").write_text(FAILING)
    strict = run("build", "skew.toml", "--strict", cwd=tmp_path)
    assert (strict.returncode, (tmp_path / "out/skew.dxf").exists()) == (1, True)
    assert 'realign = "min"' in strict.stdout
    assert run("build", "skew.toml", cwd=tmp_path).returncode == 0
    checked = run("check", "skew.toml", "--json", cwd=tmp_path)
    assert checked.returncode == 1
    written = json.loads((tmp_path / "out/skew.json").read_text(encoding="utf-8"))
    assert json.loads(checked.stdout) == written == cadgen.check(cadgen.load(tmp_path / "skew.toml")).to_dict()


def test_one_bad_config_stops_the_whole_build(tmp_path):
    (tmp_path / "bad.toml").write_text(FAILING.replace("speed = 40", "sped = 40"))
    result = run("build", CONFIGS / "tee.toml", "bad.toml", "absent.toml", cwd=tmp_path)
    assert result.returncode == 2
    assert result.stderr.splitlines() == [
        "bad.toml:6: minor.sped is not a key here; did you mean speed?",
        "absent.toml: there is no such file; check its name and folder",
    ]
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("angle --major-speed 80 --minor-speed 40 --lanes 2 --median 3", {"through": 63.76, "recommended": 70}),
        ("bay --angle 30 --major-flow 800 --minor-flow 300", {"length": 12.80, "cars": 2, "capacity": 733.95}),
        ("stop-line --angle 60 --half-width 11.5 --shift 1", {"distance": 59.54, "governed_by": "arriving_left_turn"}),
    ],
)
def test_calculators(arguments, expected):
    answer = json.loads(run("solve", *arguments.split(), "--json").stdout)
    assert {name: answer[name] for name in expected} == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize("speed", ["nan", "190", "fast"])
def test_a_calculator_refuses_bad_numbers(speed):
    result = run("solve", "angle", "--major-speed", 80, "--minor-speed", speed)
    assert (result.returncode, "Traceback" in result.stderr) == (2, False)


def test_radius_calculators():
    assert json.loads(run("solve", "radius", "--speed", 120, "--json").stdout)["min_radius"]["driver"] == pytest.approx(
        2247.775, abs=0.002
    )
    assert run("solve", "clear-offset", "--speed", 120, "--radius", 1500).stdout.split()[5:7] == ["driver", "1.221"]


def test_version_and_schema():
    assert run("--version").stdout == f"cadgen {cadgen.__version__}\n"
    keys = json.loads(run("schema").stdout)["$defs"]["IntersectionKeys"]["properties"]
    assert set(tomllib.loads((CONFIGS / "signals.toml").read_text())) <= set(keys)


def started(*arguments, cwd):
    command, environment = (
        [sys.executable, "-m", "cadgen", *map(str, arguments)],
        os.environ | {"PYTHONPATH": str(ROOT)},
    )
    return subprocess.Popen(
        command, cwd=cwd, env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


def test_a_closed_pipe_is_no_error(tmp_path):
    with started("build", CONFIGS / "tee.toml", cwd=tmp_path) as process:
        process.stdout.close()
        assert process.stderr.read() == ""
    assert (tmp_path / "out/tee.dxf").exists()


@pytest.fixture
def interruptible():
    """A run in a shell's background ignores Ctrl-C, and so would every process that it starts."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.sweep
@pytest.mark.usefixtures("interruptible")
@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_gets_one_line(tmp_path):
    with started("library", CONFIGS / "library.toml", "-o", "out", "--jobs", 2, cwd=tmp_path) as process:
        while not list(tmp_path.glob("out/*.built")) and process.poll() is None:
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        lines = process.communicate(timeout=60)[1].splitlines()
    assert (process.returncode, [line[:11] for line in lines if "/96" not in line]) == (130, ["Interrupted"])
    assert not list(tmp_path.glob("out/.cadgen-*"))
