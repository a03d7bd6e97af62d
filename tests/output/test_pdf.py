import html
import io
import pickle
import re
import subprocess

import numpy as np
import pytest
import shapely
from fontTools import subset
from fontTools.cffLib import CFFFontSet
from fontTools.pens.boundsPen import BoundsPen
from fontTools.ttLib import TTCollection, TTFont
from PIL import Image
from pypdf import PdfReader
from scipy.ndimage import maximum_filter, minimum_filter

import cadgen
from cadgen import pipeline
from cadgen.drawing.shapes import Fill, Sheet, Stroke, Text, circle, parts
from cadgen.geometry import planar
from cadgen.geometry.element import Element
from cadgen.geometry.path import Path
from cadgen.output import fonts, glyphs
from cadgen.output.pdf.document import bound_pdf, pages_of, pdf
from cadgen.output.pdf.page import pdf_page
from cadgen.output.pens import Pens
from cadgen.output.plot import png
from tests.support import CONFIGS
from tests.support.plots import needs

PLAIN = Pens({})
NOTO = fonts.chinese_files(None)[-1]


def sheet_of(*shapes, title="Plan"):
    return Sheet(title, 127 + 127j, 1000, 0j, shapes)


def words(text, **place):
    return Text("ANNO-DIM", text, **{"at": 60 + 60j, "height": 5} | place)


def read(data):
    return PdfReader(io.BytesIO(data), strict=True)


def one_page(*shapes, pens=PLAIN):
    return pdf([pdf_page(sheet_of(*shapes), pens)], "Title")


def programs(page):
    for font in page["/Resources"]["/Font"].values():
        found = CFFFontSet()
        found.decompile(io.BytesIO(font["/DescendantFonts"][0]["/FontDescriptor"]["/FontFile3"].get_data()), None)
        yield font["/BaseFont"], found[0]


def poppler(*command, data):
    done = subprocess.run(command, input=data, capture_output=True, check=True)
    assert done.stderr == b""
    return done.stdout


def unlike_the_png(sheet, pens, data):
    """How many dots of either picture are far from all that the other has within a dot of them."""
    plot = poppler("pdftoppm", "-r", "200", "-gray", "-thinlinemode", "shape", "-l", "1", "-", data=data)
    preview = np.array(Image.open(io.BytesIO(png(sheet, pens))).convert("L"), int)
    plot = np.array(Image.open(io.BytesIO(plot)), int)[: len(preview), : preview.shape[1]]
    plot, preview = plot[3:-3, 3:-3], preview[3:-3, 3:-3]  # Each rounds the paper's own edge to dots in its own way.
    return sum(
        int(((one < minimum_filter(other, 3) - 128) | (one > maximum_filter(other, 3) + 128)).sum())
        for one, other in ((plot, preview), (preview, plot))
    )


@pytest.mark.parametrize("text", ["R18 (a) \\ 75° ±2%", "K12+300 平面交叉（主路）", "𠀀 no font has \U000f0000"])
@pytest.mark.parametrize("outlines", [False, True])
def test_text_reads_back_as_it_was_written(text, outlines):
    assert read(one_page(words(text), pens=Pens({}, outlines=outlines))).pages[0].extract_text() == text


def test_a_font_holds_only_the_glyphs_that_are_used():
    (latin, few), (_, chinese) = programs(read(one_page(words("ABBA 路"))).pages[0])
    assert re.fullmatch(r"/[A-Z]{6}\+DejaVuSans", latin)
    assert (len(few.charset), len(chinese.charset)) == (4, 2)


@pytest.mark.parametrize("kind", ["otf", "ttf", "ttc", "woff"])
def test_the_users_font_is_embedded_whatever_its_kind(kind, tmp_path):
    source, file = TTFont(fonts._latin().with_name("cmr10.ttf")), tmp_path / f"own.{kind}"
    cutter = subset.Subsetter(subset.Options(drop_tables=["PCLT"]))
    cutter.populate(text="L")
    cutter.subset(source)
    for table in source["cmap"].tables:
        table.cmap = {ord("路"): "L"} if table.format == 4 else {}
    if kind == "ttc":
        collection = TTCollection()
        collection.fonts = [source]
        collection.save(file)
    else:
        source.flavor = "woff" if kind == "woff" else None
        source.save(file)
    if kind == "otf":
        file, source = NOTO, TTFont(NOTO)
    ((name, program),) = programs(read(one_page(words("路"), pens=Pens({}, file))).pages[0])
    drawn, wanted, scale = BoundsPen(None), BoundsPen(None), 730 / source["head"].unitsPerEm
    program.CharStrings[program.charset[1]].draw(drawn)
    source.getGlyphSet()[source.getBestCmap()[ord("路")]].draw(wanted)
    assert name.endswith("+" + source["name"].getDebugName(6))
    assert drawn.bounds == pytest.approx(np.array(wanted.bounds) * scale * ([1.42, 1.15] * 2) + [0, 43.8] * 2, abs=1)


