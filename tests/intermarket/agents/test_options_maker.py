from pytest import approx

from intermarket.agents.options_maker import black_scholes
from tests.intermarket.agents.test_default_market import live
from tests.support.scripts import play


def test_black_scholes_gives_the_textbook_value():
    assert black_scholes(True, 100, 100, 0.2) == approx(7.9656, abs=1e-4)
    assert black_scholes(False, 100, 110, 0.2) == approx(14.2920, abs=1e-4)
    assert black_scholes(False, 100, 110, 0) == 10


def test_the_default_chain_is_quoted_auctions_orders_and_is_refilled():
    run = live("""
        strategy VERT +1 BOLT360118C00050000 -1 BOLT360118C00055000
        wait 1s
        expect bbo BOLT360118C00050000 bid=100@1.65 ask=100@1.80
        buy B1 RETAIL 10 BOLT360118C00050000 market customer
        expect auction kind=sal price=1.80
        respond R1 MAKER B1 4@1.78
        wait 1s
        expect order B1 status=filled avg=1.792
        buy B2 RETAIL 5 VERT market
        expect auction kind=coa
        wait 5s
        expect order B2 status=filled
        expect bbo BOLT360118C00050000 bid=100@1.65 ask=100@1.80
        agent OPTIONSMM active=no
        wait 1s
        expect bbo BOLT360118C00050000 bid=- ask=-
    """)
    assert len({quote["symbol"] for quote in run.named("quote")}) == 12


def test_its_quotes_and_its_reports_take_its_delay():
    run = play("""
        symbol XYZ close=50
        class XYZ strikes=50 expiries=2036-01 makers=MM
        fundamental XYZ volatility=0
        agent MM kind=options-maker symbols=XYZ delay=2s every=1s implied-volatility=60
        wait 1999ms
        expect no quote
        wait 1ms
        expect bbo XYZ360118C00050000 bid=100@3.40 ask=100@3.60
        buy B1 ALPHA 10 XYZ360118C00050000 market
        wait 3999ms
        expect bbo XYZ360118C00050000 ask=90@3.60
        wait 1001ms
        expect bbo XYZ360118C00050000 ask=100@3.60
        wait 10s
    """)
    assert len(run.named("quote")) == 3
    assert [each["reason"] for each in run.named("cancelled")] == ["replaced"] * 2


def test_a_refused_quote_is_sent_again_and_forgotten():
    run = play("""
        symbol XYZ close=50
        class XYZ strikes=50 expiries=2036-01 makers=MM
        agent MM kind=options-maker symbols=XYZ every=1s
        wait 1us
        force-logout MM FIRM
        wait 5m
        expect bbo XYZ360118C00050000 bid=-
        reinstate MM
        wait 2s
    """)
    assert len(run.named("quote")) == 2
    assert len(run.stage.market.home.orders) < 2 * 3 * 70  # a minute's
