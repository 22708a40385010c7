"""The limit on open orders, and rejections on demand."""

from tests.gateway.trading.floor import BUY


def test_open_orders_are_limited(open_floor):
    client = open_floor(max_open_orders=1).logon("FIX.4.4")
    client.rest("A", 1, 100, "10.00")
    client.order("B", 1, 100, "10.00")
    client.expect("8", "150=8|103=3")
    client.cancel("C", "A")
    client.expect("8", "150=4")
    client.rest("D", 1, 10_000_000, "10.00")


def test_trouble_from_a_declaration_and_from_a_statement(floor, alpha):
    floor.play("member ALPHA trouble=reject=1")
    alpha.order("A", 1, 100, "10.00")
    assert "on demand" in alpha.expect("8", "150=8")[58]
    floor.play("member ALPHA routing=yes")
    alpha.rest("B", 1, 100, "10.00")
    floor.play("trouble ALPHA reject=9 clear duplicate=1")
    first = alpha.rest("C", 1, 100, "10.00")
    alpha.expect("8", f"34={first.seq}|43=Y")
    floor.play("trouble ALPHA drop")
    alpha.expect_close()


def test_quotes_and_crosses_count_and_are_limited(open_floor):
    floor = open_floor(max_open_orders=2)
    floor.play("symbol ABC rulebook=stoc dpm=ALPHA\nsymbol DEF rulebook=stoc dpm=ALPHA")
    maker = floor.logon("FIX.4.4")
    for symbol, answer in (("ABC", "297=0"), ("ABC", "297=0"), ("DEF", "297=5")):
        maker.send("S", f"117=Q|55={symbol}|132=9|133=10|134=100|135=100")
        maker.expect("AI", answer)
    maker.order("A", BUY, 100, "10.00")
    maker.order("X", 8, 5000, "9.50", symbol="ABC")
    assert {each[11]: each[103] for each in maker.sync()} == {"A": "3", "X": "3", "X.contra": "3"}


def test_a_cross_is_rejected_on_demand_too(floor):
    floor.play("symbol ABC rulebook=stoc dpm=MM\ntrouble ALPHA reject=1")
    alpha = floor.logon("FIX.4.4")
    alpha.order("X", 8, 5000, "9.50", symbol="ABC")
    assert [each[58].partition(":")[0] for each in alpha.sync()] == ["trouble", "trouble"]
    alpha.rest("A", BUY, 100, "10.00")
