"""A LandXML file past a limit is refused, never read in part."""

import pytest

from cadgen.config.site.landxml import read_alignment
from cadgen.errors import InputError


def road(folder, points=2, equations=0):
    profile = "".join(f"<PVI>{10 * i} {i % 2 / 10}</PVI>" for i in range(points))
    breaks = "".join(
        f'<StaEquation staInternal="{100 * i + 50}" staAhead="{200 * i + 150}"/>' for i in range(equations)
    )
    file = folder / "road.xml"
    file.write_text(
        '<LandXML><Units><Metric linearUnit="meter"/></Units><Alignment name="A">'
        "<CoordGeom><Line><Start>0 0</Start><End>0 21000</End></Line></CoordGeom>"
        f"{breaks}<Profile><ProfAlign>{profile}</ProfAlign></Profile></Alignment></LandXML>"
    )
    return file


def test_a_file_at_the_limits_is_read_whole(tmp_path):
    alignment = read_alignment(road(tmp_path, points=2000, equations=100), None)
    assert (len(alignment.profile.points), len(alignment.equations)) == (2000, 100)


@pytest.mark.parametrize(
    ("sizes", "problem"),
    [
        ({"points": 2001}, "2001 profile points, over the limit of 2000"),
        ({"equations": 101}, "101 station equations, over the limit of 100"),
    ],
)
def test_one_more_is_refused(tmp_path, sizes, problem):
    with pytest.raises(InputError, match=problem):
        read_alignment(road(tmp_path, **sizes), None)
