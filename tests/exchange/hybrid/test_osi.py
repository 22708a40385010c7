"""The names by which a series is found."""

from exchange.hybrid import osi
from exchange.units import DOLLAR
from tests.exchange.chain import C50, MARKET
from tests.support.scripts import play


def test_a_series_is_found_by_its_symbol_or_by_its_terms():
    home = play(MARKET + "restart").stage.market.home
    assert osi.find_series(home, "XYZ   061021C00050000").symbol == C50
    assert osi.find_series(home, "XYZ") is osi.find_series(home, "XYZ   061021C00051000") is None
    assert osi.find_by_terms(home, "XYZ", "2006-10-06", "put", 45 * DOLLAR).symbol == "XYZ061006P00045000"
    assert osi.find_by_terms(home, "XYZ", "2006-10", "call", 50 * DOLLAR).symbol == C50
    assert osi.find_by_terms(home, "XYZ", "2106-10", "call", 50 * DOLLAR) is None
    assert osi.find_by_terms(home, "XYZ", "2006-10", "call", 50 * DOLLAR + 1) is None
    assert [osi.monthly_expiry(2015, month) for month in (1, 2, 5)] == [
        "2015-01-17",
        "2015-02-20",
        "2015-05-15",
    ]


def test_a_series_with_a_name_of_its_own_answers_to_its_osi_symbol():
    play("""
        symbol B1 rulebook=hybrid underlying=BRK.B type=put strike=2.5 expiry=20061021
        buy O1 ALPHA 1 BRKB061021P00002500 1.00
        expect bbo B1 bid=1@1.00
    """)
