"""Regulation SHO Rule 201: the price test for short sales, where it is configured."""

from intermarket.audit.checks.base import Check
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.listing import Listing
from intermarket.audit.units import dollars

FALL = 10  # percent below the previous close, which turns the test on


class ShortSales(Check):
    def begin(self) -> None:
        self._fallen: dict[Listing, int] = {}

    def on_away_trade(self, event: Event) -> None:
        listing, price = event.listing, event.values["price"]
        if listing.keys.get("short-sale-rule") and listing.in_session and listing.has_fallen(price, FALL):
            self._fallen[listing] = price

    def on_trade(self, trade: Trade) -> None:
        self.on_away_trade(trade)
        listing, seller = trade.listing, trade.seller
        # An order that was displayed above the bid may trade when the bid comes up to it.
        if seller is None or (seller is trade.resting and seller.resting and not seller.minimum):
            return
        if listing.book_is_known and listing.fails_price_test(seller, trade.price):
            self.report_trade("short-sale", trade, f"is a short sale {_at_bid(listing)}")

    def on_rested(self, event: Event) -> None:
        order, listing, price = event.order, event.listing, event.values["price"]
        if (
            listing.book_is_known
            and listing.trading
            and order.in_hand
            and listing.fails_price_test(order, price)
        ):
            text = f"the short sale {order.id} is displayed at {dollars(price)}, {_at_bid(listing)}"
            self.report("short-sale", listing, text, order.id)

    def settle(self) -> None:
        while self._fallen:
            listing, price = self._fallen.popitem()
            if not listing.short_sales_restricted:
                text = f"a sale at {dollars(price)} is {FALL}% below the close, and the price test is not on"
                self.report("short-sale", listing, text)


def _at_bid(listing: Listing) -> str:
    return f"at or below the national best bid of {dollars(listing.national(True))}"
