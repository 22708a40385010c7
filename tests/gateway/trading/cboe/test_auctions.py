import pytest

from tests.gateway.trading.cboe.pit import series

LOW, HIGH = series("AUC"), series("AUC", 55)
AUCTIONED = f"""
class AUC strikes=50,55 expiries=2030-01-18 dpm=MM1 makers=MM2,MM3 sal=1s coa=1s
quote C1 MM3 {LOW} 50@2.00 50@2.20
quote C2 MM3 {HIGH} 50@1.00 50@1.20
strategy SPREAD +1 {LOW} -1 {HIGH}
"""


@pytest.fixture
def maker(pit, version):
    pit.play(AUCTIONED)
    return pit.logon(version, "MM1", fields="7011=Y")


@pytest.fixture
def watcher(pit, maker):
    watcher = pit.logon(maker.version, "WATCHER")
    for symbol in (LOW, "SPREAD"):
        watcher.subscribe(symbol, "01", symbol=symbol)
    watcher.sync()
    return watcher


def test_a_sal_auction(pit, maker, watcher):
    pit.play(f"buy B BETA 20 {LOW} 2.20 customer")
    maker.expect("R", f"131=SAL-A1|55={LOW}|202=50.00|54=1|38=20|{140 if maker.old else 44}=2.20")
    for reason, bid, ask in [("not-eligible", None, "5@2.20"), ("not-eligible", "5@2.10", None)]:
        maker.quote("R1", bid, ask, "131=SAL-A1", LOW)
        maker.refused(reason)
    maker.quote("R1", None, "5@2.10", "131=SAL-A1", HIGH)
    maker.refused("mismatch")
    for id, offer in (("R1", "5@2.11"), ("R2", "30@2.17")):
        maker.quoted(id, None, offer, "131=SAL-A1", LOW)
        maker.expect("8", f"11={id}|150=0|54=2")
    maker.send("Z", f"131=SAL-A1|117=R1|298=1|295=1|55={LOW}")
    maker.ack("297=1")
    maker.expect("8", "11=R1|150=4")
    assert watcher.sync() == []
    pit.play("wait 1s")
    maker.fill("11=R2|32=20|31=2.17|151=10")
    maker.expect("8", "11=R2|150=C|14=20")
    maker.quote("R3", None, "5@2.10", "131=SAL-A1", LOW)
    maker.refused("too-late")
    assert watcher.sync() == []


def test_a_stopped_quote_cannot_be_cancelled(pit, maker):
    maker.quoted("Q", "20@2.00", "20@2.15", symbol=LOW)
    pit.play(f"buy B BETA 20 {LOW} market")
    maker.expect("R")
    maker.send("Z", "117=X|298=4|295=0")
    maker.refused("stopped")
    pit.play("wait 1s")
    maker.fill("11=Q|32=20|31=2.15")


def test_a_coa_tells_no_side_and_takes_both(pit, maker, watcher):
    pit.play("sell B BETA 10 SPREAD 0.85")
    notice = maker.expect("R", "131=COA-A1|55=SPREAD|38=10")
    assert not {54, 44, 140} & notice.keys()
    assert notice.all(600) == ([] if maker.old else [LOW, HIGH])
    maker.quoted("R", "10@0.95", "10@1.05", "131=COA-A1", "SPREAD")
    assert [(each[150], each[54]) for each in maker.sync()] == [("0", "1"), ("0", "2")]
    assert watcher.sync() == []
    pit.play("wait 1s")
    maker.fill("11=R|442=3|54=1|31=0.95|39=2")
    maker.fill(f"11=R|442=2|55={LOW}|54=1|32=10")
    maker.fill(f"11=R|442=2|55={HIGH}|54=2|32=10")
    maker.expect("8", "11=R|54=2|150=C")


def test_subscriptions(pit, later):
    pit.play(AUCTIONED + "member KEYED auctions=yes")
    keyed, by_class, by_series, none = (pit.logon(later, name) for name in ("KEYED", "MM1", "MM2", "ALPHA"))
    by_class.send("AH", "644=S1|146=1|55=AUC|263=1")
    by_series.send("AH", f"644=S2|146=1|55={HIGH}|263=1")
    none.send("AH", "644=S3|146=1|55=NOPE|263=1")
    none.expect("j", "379=S3|380=2")
    assert by_class.sync() == by_series.sync() == []
    pit.play(f"buy B BETA 20 {LOW} 2.20")
    keyed.expect("R", "131=SAL-A1")
    by_class.expect("R", "131=SAL-A1|644=S1")
    assert by_series.sync() == none.sync() == []
    none.send("AH", "644=S4|146=1|55=*|263=0")
    none.expect("R", "131=SAL-A1|644=S4")
    by_class.send("AH", "644=S1|146=1|55=AUC|263=2")
    by_class.sync()
    pit.play("wait 1s\nsell C BETA 10 SPREAD 0.85")
    by_series.expect("R", "131=COA-A2")
    assert by_class.sync() == none.sync() == []


def test_a_disconnect_withdraws_responses_and_a_halt_ends_the_auction(pit, maker):
    pit.play("member MM2 cancel-on-disconnect=yes\nmember BACK drop-copy=MM2")
    copy, rival = pit.logon("FIX.4.4", "BACK"), pit.logon(maker.version, "MM2")
    pit.play(f"buy B BETA 20 {LOW} 2.20")
    maker.expect("R")
    rival.quoted("R", None, "20@2.10", "131=SAL-A1", LOW)
    rival.close()
    copy.expect("8", "11=R|150=0")
    copy.expect("8", "11=R|150=4|58=disconnect")
    maker.quoted("R", None, "20@2.15", "131=SAL-A1", LOW)
    pit.play(f"halt {LOW}")
    assert [(each[39], each[6]) for each in maker.sync()] == [("0", "0"), ("2", "2.15")]
