"""The commands that a gateway calls."""

from exchange.hybrid import commands
from exchange.order import Order
from exchange.terms import PLAIN
from exchange.units import CENT
from tests.exchange.chain import C50, C55, MARKET
from tests.support.scripts import play


def test_a_response_on_the_wrong_side_of_a_coa_learns_nothing():
    stage = play(MARKET + f"strategy VERT +1 {C50} -1 {C55} coa=1s\nbuy B1 ALPHA 5 VERT 1.15").stage
    home, response = stage.market.home, Order("R1", "MM1", "VERT", True, 5, 110 * CENT, PLAIN)
    assert commands.find_auction(home, "A1").order.id == "B1"
    assert commands.respond(home, "A1", response) is None
    stage.advance(stage.now + 10**9)
    assert (response.filled, response.ending) == (0, "expired")
    assert commands.find_auction(home, "A1") is None


def test_only_the_maker_decides_on_a_directed_order():
    home = play(MARKET + f"buy B1 ALPHA 5 {C50} 2.20 directed=MM1").stage.market.home
    order = home.orders["B1"]
    assert commands.release(home, order, "BETA").reason == "not-maker"
    assert (
        commands.improve(home, order, commands.guarantee_for(order, 219 * CENT), "BETA").reason == "not-maker"
    )
    assert commands.improve(home, order, commands.guarantee_for(order, 219 * CENT), "MM1") is None
