def test_prices(market, swept):
    book = market.get(f"/books/{swept}")
    assert (book["bids"], book["asks"]) == ([{"price": "9.98", "qty": 300}], [{"price": "10.02", "qty": 100}])
    assert market.get(f"/books/{swept}?venue=EAST")["bids"] == [{"price": "9.98", "qty": 100}]
    nbbo = market.get(f"/nbbo/{swept}")
    assert [nbbo[key] for key in ("bid", "bid-qty", "ask", "ask-qty")] == ["9.98", 400, "10.02", 100]
    assert nbbo["quotes"][1] == {"venue": "EAST", "bid": "9.98", "bid-qty": 100, "ask": None, "ask-qty": 0}
    assert [(sale["venue"], sale["qty"]) for sale in market.get(f"/tape/{swept}")] == [
        ("EAST", 200),
        ("IMKT", 400),
    ]
    assert [each["last"] for each in market.get(f"/symbols?prefix={swept.lower()}")] == ["10.01"]


def test_orders_are_found_behind_thousands_of_others(market, swept):
    market.script("\n".join(f"buy N{number} NOISE 1 UNLISTED 1" for number in range(2100)))
    found = market.get(f"/orders?symbol={swept}&member=BETA&status=open")
    assert [(order["order"], order["options"]) for order in found] == [
        (f"{swept}.R", []),
        (f"{swept}.S", ["display=500"]),
    ]
    assert len(market.get(f"/orders/{swept}.B")["story"]) == 4
