import json

from tests.support.fixwire import Client, stamp


def test_connections_show_decoded_messages_and_reasons_but_no_password(server, market, symbol):
    with Client(server.fix_port, "FIX.4.2", "ODD ONE") as client:
        client.logon(password="hunter2")
        client.send("D", {11: 1, 21: 1, 55: symbol, 54: 1, 38: 100, 40: 2, 44: "10.001", 60: stamp()})
        client.sync()
        (found,) = [each for each in market.get("/connections") if each["member"] == "ODD ONE"]
        assert (found["logged-on"], found["fix-version"], found["next-in"]) == (True, "4.2", 4)
        messages = market.get(f"/connections/{found['session'].replace('%', '%25')}")["messages"]
    assert "hunter2" not in json.dumps(messages)
    by_name = {message["name"]: message for message in messages}
    assert {"tag": "54", "name": "Side", "value": "1", "meaning": "buy"} in by_name["NewOrderSingle"][
        "fields"
    ]
    assert [message["reject"][:5] for message in messages if message["reject"]] == ["tick:"]
    with Client(server.fix_port, target="NOWHERE") as stranger:
        stranger.send_logon()
        stranger.expect("5")
    assert any(
        each["summary"] == "logon refused" and "TargetCompID" in each["text"]
        for each in market.get("/notices")
    )
