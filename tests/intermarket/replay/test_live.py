"""Replays under `serve`."""

import gzip
from contextlib import closing
from datetime import UTC, datetime
from urllib.request import urlopen

from tests.intermarket.replay.samples import BOOK, MESSAGES, QUOTES
from tests.support.control import connect
from tests.support.fixwire import Client, stamp
from tests.support.servers import PATIENCE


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


def test_clients_trade_while_a_recording_is_read_and_the_server_can_stop(serve, tmp_path):
    header, row = QUOTES.encode().splitlines(keepends=True)[:2]
    (tmp_path / "long.gz").write_bytes(gzip.compress(header) + gzip.compress(row * 100_000) * 1_000)
    server = serve(f'[http]\nfiles = "{tmp_path}"', script="start 2012-06-21 10:00:00\nsymbol XYZ")
    with Client(server.fix_port) as client, closing(connect(server)) as http:
        client.logon()
        http.request("POST", "/script", "replay long.gz")  # it would take minutes
        for number in range(10):
            order(client, f"B{number}", "XYZ", "10.00")
        server.process.terminate()
        assert http.getresponse().status == 503
    assert server.process.wait(PATIENCE) == 0
