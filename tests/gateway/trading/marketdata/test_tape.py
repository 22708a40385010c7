def last_sale(client):
    client.subscribe("T", "2", how=0)
    return client.expect("W").all(270)


def test_the_last_sale_is_the_latest_of_today_that_stands(floor):
    client = floor.logon("FIX.4.4")
    for n, price in enumerate(["10.00", "10.01", "10.02"]):
        floor.play(f"buy B{n} A 100 XYZ {price}\nsell S{n} B 100 XYZ {price}")
    floor.play("bust T3\nbust T2\nadjust T1 price=9.99")
    assert last_sale(client) == ["9.99"]
    floor.play("wait 24h")
    assert last_sale(client) == []
