import pytest

from exchange.units import format_price
from intermarket.fixlink.book import Side
from tests.support.fixwire import pairs_of

TWO_LEVELS = "279=0|270=10|271=100 279=0|270=9|271=200"
TWO_ORDERS = "279=0|278=A|270=10|271=150 279=0|278=B|270=10|271=150"


@pytest.mark.parametrize(
    ("entries", "best"),
    [
        (f"{TWO_LEVELS} 279=1|270=10|271=350", "300@10.00"),
        (f"{TWO_LEVELS} 279=0|270=10|271=300", "300@10.00"),
        (f"{TWO_LEVELS} 279=1|270=10|271=99", "200@9.00"),
        (f"{TWO_LEVELS} 279=1|270=10|271=0", "200@9.00"),
        (f"{TWO_LEVELS} 279=2|270=10", "200@9.00"),
        (f"{TWO_LEVELS} 279=2|270=8", "100@10.00"),
        (f"{TWO_LEVELS} 279=2|1023=1", "200@9.00"),
        (f"{TWO_LEVELS} 279=1|290=1|271=500", "500@10.00"),
        (f"{TWO_LEVELS} 279=5|1023=1|270=9.50|271=500", "500@9.50"),
        (f"{TWO_LEVELS} 279=3|1023=1", "200@9.00"),
        (f"{TWO_LEVELS} 279=4|1023=2 279=2|270=10", "-"),
        ("279=0|270=10|271=100 279=1|270=9|271=200", "200@9.00"),
        ("279=0|270=10|271=100 279=2", "-"),
        (TWO_ORDERS, "300@10.00"),
        (f"{TWO_ORDERS} 279=2|278=A", "100@10.00"),
        (f"{TWO_ORDERS} 279=2|278=C|270=10", "300@10.00"),
        (f"{TWO_ORDERS} 279=1|278=A|271=50", "200@10.00"),
        (f"{TWO_ORDERS} 279=1|278=A|270=11", "100@11.00"),
        (f"{TWO_ORDERS} 279=1|278=C|280=A|271=350 279=2|278=B 279=2|278=A", "300@10.00"),
    ],
)
def test_the_best_bid_after_increments(entries, best):
    side = Side(True)
    for entry in entries.split():
        side.update({int(tag): value for tag, value in pairs_of(entry)})
    price, qty = side.protected(100)
    assert (f"{qty}@{format_price(price)}" if qty else "-") == best
