"""What members are told without having asked."""

from gateway.trading.values import stamp as market_stamp
from tests.gateway.trading.floor import BUY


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
