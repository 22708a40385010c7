import pytest

from tests.gateway.trading.cboe.pit import CALL50, CALL55, PUT50
from tests.support.fixwire import frame, stamp


def test_the_validator_objects(validator):
    pytest.importorskip("quickfix")
    head = f"35=b|34=2|49=IMKT|56=MM1|52={stamp()}|"
    assert not validator.objection(frame("FIXT.1.1", f"{head}297=0|"))
    assert validator.objection(frame("FIXT.1.1", f"{head}297=0|44=1|"))


def test_a_quote_is_filled_and_replaced(pit, version):
    maker = pit.logon(version, "MM1")
    maker.quoted("Q1", "500@19.95", "500@20.00")
    pit.play("buy B1 BETA 200 ABC 20.00")
    first = maker.fill("11=Q1|55=ABC|54=2|38=500|44=20.00|32=200|31=20.00|14=200|151=300|39=1")
    maker.quoted("Q2", "500@19.96", "400@20.01")
    pit.play("sell S1 BETA 500 ABC 19.96\nexpect order MM1.ABC.ask leaves=400")
    assert maker.fill("11=Q2|54=1|38=500|32=500|14=500|151=0|39=2")[37] != first[37]
    pit.play("bust T1")
    maker.expect("8", f"19={first[17]}|11=Q1|14=0")
    pit.play("close ABC")
    maker.expect("8", "11=Q2|54=2|150=C|151=0")
    assert maker.sync() == []


def test_a_refused_quote_leaves_the_old_one(pit, version):
    maker, stranger = pit.logon(version, "MM1"), pit.logon(version)
    maker.quoted("Q1", "500@19.95", "500@20.00")
    for reason, bid, ask, more in [
        ("crosses-quote", "100@20.00", "100@20.00", ""),
        ("tick", "100@19.951", None, ""),
        ("quantity", "-5@19.95", None, ""),
        ("quantity", None, None, "132=19.95"),
        ("price", None, None, "134=100"),
        ("unsupported", "100@19.95", None, f"62={stamp(60)}"),
        ("not-eligible", "100@19.95", None, "7012=0"),
    ]:
        maker.quote("BAD", bid, ask, more)
        maker.refused(reason)
    maker.quote("BAD", "100@19.95", None, symbol="NOPE")
    maker.refused("unknown-symbol")
    stranger.quote("BAD", "100@19.95", None)
    assert "no appointment" in stranger.refused("not-maker")
    away = pit.logon(version, "MM1", "EAST")
    away.quote("BAD", "100@19.95", None)
    away.refused("not-eligible")
    maker.send("a", "55=ABC")
    maker.expect("S" if maker.old else "AI", "117=Q1|132=19.95|134=500|133=20.00|135=500")
    assert sum(notice.startswith("quote rejected") for notice in pit.notices) == 10


def test_response_levels_and_zero_sizes(pit, version):
    maker = pit.logon(version, "MM1")
    maker.quote("Q1", "500@19.95", "500@20.00", "301=1")
    maker.quote("Q2", "500@19.95", "500@19.00", "301=0")
    maker.quote("Q3", "0@0", "500@20.00", "301=0")
    assert maker.sync() == []
    pit.play("expect order MM1.ABC.bid status=cancelled\nexpect order MM1.ABC.ask status=open")
    maker.quoted("Q4", "0@0", "0@0")
    maker.send("a", "55=ABC")
    maker.ack("297=5|300=5" if maker.old else "297=9")


def test_regeneration_is_reported_at_each_price(pit, version):
    maker = pit.logon(version, "MM1")
    maker.quoted("Q", "100@19.90", "200@20.00", "7012=2")
    pit.play("buy B1 BETA 500 ABC 20.10")
    maker.fill("44=20.00|38=200|31=20.00|32=200|151=0|39=2")
    maker.expect("8", "11=Q|150=D|378=3|44=20.02|38=400|151=200|14=200|39=1")
    maker.fill("44=20.02|38=400|31=20.02|14=400|151=0|6=20.01")
    maker.expect("8", "150=D|44=20.04|38=600|151=200")
    maker.fill("44=20.04|38=600|32=100|151=100|39=1")
    pit.play("member MM1 kill-switch=yes")
    assert [(each[54], each[58]) for each in maker.sync()] == [("1", "kill-switch"), ("2", "kill-switch")]
    maker.quote("Q", "100@19.90", None)
    maker.refused("kill-switch")


