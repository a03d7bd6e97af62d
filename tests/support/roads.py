"""A hill road with an egg curve, a station equation and a ground line; and a design's road sheets and files."""

import csv
import math

from cadgen.drawing.figures.roads import road_pages
from cadgen.drawing.page import Page
from cadgen.output.schedules import road_schedules
from cadgen.pipeline import assess, plan_of
from tests.support import design
from tests.support.findings import landxml

RUNS = [(200, 0, 0), (50, 0, 1 / 120), (60, 1 / 120, 1 / 120), (40, 1 / 120, 1 / 60), (50, 1 / 60, 1 / 60)]
RUNS += [(50, 1 / 60, 0), (900, 0, 0)]
PROFILE = (
    '<PVI>3000 1200</PVI><ParaCurve length="120">3800 1252</ParaCurve>'
    '<ParaCurve length="100">4100 1240</ParaCurve><PVI>4300 1244</PVI>'
)


def ground(chainage):
    return 1200 + 0.04 * (chainage - 3000) + 3 * math.sin(chainage / 40)


def hill_road(folder, surface='name="EG"'):
    """From 3000 to 4350, with levels to 4300 and ground from 3060."""
    file = folder / landxml(folder, RUNS, PROFILE, start=3000)
    points = " ".join(f"{at} {ground(at)}" for at in range(3060, 4360, 10))
    more = f'<StaEquation staInternal="3512.3456" staAhead="3600"/><Profile><ProfSurf {surface}>'
    file.write_text(file.read_text().replace("<Profile>", f"{more}<PntList2D>{points}</PntList2D></ProfSurf>"))
    return file.name


def hill_junction(folder, major=None, **drawing):
    return {
        "kind": "intersection",
        "major": {"speed": 40, "landxml": hill_road(folder)} | (major or {}),
        "minor": {"speed": 30},
        "site": {"chainage": 4100},
        "drawing": drawing,
    }


def planned(data, folder):
    return plan_of(assess(design(data, folder)))


def pages(data, folder):
    site = design(data, folder)
    keys = site.keys.drawing
    return list(road_pages(plan_of(assess(site)).roads, Page(keys, "").body, keys.language))


def rows(plan, kind, road):
    lines = dict(road_schedules(plan, "en"))[kind].decode("utf-8-sig").splitlines()
    return [row for row in csv.DictReader(lines) if row["Road"] == road]
