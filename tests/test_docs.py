import re
import runpy
import shutil
import tomllib

import pytest

from cadgen.drawing.layers import LAYERS
from cadgen.library.sweep import read_sweep
from tests.support import CONFIGS, EXAMPLES, ROOT, design

PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md")])


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize(("page", "part"), [("config", "keys"), ("rules", "rules")])
def test_a_generated_page_is_current(page, part):
    made = runpy.run_path(str(ROOT / "docs/generate.py"))[f"{part}_page"]()
    assert (ROOT / f"docs/{page}.md").read_text(encoding="utf-8") == made, f"run python docs/generate.py {part}"


def test_ci_runs_the_readmes_test_line():
    (line,) = re.findall(r"^    (python3 .*pytest)$", (ROOT / "README.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert line in (ROOT / ".ci/run").read_text(encoding="utf-8")


def test_every_link_leads_to_a_file_and_every_example_is_in_the_gallery():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))]
    assert [link for page, link in links if not (page.parent / link).exists()] == []
    assert {config.stem for config in EXAMPLES} - set(
        re.findall(r"## \[(.*?)\]", (ROOT / "docs/gallery.md").read_text("utf-8"))
    ) == {"library"}


def anchors(page):
    """Of its headings, as GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_to_a_heading_finds_it(page):
    links = re.findall(r"\]\(([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8"))
    assert [(file, name) for file, name in links if name not in anchors(page.parent / (file or page.name))] == []


def test_every_drawing_layer_is_in_the_manual():
    rows = re.findall(r"^\| `([A-Z]+)(-.*?)\|", (ROOT / "docs/cad.md").read_text(encoding="utf-8"), re.MULTILINE)
    listed = {family + ending for family, rest in rows for ending in re.findall(r"-[A-Z-]+", rest)}
    assert {name for name in LAYERS if not name.startswith(("CHART", "SECTION", "SHEET"))} == listed


@pytest.mark.parametrize("page", ["README.zh.md", "docs/first-drawing.md"])
def test_the_first_config_that_a_reader_meets_is_valid(page):
    assert design(tomllib.loads(blocks(page, "toml")[0])).keys.major.speed == 80


def test_the_sweep_example_is_valid_on_the_first_config(tmp_path):
    config = blocks("docs/first-drawing.md", "toml")[0] + blocks("docs/libraries.md", "toml")[0]
    (tmp_path / "library.toml").write_text(config, encoding="utf-8")
    assert len(read_sweep(tmp_path / "library.toml").variants) == 12


def test_the_python_example_runs(tmp_path, monkeypatch):
    shutil.copy(CONFIGS / "crossroads.toml", tmp_path)
    monkeypatch.chdir(tmp_path)
    exec(blocks("docs/api.md", "python")[0], {})
    assert (tmp_path / "out/crossroads.pdf").exists()
