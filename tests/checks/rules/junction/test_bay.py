from tests.support import check_of, solved
from tests.support.designs import example


def test_a_bay_says_when_no_car_fits_or_the_acute_angle_is_on_the_left():
    result = solved(example("waiting-bay") | {"angle": 100, "waiting_bay": {"width": 4}})
    assert "No car fits" in check_of(result, "bay.length", "S")["message"]
    assert "not on its driver's right" in check_of(result, "bay.side", "S")["message"]
