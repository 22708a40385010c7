import csv
from decimal import Decimal

import pytest

from tests.support.servers import intermarket

SCRIPT = """
symbol XYZ
away EAST XYZ 100@9.98 200@10.01
sell S1 @SUM(1) 500 XYZ 10.02
buy  +B1 ALPHA 600 XYZ 10.02
wait 5ms
buy  B2 ALPHA 100 XYZ 10.001
buy  B3 ALPHA 300 XYZ 9.90 post-only
replace B3 qty=200
wait 5ms
sell S2 BETA 100 XYZ market ioc
cancel B3
print EAST XYZ 50@10.00
adjust T1 qty=300 price=10.03
"""


@pytest.fixture(scope="module")
def events(tmp_path_factory):
    folder = tmp_path_factory.mktemp("export")
    (folder / "day.scn").write_text(SCRIPT)
    (folder / "day.jsonl").write_text(intermarket("run", "--json", folder / "day.scn", check=True).stdout)
    return folder / "day.jsonl"


def table(folder, name, *columns):
    with (folder / f"{name}.csv").open(newline="") as file:
        return [" ".join(row[column] or "_" for column in columns) for row in csv.DictReader(file)]


def test_the_tables_of_a_run(events, tmp_path):
    intermarket("export", "-", "--out", tmp_path, input=events.read_text(), check=True)
    assert table(tmp_path, "orders", "order", "member", "qty", "status", "filled", "avg", "reason") == [
        "S1 '@SUM(1) 500 open 300 10.03 _",
        "'+B1 ALPHA 600 filled 500 10.022 _",
        "B2 _ _ rejected 0 _ tick",
        "B3 ALPHA 200 cancelled 0 _ requested",
        "S2 BETA 100 cancelled 0 _ ioc",
    ]
    assert table(tmp_path, "fills", "order", "side", "qty", "price", "last_market") == [
        "'+B1 buy 400 10.02 IMKT",
        "S1 sell 400 10.02 IMKT",
        "'+B1 buy 200 10.01 EAST",
    ]
    assert table(tmp_path, "trades", "venue", "id", "qty", "price", "exception", "status") == [
        "IMKT T1 300 10.03 sweep adjusted",
        "EAST T1 200 10.01 none stands",
        "EAST _ 50 10.00 _ stands",
    ]
    assert table(tmp_path, "quotes", "venue", "bid", "bid_qty", "ask", "ask_qty") == [
        "EAST 9.98 100 10.01 200",
        "IMKT _ 0 10.02 100",
        "EAST 9.98 100 _ 0",
        "IMKT 9.90 200 10.02 100",
        "IMKT _ 0 10.02 100",
    ]


def test_parquet_keeps_exact_prices_and_plain_text(events, tmp_path):
    parquet = pytest.importorskip("pyarrow.parquet")
    intermarket("export", events, "--out", tmp_path, "--format", "parquet", check=True)
    order = parquet.read_table(tmp_path / "orders.parquet").to_pylist()[1]
    assert (order["order"], order["avg"]) == ("+B1", Decimal("10.022"))
    assert order["time"].isoformat() == "2006-10-02T10:00:00-04:00"


def test_a_data_directory_gives_the_same_orders(serve, tmp_path):
    server = serve(script="start 10:00:00\npause\n" + SCRIPT, data=tmp_path / "data")
    server.wait_for("script finished")
    intermarket("export", tmp_path / "data", "--out", tmp_path, check=True)
    assert table(tmp_path, "orders", "filled", "options")[1:4] == ["500 _", "0 _", "0 post-only"]


def test_a_bad_source_writes_nothing(tmp_path):
    (tmp_path / "bad.jsonl").write_text("{}\n")
    done = intermarket("export", tmp_path / "bad.jsonl", "--out", tmp_path / "out")
    assert done.returncode == 2 and "bad.jsonl:1:" in done.stderr and not (tmp_path / "out").exists()
