import ast

from tests.support import ROOT

BASE = {"errors", "words", "geometry", "standards"}
MAY_IMPORT = {
    "errors": set(),
    "words": set(),
    "geometry": set(),
    "standards": set(),
    "config": BASE | {"ezdxf"},
    "solve": BASE,
    "layouts": BASE | {"config", "solve"},
    "drawing": BASE | {"config", "layouts"},
    "output": BASE | {"config", "layouts", "drawing", "ezdxf"},
}


def test_imports_run_one_way():
    wrong = []
    for file in (ROOT / "cadgen").rglob("*.py"):
        room = file.relative_to(ROOT / "cadgen").parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))) if room in MAY_IMPORT else ():
            names = [f"{node.module}.{a.name}" for a in node.names] if isinstance(node, ast.ImportFrom) else []
            names += [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            used = {
                name.removeprefix("cadgen.").split(".")[0] for name in names if name.startswith(("cadgen.", "ezdxf"))
            }
            wrong += [(file.name, name) for name in used - MAY_IMPORT[room] - {room}]
    assert wrong == []
