import math
from statistics import pstdev

import pytest

from exchange.records import Records
from exchange.units import DOLLAR, MINUTE, SECOND
from intermarket.agents.fundamental import Fundamental, FundamentalSpec


def test_the_value_does_not_depend_on_when_it_is_asked_for():
    def path(step):
        value = Fundamental("XYZ", FundamentalSpec(seed=3), 20 * DOLLAR, 0, Records(), 0)
        return {time: value.at(time - SECOND, time) for time in range(0, 390 * MINUTE + 1, step)}

    often, seldom = path(10 * SECOND), path(MINUTE)
    assert seldom.items() <= often.items()
    logs = [math.log(value) for value in often.values()]
    returns = [after - before for before, after in zip(logs, logs[1:], strict=False)]  # noqa: RUF007
    assert pstdev(returns) * math.sqrt(len(returns)) == pytest.approx(0.015, rel=0.1)
