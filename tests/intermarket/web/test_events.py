import json
from itertools import islice

from tests.support.control import connect


def test_events_come_by_page_and_by_stream(server, market, symbol):
    last = market.get("/events?limit=1")[0]["number"]
    market.script(f"halt {symbol}")
    connection = connect(server)
    connection.request("GET", "/events/stream", headers={"Last-Event-ID": last})
    lines = connection.getresponse()
    market.script(f"close {symbol}")
    streamed = [
        json.loads(line[5:]) for line in islice((each for each in lines if each.startswith(b"data:")), 2)
    ]
    connection.close()
    assert [(event["number"] - last, event["state"]) for event in streamed] == [(1, "halted"), (2, "closed")]
    assert market.get(f"/events?after={last}&limit=2") == streamed
