import pytest

from intermarket.experiment.intervals import difference, estimate, t_95


def test_intervals():
    assert [t_95(n) for n in (1, 5, 19, 1000)] == pytest.approx([12.706, 2.571, 2.093, 1.962], abs=0.001)
    assert estimate([1, None, 2, 3]) == pytest.approx((2, 4.3027 / 3**0.5, 3))
    assert difference([11, 21, None], [10, 20, 30]) == (1, 0, 2)
    assert estimate([None]) is None
