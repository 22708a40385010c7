"""What members are told without having asked."""

from gateway.trading.values import stamp as market_stamp
from tests.gateway.trading.floor import BUY, SELL


def test_fills_while_disconnected_come_by_resend(floor, alpha):
    alpha.rest("A", BUY, 100, "10.00")
    alpha.logout()
    missed = alpha.last_seq + 1
    floor.play("sell S BETA 100 XYZ 10.00")
    alpha.connect()
    assert alpha.logon(reset=False).seq == missed + 1
    alpha.send("2", f"7={missed}|16=0")
    alpha.fill(f"34={missed}|43=Y|11=A|39=2")


def test_an_operator_s_cancel_and_replace_are_unsolicited(floor, alpha):
    alpha.rest("A", BUY, 100, "10.00")
    floor.play("replace ALPHA/A qty=300\ncancel ALPHA/A\ncancel ALPHA/A")
    alpha.expect("8", "11=A|150=D|38=300|151=300")
    assert 41 not in alpha.expect("8", "11=A|150=4")
    assert alpha.sync() == []


def test_reports_go_back_the_way_the_order_came(alpha):
    alpha.order("A", BUY, 100, "10.00", header="50=DESK|115=FUND")
    alpha.expect("8", "150=0|57=DESK|128=FUND")


def test_a_stop_is_reported_as_it_triggers(floor, alpha, version):
    alpha.rest("A", BUY, 100, None, "40=3|99=10.05")
    floor.play("sell S BETA 100 XYZ 10.06\nprint EAST XYZ 100@10.05")
    alpha.expect("8", f"150={'L' if version == 'FIXT.1.1' else 'D'}|39=0|151=100|14=0|40=3|99=10.05")
    alpha.fill("39=2|31=10.06")


def test_a_gtd_order_expires(floor, alpha):
    alpha.rest("A", BUY, 100, "10.00", f"59=6|126={market_stamp(floor.stage.now + 5 * 10**9)}")
    floor.play("wait 4s\nexpect order ALPHA/A status=open\nwait 1s")
    alpha.expect("8", "150=C|39=C")
    alpha.send("H", "11=A|55=XYZ|54=1")
    alpha.expect("8", "39=C|17=0")


def test_shares_that_are_cancelled_while_the_rest_works_on_lower_the_quantity(floor, alpha):
    floor.play("symbol ABC rulebook=stoc\naway EAST ABC 100@19.80 500@20.00")
    alpha.rest("A", BUY, 300, "20.00", "7008=100|7009=0.05", "ABC")
    assert "would-lock" in alpha.expect("8", "150=D|378=5|39=0|38=200|151=200")[58]
    floor.play("sell S BETA 200 ABC 19.90")
    alpha.fill("38=200|151=100")
    alpha.fill("38=200|14=200|39=2")
    alpha.send("H", "11=A|55=ABC|54=1")
    alpha.expect("8", "38=200|39=2")


def test_shares_cancelled_while_others_are_away_are_reported_if_those_come_back_to_rest(floor):
    floor.play("symbol C50 rulebook=hybrid underlying=XYZ type=call strike=50 makers=MM1")
    floor.play("quote Q MM1 C50 100@1.00 100@1.20\naway EAST C50 10@1.25 10@1.40\nfault EAST fade")
    alpha = floor.logon("FIX.4.4")
    alpha.rest("A", SELL, 15, "1.00", symbol="C50")
    floor.play("cancel Q\nwait 5ms\nexpect order ALPHA/A leaves=10")
    alpha.expect("8", "150=D|378=5|38=10|151=10")
    alpha.replace("B", "A", SELL, 20, "1.00", "55=C50")
    alpha.expect("8", "150=5|38=20|151=20")
