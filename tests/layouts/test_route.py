import csv

import pytest

import cadgen
from cadgen.geometry.path import Path
from cadgen.layouts.route import Route
from tests.support import design

K = 1 / 500
INTO, ARC, OUT = (50, 0, K), (100, K, K), (50, K, 0)


@pytest.mark.parametrize(
    ("runs", "names"),
    [
        ([INTO, ARC, OUT, (90, K / 4, K / 4), INTO, OUT], "HY YH HZ/ZY YZ/ZH HH"),
        ([OUT, (50, 0, -K)], "HZ/ZH"),
        ([ARC, (100, -K, -K)], "YZ/ZY"),
        ([ARC, (100, 2 * K, 2 * K), (40, 2 * K, K), ARC, (60, 0, 0)], "GQ YH HY YZ"),
    ],
)
def test_where_curves_touch_the_point_ends_one_and_starts_the_next(runs, names):
    assert [name.text("zh") for name, _ in Route(Path.driven(0j, 0, runs)).curve_points()][1:-1] == names.split()


def test_the_schedule_has_the_middle_of_each_curve_in_its_place(tmp_path):
    points = [{"north": 0, "east": 0}, {"north": 0, "east": 500, "radius": 2000}, {"north": 100, "east": 1000}]
    site = {"kind": "interchange", "mainline": {"speed": 60, "points": points}}
    cadgen.build(design(site), tmp_path, formats=["csv"])
    _, *rows = csv.reader((tmp_path / "site-points.csv").read_text("utf-8-sig").splitlines())
    assert [row[0] for row in rows] == ["BP", "PC", "MC", "PT", "EP"]
    start, middle, end = (float(row[1].removeprefix("K0+")) for row in rows[1:4])
    assert middle == pytest.approx((start + end) / 2, abs=0.001)
