"""Helpers that the tests share."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from cadgen.config.source import Source
from cadgen.pipeline import assess, validate
from cadgen.results import results_of

ROOT = Path(__file__).parents[2]
CONFIGS = ROOT / "configs"
EXAMPLES = sorted(path for path in CONFIGS.glob("*.toml") if "\nkind = " in path.read_text(encoding="utf-8"))
OUTSIDE_DATA = Path(os.environ.get("CADGEN_TEST_DATA", ROOT.parent / "shared" / "data"))
needs_outside_data = pytest.mark.skipif(
    not OUTSIDE_DATA.is_dir(), reason="third-party test data is absent; point CADGEN_TEST_DATA at it"
)


def design(data, folder=Path()):
    return validate(Source(folder / "site.toml", data, {}))


def solved(data, folder=Path()):
    """The JSON of a config given as a dictionary."""
    return results_of(assess(design(data, folder))).to_dict()


def crossroads(**keys):
    return {"kind": "intersection", "major": {"speed": 80, "lanes": 2, "median": 2}, "minor": {"speed": 40}} | keys


def check_of(result, name, subject=None):
    (found,) = (c for c in result["checks"] if c["id"] == name and subject in (None, c["subject"]))
    return found


def statuses(result, name):
    """Of one rule, wherever it was checked."""
    return {check["status"] for check in result["checks"] if check["id"] == name}


def point(entry):
    return complex(entry["east"], entry["north"])


def run(*arguments, cwd=None, **environment):
    """The command line, as a whole process."""
    return subprocess.run(
        [sys.executable, "-m", "cadgen", *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8"} | environment,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=200,
        check=False,
    )


def blocked(result):
    return [stretch for lane in result["sight"] for stretch in lane["blocked"]]


def seeds(*numbers, quick):
    """A range of seeds. Only the first few are in the README's tests; the rest are a sweep."""
    return sampled(range(*numbers), quick)


def sampled(values, quick):
    return [pytest.param(value, marks=() if index < quick else pytest.mark.sweep) for index, value in enumerate(values)]
