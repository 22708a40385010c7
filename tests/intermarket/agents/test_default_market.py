from decimal import Decimal
from pathlib import Path

from intermarket import shipped
from intermarket.agents import default_market
from intermarket.config import load_config
from intermarket.journal.history import read_history
from intermarket.scenario.runner import run_script
from tests.support.fixwire import Client, stamp
from tests.support.scripts import Recorder


class Living(Recorder):
    def on_start(self, stage):
        super().on_start(stage)
        default_market.install(stage)


def live(script):
    run = Living()
    failures = run_script(
        script, Path("test.scn"), load_config(shipped.config_folder() / "default.toml"), run
    )
    assert not failures, "\n".join(map(str, failures))
    return run


def test_a_first_order_rests_between_the_new_quotes_and_a_second_meets_it():
    run = live("""
        buy B1 ALPHA 100 NEW 150
        expect order B1 status=open away=0
        sell S1 BETA 100 NEW 150
        expect trade buy=B1 sell=S1
        buy B2 ALPHA 20000 NEW 160
        wait 1s
        expect order B2 filled=10000 status=open
        buy B3 ALPHA 100 NEW market
        buy B4 ALPHA 100 OTHER market
        buy B5 ALPHA 100 TINY 0.0001
        buy B6 ALPHA 100 WRONG -5
        buy B7 ALPHA 100 WRONG 5
        wait 1s
        expect order B3 avg=160.80
        expect order B4 avg=100.50
        expect order B5 status=open
        expect rejected order=B6 reason=price
        expect away-quote venue=EAST bid=4.97 ask=5.03
        wait 5m
    """)
    late = [event for event in run.events if event["time"] > "2006-10-02T10:00:03"]
    assert {event["symbol"][:4] for event in late if "symbol" in event} == {"XYZ", "ACME", "BOLT"}
    assert len(late) * 12 * 200 < 20_000_000  # bytes an hour


def test_only_so_many_symbols_are_listed(monkeypatch):
    monkeypatch.setattr(default_market, "MAX_SYMBOLS", 1)
    live("buy B1 A 100 ONE 5\nbuy B2 A 100 TWO 5\nexpect rejected order=B2 reason=unknown-symbol")


def buy(client, id, symbol):
    client.send("D", f"11={id}|21=1|55={symbol}|54=1|60={stamp()}|38=100|40=1")
    client.expect("8", {150: "0"})
    return client.expect("8", {39: "2"})


def test_the_default_market_routes_and_comes_back_with_no_stale_order(serve, tmp_path):
    server = serve(data=tmp_path / "data")
    for life in range(2):
        with Client(server.fix_port) as client:
            client.logon()
            fills = [buy(client, f"{life}{symbol}", symbol) for symbol in ("NEW", "XYZ")]
        assert fills[0][30] == "EAST" and Decimal(fills[0][31]) == Decimal("100.5")
        assert fills[1][30] in ("EAST", "WEST", "NRTH") and 9 < Decimal(fills[1][31]) < 11
        server.kill()
        if not life:
            server.start()
    history = list(read_history(tmp_path / "data"))
    ids = [each.values["order"] for each in history if each.name == "accepted"]
    assert len(set(ids)) == len(ids)
    makers = [id for id in ids if id.startswith("HOMEMM:")]
    assert len(makers) == 12
    assert set(makers[:6]) <= {each.values["order"] for each in history if each.name == "cancelled"}