def test_a_file_that_is_no_font_is_refused(tmp_path):
    (tmp_path / "own.ttf").write_text("not a font")
    with pytest.raises(cadgen.InputError, match="cannot be read as a font"):
        one_page(words("路"), pens=Pens({}, tmp_path / "own.ttf"))


@pytest.mark.parametrize("element", [Element(60 + 20j, 0, 250, 1 / 40), Element(10j, 0.3, 400, -1 / 900)])
def test_an_arc_stays_within_a_hundredth_of_a_millimetre(element):
    page = read(one_page(Stroke("ROAD-EDGE", Path((element,))))).pages[0]
    (scale, *_), *steps = (values for values, key in page.get_contents().operations if key in (b"cm", b"m", b"c"))
    points = np.concatenate(steps).astype(float).view(complex) * scale * 25.4 / 72
    t = np.linspace(0, 1, 200)[:, None]
    a, b, c, d = points[:-1:3], points[1::3], points[2::3], points[3::3]
    drawn = planar.line(((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d).T.ravel())
    true = shapely.points(planar.pairs(element.points(np.linspace(0, element.length, 99))))
    assert shapely.distance(true, drawn).max() < 0.01
    assert drawn.length == pytest.approx(element.length, abs=0.02)


@needs("pdftoppm")
def test_a_page_looks_as_its_png_does():
    shapes = [
        Fill("ROAD-PAVEMENT", shapely.box(5, 5, 50, 40).difference(shapely.Point(25, 20).buffer(8))),
        Stroke("ROAD-EDGE", circle(90 + 25j, 18)),
        Stroke("ROAD-CENTRE", (5 + 50j, 120 + 55j)),
        words("Wide 道路 WWW, then illicit", at=60 + 90j, angle=0.4),
        words("Ends here", at=120 + 65j, align=1),
    ]
    assert unlike_the_png(sheet_of(*shapes), PLAIN, one_page(*shapes)) == 0
    assert unlike_the_png(sheet_of(*shapes), PLAIN, one_page(*shapes[:-1], words("Ends here", at=119.7 + 65j, align=1)))


@needs("pdftotext")
def test_a_search_finds_a_word_where_it_is_drawn():
    text = words("Nose", at=30 + 100j)
    found = poppler("pdftotext", "-bbox", "-", "-", data=one_page(text)).decode()
    left, right, word = re.search(r'xMin="(.*?)".*xMax="(.*?)".*>(.*)</word>', found).groups()
    west, _, east, _ = glyphs.filled(text, None).bounds
    assert html.unescape(word) == "Nose"
    assert np.array([left, right], float) * 25.4 / 72 == pytest.approx([west, east], abs=0.6)


def test_bound_sets_keep_their_text_and_bookmarks_and_share_a_font():
    def set_of(*titles):
        pages = [pdf_page(sheet_of(words(title), title=title), PLAIN) for title in titles]
        return pages_of(pdf(pickle.loads(pickle.dumps(pages)), "Set"), None)

    data = bound_pdf([("SD-1", set_of("General plan", "纵断面")), ("SD-2", set_of("Kerbs"))])
    reader = read(data)
    first, its_sheets, second, (last,) = reader.outline
    marks = [(mark.title, reader.get_destination_page_number(mark)) for mark in (first, *its_sheets, second, last)]
    assert marks == [("SD-1", 0), ("1 General plan", 0), ("2 纵断面", 1), ("SD-2", 2), ("1 Kerbs", 2)]
    assert [page.extract_text() for page in reader.pages] == ["General plan", "纵断面", "Kerbs"]
    assert [float(side) for side in reader.pages[2].mediabox] == [0, 0, 360, 360]
    assert data.count(b"/FontFile3") == 2


@pytest.mark.sweep
@needs("pdftoppm")
@pytest.mark.parametrize("name", ["chinese", "street-roundabout"])
def test_the_heaviest_examples_are_light_searchable_and_as_their_previews(name):
    rendering = pipeline.render(pipeline.assess(cadgen.load(CONFIGS / f"{name}.toml")), ["pdf"])
    data, first = rendering.files[f"{name}.pdf"], rendering.sheets[0]
    reader = read(data)
    assert [mark.title.partition(" ")[2] for mark in reader.outline] == [sheet.title for sheet in rendering.sheets]
    assert len(data) < 100_000 * len(rendering.sheets)
    found = reader.pages[0].extract_text()
    assert [part.text for part in parts(first.shapes) if isinstance(part, Text) and part.text not in found] == []
    assert unlike_the_png(first, rendering.pens, data) < 20
