from tests.support.fixwire import stamp

QUOTE = "quote Q MM2 ABC 1000@19.95 1000@20.00\n"


def test_every_order_type(pit, version):
    pit.play(QUOTE + "print EAST ABC 100@19.98\nprint EAST ABC 100@19.97")
    alpha = pit.logon(version)
    waiting = {
        "SCALE": (1, 300, "19.90", "7008=100|7009=0.05"),
        "PLUS": (4, 100, "19.90", ""),
        "MINUS": (3, 100, "19.50", ""),
        "TIME": (1, 100, "20.00", "168=20990101-00:00:00|59=1"),
        "AON": (1, 5000, "20.00", "18=G"),
        "MIN": (1, 5000, "20.00", "110=2000"),
        "MOC": (2, 100, None, "59=7"),
    }
    for id, order in waiting.items():
        alpha.rest(id, *order, symbol="ABC")
    pit.play("expect order ALPHA/PLUS price=19.98 filled=0\nexpect order ALPHA/AON filled=0")
    alpha.send(
        "q" if not alpha.old else "F", f"11=X|{'41=PLUS' if alpha.old else '530=1'}|55=ABC|54=2|60={stamp()}"
    )
    alpha.sync()
    for id in ("AON", "MIN"):
        alpha.cancel(f"{id}2", id, symbol="ABC")
        alpha.expect("8", "150=4")
    pit.play("cancel Q\nsell S BETA 200 ABC 19.85")
    alpha.fill("11=SCALE|31=19.90|44=19.90|151=200")
    alpha.fill("11=SCALE|31=19.85|151=100")
    alpha.rest("ITS", 1, 100, "19.00", "7004=Y", "ABC")
    pit.play("wait 1s")
    alpha.expect("8", "11=ITS|150=C")
    pit.play("halt ABC")
    alpha.rest("OPG", 1, 100, "19.00", "59=2", "ABC")
    pit.play("resume ABC")
    alpha.expect("8", "11=OPG|150=C")
    if not alpha.old:
        alpha.rest("MOC2", 2, 100, None, "59=7", "ABC")
    pit.play("close ABC")
    assert [each[31] for each in alpha.sync() if each[11].startswith("MOC") and each[39] == "2"] == ["19.80"]


def test_the_flash_shows_in_the_venues_data_alone(pit, version):
    pit.play(QUOTE + "away EAST ABC 100@19.90 500@19.98")
    watcher, feed = pit.logon(version), pit.logon(version, venue="SIP")
    for each in (watcher, feed):
        each.subscribe("M", symbol="ABC")
        each.expect("W")
    pit.play("buy B BETA 300 ABC market")
    watcher.expect("X", "268=1|279=0|269=0|270=19.98|271=300|275=IMKT-FLASH")
    assert feed.sync() == []
    pit.play("sell S GAMMA 100 ABC 19.98")
    assert watcher.expect("X").group(279)[1][271] == "200"
    pit.play("wait 1s")
    watcher.expect("X", "279=2|275=IMKT-FLASH")


def test_the_five_states_and_a_non_firm_market(pit, version):
    pit.play("symbol SLOW rulebook=stoc dpm=MM1 opening-period=5s\nquote Q MM1 SLOW 100@9.90 100@10.00")
    alpha, feed = pit.logon(version), pit.logon(version, venue="SIP")
    alpha.send("e", "324=S|55=SLOW|263=1")
    alpha.expect("f", "326=17")
    feed.subscribe("M", symbol="SLOW")
    feed.expect("W", "268=2")
    pit.play("non-firm SLOW")
    assert feed.expect("X").all(279) == ["2", "2"]
    pit.play("firm SLOW\nhalt SLOW\nresume SLOW\nwait 5s\nclose SLOW")
    told = [(each[336 if alpha.old else 58], int(each[326])) for each in alpha.sync()]
    codes = (5, 17, 2, 18, 1, 17, 18) if alpha.old else (23, 17, 2, 21, 22, 17, 18)
    states = ("non-firm", "trading", "halted", "pre-open", "opening", "trading", "closed")
    assert told == list(zip(states, codes, strict=True))


def test_a_switch_order(pit, later):
    pit.play(QUOTE + "symbol DEF rulebook=stoc dpm=MM2\nquote R MM2 DEF 1000@20.45 1000@20.50")
    alpha = pit.logon(later)
    alpha.multileg("W", 1, 5, "-0.45", [(-1, "DEF"), (1, "ABC")])
    alpha.expect("8", "150=0|442=3")
    alpha.fill("442=3|32=5|31=-0.45|39=2")
    alpha.fill("442=2|55=DEF|54=2|32=500|31=20.45|38=500|151=0")
    alpha.fill("442=2|55=ABC|54=1|32=500|31=20.00")


def test_two_switch_orders_meet(pit):
    pit.play(QUOTE + "symbol DEF rulebook=stoc dpm=MM2\nquote R MM2 DEF 1000@20.45 1000@20.50")
    alpha, beta = pit.logon("FIX.4.4"), pit.logon("FIXT.1.1", "BETA")
    alpha.multileg("W", 1, 5, "-0.50", [(1, "ABC"), (-1, "DEF")])
    alpha.expect("8", "150=0")
    beta.multileg("W", 1, 5, "0.50", [(1, "DEF"), (-1, "ABC")])
    beta.expect("8", "150=0")
    beta.fill("442=3|31=0.50|39=2")
    beta.fill("442=2|55=DEF|54=1|32=500")
    beta.fill("442=2|55=ABC|54=2|32=500")
