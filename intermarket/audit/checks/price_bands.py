"""Limit up-limit down."""

from intermarket.audit.checks.base import Check
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.listing import Listing
from intermarket.audit.units import as_good, dollars


class PriceBands(Check):
    """It takes the published bands as they are."""

    def on_trade(self, trade: Trade) -> None:
        if not trade.listing.within_bands(trade.price):
            self.report_trade("luld", trade, f"is outside {_bands(trade.listing)}")

    def on_rested(self, event: Event) -> None:
        order, listing, price = event.order, event.listing, event.values["price"]
        if not as_good(order.buy, price, listing.upper if order.buy else listing.lower):
            self.report_order("luld", order, f"rests at {dollars(price)}, past {_bands(listing)}")


def _bands(listing: Listing) -> str:
    return f"the price bands of {dollars(listing.lower)} and {dollars(listing.upper)}"
