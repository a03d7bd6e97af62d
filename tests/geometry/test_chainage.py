import pytest

from cadgen.geometry.chainage import place_of


@pytest.mark.parametrize("equations", [((900.1, 900.1),), ((500.0, 550.1), (900.1, 900.1))])
@pytest.mark.parametrize("chainage", [100.3, 123.456, 250.3, 2000.7])
def test_equations_that_add_up_to_nothing_repeat_no_chainage(equations, chainage):
    assert place_of(chainage, equations) == pytest.approx(chainage)


def test_a_chainage_that_is_written_twice_has_no_place():
    assert place_of(880, ((900, 850),)) is None
