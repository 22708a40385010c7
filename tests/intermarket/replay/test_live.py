"""Replays under `serve`."""

from datetime import UTC, datetime
from urllib.request import urlopen

from tests.intermarket.replay.samples import BOOK, MESSAGES, QUOTES
from tests.support.fixwire import Client, stamp


def order(client, id, symbol, price):
    client.send("D", f"11={id}|21=1|55={symbol}|54=1|60={stamp()}|38=100|40=2|44={price}")
    return client.expect("8", {11: id, 150: "0"})


def test_fix_clients_trade_in_a_replay_and_their_clocks_agree(serve, tmp_path):
    for name, text in (("q.csv", QUOTES), ("XYZ_m.csv", MESSAGES), ("XYZ_b.csv", BOOK)):
        (tmp_path / name).write_text(text)
    server = serve(
        script=f"""
        start 2012-06-21 10:00:01
        symbol ABC
        symbol XYZ
        pause
        replay {tmp_path}/q.csv
        replay {tmp_path}/XYZ_m.csv {tmp_path}/XYZ_b.csv
        """
    )
    with Client(server.fix_port) as client:
        client.logon()
        order(client, "B1", "XYZ", "10.00")
        accepted = order(client, "B2", "ABC", "20.10")
        assert accepted[60].startswith("20120621-14:00:01")
        assert client.sync() == []  # the clock is held, so nothing has reached the away venue
        urlopen(f"http://127.0.0.1:{server.http_port}/script", b"speed 50\nplay", 60).close()
        assert client.expect("8", {11: "B2", 39: "2", 30: "XNYS"})[31] == "20.10"
        fill = client.expect("8", {11: "B1", 39: "2"})
    assert fill[60].startswith("20120621-14:00:04")
    sent = datetime.strptime(fill[52], "%Y%m%d-%H:%M:%S.%f").replace(tzinfo=UTC)
    assert abs((datetime.now(UTC) - sent).total_seconds()) < 120