def test_mass_quote_and_cancels(pit, version):
    maker = pit.logon(version, "MM1")
    terms = "167=OPT|200=203001|201=1|202=55" if version != "FIXT.1.1" else "167=OPT|200=203001|202=55|201=1"
    entries = [
        f"299=1|55={CALL50}|132=2.00|133=2.20",
        f"299=2|{terms}|132=1.00|133=1.20|134=7|135=8",
        f"299=3|55={PUT50}|132=1.01|133=1.20",
    ]
    sets = f"296=2|302=A|311=XYZ|304=3|295=3|{'|'.join(entries)}"
    sets += "|302=B|311=ABC|304=1|295=1|299=1|55=ABC|132=19.95|134=100"
    maker.send("i", f"117=M|293=10|294=20|{sets}")
    ack = maker.expect("b", f"117=M|297=0|296=1|302=A|295=1|299=3|55={PUT50}|368=8")
    assert ack[58].startswith("tick: entry 3: ")
    pit.play(f"buy B1 BETA 5 {CALL55} 1.20\nexpect order MM1.{CALL50}.ask leaves=20")
    maker.fill("11=2|55=XYZ|167=OPT|200=203001|201=1|202=55.00|38=8|151=3")
    maker.send("a", "55=[N/A]")
    assert [(each[55], each[134]) for each in maker.sync()] == [("ABC", "100"), (CALL50, "10"), (CALL55, "7")]
    maker.send("Z", f"117=X1|298=1|295=1|55={CALL50}")
    maker.ack("117=X1|297=1|58=1 cancelled")
    maker.send("Z", "117=X2|298=3|295=1|55=XYZ")
    maker.ack("297=3|58=1 cancelled")
    maker.send("Z", "117=X3|298=3|295=1|55=NOPE")
    maker.refused("unknown-symbol")
    pit.play(f"expect order MM1.{CALL55}.bid status=cancelled\nexpect order MM1.ABC.bid status=open")
    maker.send("Z", "117=X4|298=4|295=0")
    maker.ack("297=4|58=1 cancelled")
    maker.send("i", "117=N|296=1|302=A|311=XYZ|304=1|295=1|299=1|55=NOPE|132=1|134=1")
    maker.expect("b", "297=5|300=1|368=1")
    assert maker.sync() == []


def test_a_cancel_by_quote_id_or_by_type(pit):
    maker = pit.logon("FIXT.1.1", "MM1")
    maker.quoted("Q0", "5@2.00", None, symbol=CALL50)
    maker.quoted("Q1", "500@19.95", "500@20.00")
    maker.send("Z", "117=Q1|298=5")
    maker.ack("297=17")
    maker.send("Z", "117=Q1|298=1")
    maker.refused("unknown-quote")
    for kind, count in (("CS", 0), ("OPT", 1)):
        maker.send("Z", f"117=X|298=2|295=1|55=[N/A]|167={kind}")
        maker.ack(f"297=2|58={count} cancelled")


def test_the_opening_quote_odd_lots_and_step_ups(pit, version):
    maker = pit.logon(version, "MM1")
    pit.play("symbol UP rulebook=stoc dpm=MM1 dpm-action=step-up\naway EAST UP 100@9.90 500@10.00")
    maker.expect("B", "148=Appointment: dpm")
    pit.play("buy O1 BETA 40 UP market\nbuy B1 BETA 300 UP 10.00\nwait 1s")
    odd = maker.fill("55=UP|54=2|32=40|31=10.00|14=40|151=0|39=2|58=odd-lot")
    maker.fill("54=2|32=300|31=10.00|58=step-up")
    maker.send("Q", f"37={odd[37]}|17={odd[17]}|127=D|55=UP|54=2")
    maker.expect("B", f"148=Review requested: {odd[17]}")
    pit.play("adjust T1 price=10.01")
    maker.expect("8", f"37={odd[37]}|19={odd[17]}|31=10.01|6=10.01|14=40")

    maker.quoted("Q", "500@19.95", "500@20.00")
    pit.play("member MM1 opening-quote=last\nwait 1410m")
    assert {each[150] for each in maker.sync() if each.type == "8"} == {"C"}
    made = maker.seen[-2]
    assert (made.type, made[117], made[133]) == ("S" if maker.old else "AI", "MM1.ABC", "20.00")
    pit.play("buy B2 BETA 100 ABC market\nwait 30m")
    maker.fill("11=MM1.ABC|54=2|32=100|31=20.00")


def test_drop_copy_and_cancel_on_disconnect(pit, version):
    pit.play("member MM1 cancel-on-disconnect=yes\nmember BACK drop-copy=MM1")
    copy = pit.logon("FIX.4.2" if version != "FIX.4.2" else "FIXT.1.1", "BACK")
    maker = pit.logon(version, "MM1")
    maker.quoted("Q", "10@2.00", "10@2.20", symbol=maker.terms())
    pit.play(f"buy B1 BETA 10 {CALL50} 2.20")
    copy.fill(f"11=Q|55=XYZ|200=203001|{'205=18' if copy.old else '541=20300118'}|201=1|32=10")
    maker.close()
    copy.expect("8", "11=Q|54=1|150=4|58=disconnect")
    copy.quote("Q", "10@2.00", None)
    copy.expect("j")


def test_both_makers_hear_of_a_quote_lock(pit, version):
    buyer, seller = pit.logon(version, "MM1"), pit.logon(version, "MM2")
    buyer.quoted("B", "10@2.10", None, symbol=CALL50)
    seller.quoted("S", None, "10@2.10", symbol=CALL50)
    for maker in (buyer, seller):
        assert "2.10" in maker.expect("B", "148=Quote lock")[58]
    pit.play("wait 1s")
    for maker in (buyer, seller):
        maker.fill("32=10|31=2.10")
