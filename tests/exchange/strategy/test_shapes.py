"""The type of a complex order."""

import pytest

from exchange.strategy.shapes import shape_of
from tests.exchange.chain import C45, C50, C55, MARKET, NOVEMBER_C50, NOVEMBER_P50, P45, P50, P55
from tests.support.scripts import play


@pytest.fixture(scope="module")
def listings():
    return play(MARKET).stage.market.home.listings


@pytest.mark.parametrize(
    ("shape", "legs"),
    [
        ("spread", {C50: 1, C55: -1}),
        ("spread", {NOVEMBER_C50: 1, C50: -1}),
        ("straddle", {C50: -1, P50: -1}),
        ("strangle", {C55: 1, P45: 1}),
        ("combination", {C50: 1, P50: -1}),
        ("ratio", {C50: 1, C55: -2}),
        ("butterfly", {P50: 2, P45: -1, P55: -1}),
        ("box", {C45: 1, P45: -1, C50: -1, P50: 1}),
        ("box", {C50: 1, P50: -1, NOVEMBER_C50: -1, NOVEMBER_P50: 1}),
        ("collar", {P45: 1, C55: -1}),
        ("collar", {"XYZ": 1, P45: 1, C55: -1}),
        ("conversion", {"XYZ": -1, P50: -1, C50: 1}),
        ("stock-option", {"XYZ": 1, C50: -1}),
        ("other", {C45: 1, C50: -1, C55: 1}),
    ],
)
def test_each_type_is_told_from_its_legs(listings, shape, legs):
    assert shape_of([(ratio, listings[leg].spec) for leg, ratio in legs.items()]) == shape
