def test_bad_requests_are_rejected(open_floor, version):
    client = open_floor(max_subscriptions=1).logon(version)
    client.subscribe("M")
    client.expect("W")
    for request, code in (
        ({"id": "M"}, "1"),
        ({"symbol": "NOPE"}, "0"),
        ({"depth": 1001}, "5"),
        ({"depth": -1}, "5"),
        ({"kinds": "07"}, "8"),
        ({"more": "266=N"}, "7"),
        ({}, "2"),
        ({"how": 2}, None),
    ):
        client.subscribe(**{"id": "N"} | request)
        reject = client.expect("Y")
        assert reject.get(281) == code
        assert reject[58]
