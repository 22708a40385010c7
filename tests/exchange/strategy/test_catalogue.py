"""Which strategy some legs make."""

import pytest

from exchange.events import Fill
from exchange.order import Order
from exchange.strategy import catalogue
from exchange.strategy.commands import submit_complex
from exchange.terms import PLAIN
from exchange.units import CENT
from intermarket.errors import InputError
from intermarket.scenario.restart import restart
from tests.exchange.chain import C50, C55, MARKET
from tests.support.scripts import play


@pytest.fixture
def stage():
    return play(MARKET + "restart").stage


def complex_order(home, id, buy, cents, legs):
    order = Order(id, "ALPHA", "", buy, 5, cents * CENT, PLAIN)
    order.ticket = id
    submit_complex(home, order, legs)
    return order


def test_legs_in_any_order_or_reversed_make_one_strategy_that_survives_a_restart(stage):
    first = complex_order(stage.market.home, "B1", True, -107, ((1, C55), (-1, C50)))
    assert (first.symbol, first.buy, first.limit) == ("XYZ:spread:1", False, 107 * CENT)
    stage.drain()
    restart(stage)
    home = stage.market.home
    second = complex_order(home, "B2", True, 110, ((-1, C55), (1, C50)))
    assert (second.symbol, second.value) == ("XYZ:spread:1", 5 * 107 * CENT)
    assert catalogue.own_price(home.orders["B1"], home.orders["B1"].value) == -5 * 107 * CENT
    fills = [event for event in home.ledger.events if isinstance(event, Fill) and event.order.ticket == "B2"]
    assert [(fill.order.symbol, fill.order.buy, fill.order.terms.part) for fill in fills] == [
        ("XYZ:spread:1", True, False),
        (C50, True, True),
        (C55, False, True),
    ]
    assert catalogue.strategy_for(home, ((1, "XYZ"), (-1, "ABC"))) == ("ABC:switch:2", True)


@pytest.mark.parametrize(
    ("legs", "reason", "cause"),
    [
        (((1, C50),), "not-eligible", "from 2 to 8 legs"),
        (((1, C50),) * 9, "not-eligible", "from 2 to 8 legs"),
        (((1, C50), (-1, C50)), "not-eligible", "only one of the legs"),
        (((1, C50), (-1, "NOPE")), "unknown-symbol", "NOPE"),
        (((1, C50), (0, C55)), "quantity", "from 1 to 10"),
        (((1, C50), (11, C55)), "quantity", "from 1 to 10"),
        (((1, C50), (1, "ABC061021C00050000")), "not-eligible", "ABC and XYZ"),
        (((1, C50), (1, "ABC")), "not-eligible", "ABC and XYZ"),
    ],
)
def test_bad_legs_are_refused_with_the_reason(stage, legs, reason, cause):
    home = stage.market.home
    assert complex_order(home, "B1", True, 100, legs).status() == "rejected"
    refusal = home.ledger.events[-1].refusal
    assert refusal.reason == reason and cause in refusal.text
    with pytest.raises(InputError, match=cause):
        play(MARKET + "strategy S " + " ".join(f"{ratio:+} {symbol}" for ratio, symbol in legs))
