import math

import numpy as np
import pytest

from cadgen.geometry.path import Path
from tests.support import OUTSIDE_DATA, needs_outside_data


def test_a_tight_clothoid_agrees_with_the_fresnel_series():
    length, radius = 60, 25
    turn = length / (2 * radius)
    exact = length * sum((1j * turn) ** n / (math.factorial(n) * (2 * n + 1)) for n in range(30))
    assert abs(Path.driven(0j, 0, [(length, 0, 1 / radius)]).last - exact) < 1e-9


@needs_outside_data
@pytest.mark.parametrize("file", sorted(OUTSIDE_DATA.glob("clothoid/*.txt")), ids=lambda path: path.stem)
def test_clothoids_match_the_reference_to_a_micrometre(file):
    length, first, last = map(float, file.stem.split("_")[1:4])
    along, x, y = np.loadtxt(file).T
    assert np.abs(Path.driven(0j, 0, [(length, 1 / first, 1 / last)]).points(along) - (x + 1j * y)).max() < 1e-6
