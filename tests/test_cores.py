import os
import subprocess
import sys

import pytest

from tests.support import ROOT, run

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="only Linux shares work, with two cores or more"
)

SCRIPT = """
import os, time
from cadgen.cores import across_cores, all_cores
parent = os.getpid()
def task(item):
    time.sleep(0.002)
    {body}
with all_cores("decimal"):
    found = across_cores(task, range(300))
print([item for item, _ in found] == list(range(300)), len({{pid for _, pid in found}}) > 1)
"""


def outcome(body, script=SCRIPT):
    """In a process of its own, since pytest's has threads."""
    done = subprocess.run([sys.executable, "-c", script.format(body=body)], cwd=ROOT, capture_output=True, text=True)
    return done.stdout.strip() or done.stderr.splitlines()[-1]


def test_results_come_in_order_from_several_processes():
    assert outcome("return item, os.getpid()") == "True True"


@pytest.mark.sweep
def test_the_work_of_a_process_that_dies_is_done_again():
    assert outcome("return (item, parent) if os.getpid() == parent else os._exit(3)") == "True False"


@pytest.mark.sweep
def test_the_first_error_is_the_one_raised():
    assert outcome("return (item, 0) if item < 7 else [][item] if item > 7 else int('seven')").startswith("ValueError")


@pytest.mark.sweep
@pytest.mark.parametrize("name", ["channelised", "diamond"])
def test_the_bytes_are_the_same_on_one_core(name, tmp_path):
    cores = os.sched_getaffinity(0)
    for folder, allowed in (("all", cores), ("one", {min(cores)})):
        os.sched_setaffinity(0, allowed)
        try:
            run("build", ROOT / "configs" / f"{name}.toml", "-o", tmp_path / folder, "--with", "pdf,svg")
        finally:
            os.sched_setaffinity(0, cores)
    files = [{file.name: file.read_bytes() for file in (tmp_path / folder).iterdir()} for folder in ("all", "one")]
    assert len(files[0]) > 10
    assert files[0] == files[1]


STANDBY = """
import os, sys
from cadgen.cores import across_cores, all_cores, on_standby, stand_by
parent = os.getpid()
def where(item):
    {body}
with all_cores():
    stand_by("fractions")
    found = across_cores(lambda item: on_standby(where, item), range(20))
print([item for item, _ in found] == list(range(20)), {{has for _, has in found}}, "fractions" in sys.modules)
"""


def test_every_process_is_answered_by_the_one_that_has_the_library():
    assert outcome("return item, 'fractions' in sys.modules", STANDBY) == "True {True} False"


@pytest.mark.sweep
def test_a_call_is_made_here_if_the_standby_dies_or_raises():
    dies = "return os._exit(3) if 'fractions' in sys.modules else (item, False)"
    assert outcome(dies, STANDBY) == "True {False} False"
    assert outcome("return int('seven')", STANDBY).startswith("ValueError")
