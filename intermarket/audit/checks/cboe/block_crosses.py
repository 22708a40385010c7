"""CBOE Rule 52.11: a cross goes ahead of the book only if it is large enough."""

from intermarket.audit.checks.base import CboeCheck
from intermarket.audit.market.events import Trade
from intermarket.audit.units import DOLLAR, dollars

BLOCK_SHARES = 5_000
BLOCK_VALUE = 100_000 * DOLLAR


class BlockCrosses(CboeCheck):
    def on_trade(self, trade: Trade) -> None:
        listing = trade.listing
        if listing.rulebook != "stoc" or not any("cross" in order.options for order in trade.sides):
            return
        if trade.qty < BLOCK_SHARES or trade.qty * trade.price < BLOCK_VALUE:
            self.report_trade("cross", trade, "is too small to go ahead of the book")
        for price in listing.passed_over(trade.price):
            self.report_trade("cross", trade, f"passed over {dollars(price)} in the book")
        for side in listing.book.values():
            level = side.by_price.get(trade.price)
            for order in level.orders() if level else ():
                if order.is_customer and order.resting >= trade.qty:
                    text = f"is no larger than the customer's {order.id} at its price"
                    self.report_trade("cross", trade, text, order.id)
