import ast
from collections import Counter

import pytest

from tests.support import ROOT

PACKAGE = ROOT / "cadgen"
BASE = {"errors", "cores", "frozen", "words", "geometry", "standards"}
MEASURED = BASE | {"config", "solve", "layouts", "checks.measures"}
JUDGED = MEASURED | {"checks"}
WRITTEN = JUDGED | {"views", "drawing", "output"}
MAY_IMPORT = {
    **{room: {"frozen"} for room in BASE},
    "config": BASE | {"ezdxf"},
    "solve": BASE,
    "layouts": BASE | {"config", "solve"},
    "checks.measures": MEASURED,
    "checks.rules": JUDGED,
    "checks": MEASURED | {"checks.rules"},
    "search": JUDGED,
    "results": JUDGED,
    "views": JUDGED,
    "drawing": BASE | {"config", "layouts", "views"},
    "output": WRITTEN | {"ezdxf"},
    "pipeline": WRITTEN | {"search", "results"},
    "library": WRITTEN | {"pipeline"},
    "mending": WRITTEN | {"pipeline"},
    "watch": WRITTEN | {"pipeline"},
    "cli": WRITTEN | {"pipeline", "results", "library", "mending", "watch"},
}
MOST_FILES = 20


def room_of(module):
    """The longest name in the table that starts a module's; the front door is none of them."""
    name = module.removeprefix("cadgen.")
    return max((room for room in (*MAY_IMPORT, "ezdxf") if f"{name}.".startswith(f"{room}.")), key=len, default=None)


def nodes(file):
    return ast.walk(ast.parse(file.read_text(encoding="utf-8")))


def imported(file):
    for node in nodes(file):
        if isinstance(node, ast.ImportFrom) and node.module.startswith(("cadgen", "ezdxf")):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name.startswith(("cadgen", "ezdxf")))


@pytest.mark.parametrize("room", sorted(MAY_IMPORT))
def test_imports_run_one_way(room):
    files = [f for f in PACKAGE.rglob("*.py") if room_of(".".join(f.relative_to(ROOT).with_suffix("").parts)) == room]
    allowed = MAY_IMPORT[room] | {room, None}
    assert files
    assert [(file.name, name) for file in files for name in imported(file) if room_of(name) not in allowed] == []


def test_every_room_has_its_arrows():
    rooms = {path.stem for path in PACKAGE.iterdir() if path.suffix == ".py" or (path / "__init__.py").exists()}
    assert rooms - set(MAY_IMPORT) == {"__init__", "__main__"}


def test_only_a_rule_makes_a_check():
    def makes_one(file):
        return any(isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Check" for node in nodes(file))

    assert [file.name for file in PACKAGE.rglob("*.py") if makes_one(file)] == ["rule.py"]


def test_a_folder_can_be_read_at_a_glance():
    sizes = Counter(file.parent for file in PACKAGE.rglob("*.py") if file.name != "__init__.py")
    assert {folder.name: size for folder, size in sizes.items() if size > MOST_FILES} == {}


def test_the_tests_mirror_the_package():
    folders = {file.parent.relative_to(ROOT / "tests") for file in (ROOT / "tests").rglob("test_*.py")}
    assert [folder for folder in folders if not (PACKAGE / folder).is_dir()] == []
