from contextlib import closing

import pytest

from intermarket.audit import read_events
from intermarket.export.staging import Staging
from intermarket.export.tables import TABLES
from tests.intermarket.audit.recorded import record, save

SWITCH = "symbol A rulebook=stoc; symbol B rulebook=stoc; strategy AB +1 A -1 B;"
LEGGED = SWITCH + "sell S1 X 100 A 5.00; sell S2 X 200 A 5.10; buy B1 X 300 B 10.00; buy W Y 3 AB -4.00;"
STOC = "symbol XYZ rulebook=stoc dpm=MM1;"


@pytest.fixture
def rows(tmp_path):
    def cells(script, table, columns, order=None):
        with closing(Staging()) as staging:
            staging.take(read_events(save(record(script), tmp_path / "run")))
            found = [
                dict(zip(TABLES[table], row, strict=True)) for page in staging.pages(table) for row in page
            ]
        return [
            tuple(row[key] for key in columns.split()) for row in found if order in (None, row.get("order"))
        ]

    return cells


@pytest.mark.parametrize(
    ("script", "filled", "avg"),
    [
        (LEGGED, 3, -4_933_333),
        (LEGGED + "bust T1", 2, -4_900_000),
        (LEGGED + "adjust T3 price=5.40; adjust T3 qty=100", 2, -4_800_000),
        (SWITCH + "away EAST A 100@4.90 100@5.10; away EAST B 100@9.90 100@10.10;"
         "sell S1 X 3 AB -5.00; buy W Y 3 AB -5.00; adjust T1 qty=2", 2, -5_000_000),
    ],
)  # fmt: skip
def test_a_strategy_order_counts_units_at_net_prices(script, filled, avg, rows):
    assert rows(script, "orders", "filled avg", "W") == [(filled, avg)]


def test_a_leg_has_its_own_side(rows):
    assert rows(LEGGED, "fills", "symbol side member", "W")[:3] == [
        ("A", "buy", "Y"),
        ("B", "sell", "Y"),
        ("AB", "buy", "Y"),
    ]


def test_a_dealer_with_no_order_has_its_member_and_side(rows):
    script = STOC + "quote Q1 MM1 XYZ - 100@20.04; buy B1 A 40 XYZ market"
    assert rows(script, "fills", "member side qty") == [("A", "buy", 40), ("MM1", "sell", 40)]


def test_a_regenerated_quote_adds_to_its_quantity(rows):
    script = STOC + "quote Q1 MM1 XYZ - 100@20.04 regen=1; buy B1 A 100 XYZ 20.04"
    assert rows(script, "orders", "qty filled leaves", "Q1.ask") == [(200, 100, 100)]


def test_a_non_firm_market_has_no_protected_quote(rows):
    script = STOC + "sell S1 A 100 XYZ 20.00; wait 1s; non-firm XYZ"
    assert rows(script, "quotes", "ask ask_qty") == [(20_000_000, 100), (None, 0)]


def test_the_largest_order_keeps_its_average_price(rows):
    script = "symbol XYZ; sell S1 A 1000000000 XYZ 10000000; buy B1 B 1000000000 XYZ market"
    assert rows(script, "orders", "avg", "B1") == [(10**13,)]
