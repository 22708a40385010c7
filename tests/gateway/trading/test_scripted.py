"""A member's orders that came from a script or over HTTP."""

import pytest

from tests.gateway.trading.floor import BUY, QuickFixTrader
from tests.support.fixwire import stamp


def test_they_reach_the_drop_copy_and_not_the_member(floor, alpha, version):
    floor.play("member COPY drop-copy=ALPHA")
    copy = floor.logon(version, "COPY")
    floor.play("sell S ALPHA 300 XYZ 10.00 gtc short\nbuy B BETA 100 XYZ 10.00\nbuy BAD ALPHA 100 NOPE 1")
    floor.play("replace S qty=400\nbust T1\ncancel S")
    order = copy.expect("8", "11=S|150=0|55=XYZ|54=5|38=300|40=2|44=10.00|59=1")[37]
    copy.fill(f"37={order}|17={order}-T1|39=1|32=100|151=200|14=100")
    restated = copy.expect("8", "150=D|38=400|151=300")
    copy.expect("8", f"19={order}-T1|32=100|14=0")
    assert copy.expect("8", "150=4|151=0|58=requested")[17] != restated[17]
    assert copy.sync() == alpha.sync() == []


def test_a_cancel_with_shares_away_is_copied_once_they_are_done(floor):
    floor.play("member COPY drop-copy=ALPHA\naway EAST XYZ - 200@10.01")
    copy = floor.logon("FIX.4.4", "COPY")
    floor.play("buy B ALPHA 500 XYZ 10.01\ncancel B\nwait 5ms")
    told = [(each[150], each[39], each[14], each[151]) for each in copy.sync()]
    assert told == [("0", "0", "0", "500"), ("F", "1", "200", "300"), ("4", "4", "200", "0")]


def test_a_bust_in_a_leg_is_copied_for_the_order_that_legged_in(floor):
    floor.play("member COPY drop-copy=ALPHA\nsymbol AAA rulebook=stoc\nsymbol BBB rulebook=stoc")
    copy = floor.logon("FIX.4.4", "COPY")
    floor.play("strategy SWITCH +1 AAA -1 BBB\nsell S BETA 100 AAA 20.00\nbuy B BETA 100 BBB 20.50")
    floor.play("buy W ALPHA 1 SWITCH -0.50\nbust T1")
    _, fill, bust = copy.sync()
    assert (fill[442], fill[31], bust[150], bust[19]) == ("3", "-0.50", "H", fill[17])


def test_mass_status_and_mass_cancel_reach_them(floor):
    floor.play("buy B1 ALPHA 100 XYZ 9.00\nbuy B2 BETA 100 XYZ 9.00\nbuy B3 ALPHA 100 XYZ 9.00 venue=EAST")
    floor.play("buy GONE ALPHA 100 XYZ 9.00\ncancel GONE")
    alpha = floor.logon("FIX.4.4")
    alpha.rest("A", BUY, 100, "9.50")
    alpha.send("AF", "584=M|585=7")
    assert [(each[11], each[44], each[911]) for each in alpha.sync()] == [
        ("B1", "9.00", "2"),
        ("A", "9.50", "2"),
    ]
    alpha.send("q", f"11=Q|530=7|60={stamp()}")
    alpha.expect("r", "533=2")
    assert [(each[11], each[150]) for each in alpha.sync()] == [("B1", "4"), ("A", "4")]
    floor.play("expect order B2 status=open\nexpect order B3 status=open")


def test_the_kill_switch_cancels_them_at_every_venue(floor):
    floor.play("symbol ABC rulebook=stoc dpm=ALPHA\nquote Q ALPHA ABC 100@9.00 100@9.10")
    floor.play("buy B1 ALPHA 100 XYZ 9.00\nbuy B2 ALPHA 100 XYZ 9.00 venue=EAST\nbuy B3 BETA 100 XYZ 9.00")
    floor.play("member ALPHA kill-switch=yes")
    for id in ("B1", "B2", "Q.bid", "Q.ask"):
        floor.play(f"expect order {id} status=cancelled")
    floor.play("expect order B3 status=open")


KINDS = """
symbol ABC rulebook=stoc dpm=ALPHA
class OPT strikes=50,55 expiries=2030-01-18 dpm=ALPHA
away EAST XYZ 100@9.90 100@10.10
buy K1 ALPHA 100 XYZ 10.00 peg=primary offset=-0.01
buy K2 ALPHA 100 XYZ market mpm
buy K3 ALPHA 100 XYZ market stop=11
buy K4 ALPHA 300 XYZ 9.00 display=100 until=2080-01-01T10:00:00 no-route
buy K5 ALPHA 100 XYZ 9.00 iso
buy K6 ALPHA 100 ABC market moc
buy K7 ALPHA 1 OPT300118C00050000 1.00
quote Q ALPHA ABC 100@9.00 100@9.10 regen=1
sell S BETA 100 ABC 9.00
"""


def test_quickfix_accepts_the_copies_of_each_kind(floor, version, tmp_path):
    pytest.importorskip("quickfix")
    floor.play("member COPY drop-copy=ALPHA")
    with QuickFixTrader(tmp_path, floor.port, version, "COPY") as copy:
        copy.sync()
        floor.play(KINDS)
        copy.expect("8", "11=K1|40=P|18=R|211=-0.01|44=10.00")
        copy.expect("8", "11=K2|40=P|18=M|111=0")
        copy.expect("8", "11=K3|40=3|99=11.00")
        copy.expect("8", "11=K4|111=100|59=6|126=20800101-15:00:00.000")
        rest = copy.sync()
    assert [each[11] for each in rest] == ["K5", "K5", "K6", "K7", "Q.bid"]
    assert (rest[-1][32], rest[-1][38], rest[-1][44]) == ("100", "100", "9.00")
