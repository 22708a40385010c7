"""Cancels and replaces."""

import pytest

from tests.gateway.trading.floor import BUY, SELL


def test_replace_then_cancel_then_too_late(floor, alpha, version):
    order_id = alpha.rest("A", BUY, 300, "10.00")[37]
    alpha.replace("B", "A", BUY, 200, "10.01", "59=1")
    status = 5 if version == "FIX.4.2" else 0
    alpha.expect("8", f"37={order_id}|11=B|41=A|150=5|39={status}|38=200|44=10.01|151=200|59=1")
    floor.play("sell S BETA 50 XYZ 10.01\nexpect order ALPHA/A filled=50")
    alpha.fill("11=B|151=150")
    alpha.cancel("C", "A")
    assert "now B" in alpha.expect("9", "11=C|41=A|39=1|434=1")[58]
    alpha.cancel("C", "B")
    alpha.expect("8", "11=C|41=B|150=4|39=4|151=0|14=50")
    alpha.cancel("D", "B")
    alpha.expect("9", f"37={order_id}|11=D|41=B|39=4|102=0|434=1")
    alpha.replace("E", "C", BUY, 200, "10.01")
    alpha.expect("9", "11=E|39=4|102=0|434=2")


def test_a_replace_to_the_filled_quantity_cancels_the_rest(floor, alpha):
    alpha.rest("A", BUY, 300, "10.00")
    floor.play("sell S BETA 100 XYZ 10.00")
    alpha.fill("14=100")
    alpha.replace("B", "A", BUY, 100, "10.00")
    alpha.expect("8", "11=B|41=A|150=4|151=0|14=100")


def test_a_refused_change_leaves_the_order_alone(floor, alpha):
    alpha.rest("A", BUY, 300, "10.00")
    alpha.replace("B", "A", BUY, 300, "10.005")
    assert "tick" in alpha.expect("9", "434=2|39=0")[58]
    alpha.replace("B", "A", SELL, 300, "10.01")
    assert "mismatch" in alpha.expect("9", "434=2|39=0")[58]
    alpha.replace("B", "A", BUY, 300, "10.01", "18=W")
    assert "18=W" in alpha.expect("9", "434=2")[58]
    alpha.cancel("A", "A")
    assert "duplicate-id" in alpha.expect("9", "434=1")[58]
    alpha.cancel("B", "A", symbol="ABC")
    alpha.expect("9", "434=1")
    alpha.cancel("B", "NOPE")
    alpha.expect("9", "37=NONE|39=8|102=1")
    floor.play("expect order ALPHA/A leaves=300 price=10.00")


def test_a_cancel_that_loses_the_race(floor, alpha):
    floor.play("away EAST XYZ - 200@10.01")
    alpha.rest("A", BUY, 200, "10.01")
    alpha.cancel("B", "A")
    alpha.expect("8", "11=B|41=A|150=6|39=6|151=200")
    alpha.cancel("C", "A")
    alpha.expect("9", "11=C|102=3|39=6")
    alpha.replace("D", "A", BUY, 100, "10.01")
    alpha.expect("9", "11=D|102=3|434=2")
    floor.play("wait 5ms")
    assert 41 not in alpha.fill("11=A|39=2|30=EAST")
    alpha.expect("9", "11=B|41=A|102=0|39=2|434=1")
    assert alpha.sync() == []


@pytest.mark.parametrize("fades", [False, True])
def test_a_cancel_is_final_only_when_the_shares_away_are_done(floor, alpha, fades):
    floor.play("away EAST XYZ - 200@10.01" + "\nfault EAST fade" * fades)
    alpha.rest("A", BUY, 500, "10.01")
    alpha.cancel("B", "A")
    alpha.expect("8", "11=B|150=6|151=500")
    floor.play("expect bbo XYZ bid=-\nwait 5ms")
    if not fades:
        alpha.fill("11=A|39=6|32=200|151=300")
    alpha.expect("8", f"11=B|41=A|150=4|39=4|151=0|14={0 if fades else 200}")
    assert alpha.sync() == []


def test_a_member_reaches_only_its_own_orders(floor, alpha, version):
    alpha.rest("A", BUY, 100, "10.00")
    beta = floor.logon(version, "BETA")
    beta.cancel("B", "A")
    beta.expect("9", "102=1")
    beta.send("H", "11=A|55=XYZ|54=1")
    beta.expect("8", "39=8|103=5|37=NONE")
    beta.rest("A", BUY, 100, "10.00")


def test_an_order_follows_its_member_to_another_version(floor):
    old = floor.logon("FIX.4.2")
    old.rest("A", BUY, 100, "10.00", "47=A")
    new = floor.logon("FIX.4.4")
    new.cancel("B", "A")
    assert not {20, 47} & new.expect("8", "150=4").keys()
