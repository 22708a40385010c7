"""Inbound ITS commitments as they arrive (CBOE Rule 52.10). `Flashes` takes what the book leaves of one."""

from exchange.cboe.prices import national_best
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.units import NO_ASK, NO_BID, NO_PRICE


class Commitments(Mechanism):
    def __init__(self, listing: Listing) -> None:
        super().__init__("commitments", listing)
        self.awake = False

    def claim(self, order: Order, qty: int) -> bool:
        listing = self.listing
        if "its" not in order.terms.options:
            return False
        if not listing.trading:
            # It waits for the opening out of sight, where another limit order would be displayed.
            return not order.terms.immediate and listing.day.claim(order, qty)
        if order.limit != NO_PRICE:
            return False
        # A market one trades at the NBBO or not at all.
        price = national_best(listing, not order.buy)
        if price in (NO_ASK, NO_BID) or not listing.permits(order, price):
            listing.cancel_shares(order, qty, "expired")
            return True
        order.price = price
        return False
