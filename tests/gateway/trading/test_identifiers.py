from tests.gateway.trading.floor import BUY, SELL


def test_a_cl_ord_id_is_used_once(floor, alpha):
    alpha.rest("A", BUY, 100, "10.00")
    alpha.order("A", SELL, 100, "10.00")
    alpha.expect("8", "11=A|150=8|39=8|103=6|54=2")
    alpha.replace("B", "A", BUY, 200, "10.00")
    alpha.expect("8", "150=5")
    alpha.order("B", SELL, 100, "10.00")
    alpha.expect("8", "103=6")
    alpha.order("R", BUY, 100, "10.00", symbol="NOPE")
    alpha.expect("8", "103=1|55=NOPE")
    alpha.order("R", BUY, 100, "10.00")
    alpha.expect("8", "103=6")
    alpha.order("A", SELL, 100, "10.00", header="97=Y")
    assert alpha.sync() == []
    floor.play("expect no trade\nexpect order ALPHA/A leaves=200")
    alpha.cancel("C", "B")
    alpha.expect("8", "150=4")


def test_a_reset_frees_only_the_ids_of_finished_orders(floor, alpha):
    alpha.rest("1", BUY, 100, "10.00")
    alpha.rest("2", BUY, 100, "9.99")
    alpha.cancel("3", "2")
    alpha.expect("8", "150=4")
    alpha.logout()
    alpha.connect()
    alpha.logon(reset=False)
    alpha.order("2", BUY, 100, "9.99")
    alpha.expect("8", "103=6")
    alpha.logout()
    alpha.connect()
    alpha.logon()
    for id in "23":
        alpha.send("H", f"11={id}|55=XYZ|54=1")
        alpha.expect("8", "39=4|44=9.99")
    alpha.rest("2", BUY, 100, "9.98")
    alpha.rest("3", BUY, 100, "9.97")
    alpha.cancel("4", "1")
    alpha.expect("8", "150=4|44=10.00")
    alpha.order("1", BUY, 100, "10.00")
    alpha.expect("8", "103=6")
    alpha.cancel("5", "3")
    alpha.expect("8", "150=4|44=9.97")


def test_a_new_day_frees_ids_and_keeps_gtc_orders(floor, alpha):
    alpha.rest("DAY", BUY, 100, "10.00")
    alpha.rest("GTC", BUY, 100, "9.99", "59=1")
    alpha.replace("GTC2", "GTC", BUY, 100, "9.98", "59=1")
    alpha.expect("8", "150=5")
    alpha.replace("DAY2", "DAY", BUY, 50, "10.00")
    alpha.expect("8", "150=5")
    floor.play("wait 24h")
    alpha.expect("8", "11=DAY2|150=C|39=C|151=0")
    assert list(floor.market.ledger.records.section("fix-ids IMKT")) == ["ALPHA/GTC2"]
    alpha.rest("DAY", BUY, 100, "10.00")
    alpha.cancel("X", "GTC2")
    alpha.expect("8", "150=4|44=9.98")
