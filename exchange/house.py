"""A venue's house quote: real orders that stand for everyone else who trades there."""

from typing import Final

from exchange.arrival import refresh_reserves
from exchange.listing import Listing
from exchange.matching import walk
from exchange.order import Order
from exchange.protection import Protection
from exchange.terms import PLAIN
from exchange.units import within

HOUSE: Final = "(house)"

_UNPROTECTED: Final = Protection()


class HouseQuote:
    """It may lock or cross other venues, and even itself, as recorded quotes do."""

    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self.bid: Order | None = None
        self.ask: Order | None = None

    def post(self, bid: int, bid_qty: int, ask: int, ask_qty: int) -> None:
        """Stand in place of the last quote. A side of no shares is none."""
        listing = self._listing
        self.bid = self._keep(self.bid, bid, bid_qty, ask_qty > 0 and ask <= bid)
        self.ask = self._keep(self.ask, ask, ask_qty, bid_qty > 0 and ask <= bid)
        new_bid = self._enter(True, bid, bid_qty) if self.bid is None else None
        new_ask = self._enter(False, ask, ask_qty) if self.ask is None else None
        # Both sides rest only now, so that they never trade with each other.
        if new_bid is not None:
            listing.rest(new_bid, new_bid.leaves)
            self.bid = new_bid
        if new_ask is not None:
            listing.rest(new_ask, new_ask.leaves)
            self.ask = new_ask
        if listing.book.spent:
            refresh_reserves(listing)
        listing.ledger.stir(listing)

    def _keep(self, order: Order | None, price: int, qty: int, crosses_itself: bool) -> Order | None:
        """A side keeps its place if its price is the same and its size no larger."""
        if order is None or not order.leaves:
            return None
        listing = self._listing
        if order.price != price or not 0 < qty <= order.leaves or crosses_itself:
            listing.withdraw(order, "requested")
            return None
        if qty < order.leaves:
            listing.book.shrink(order, order.leaves - qty)
            order.leaves = qty
            listing.ledger.touch(order)
        return order

    def _enter(self, buy: bool, price: int, qty: int) -> Order | None:
        """Trade with the members' orders that the side reaches, and return what is left, in hand."""
        if not qty:
            return None
        listing = self._listing
        order = Order(HOUSE, HOUSE, listing.symbol, buy, qty, price, PLAIN)
        order.quiet = True
        order.number = listing.ledger.next_number()
        order.arrived = listing.ledger.next_rank()
        listing.ledger.touch(order)
        contra = listing.book.side(not buy).best()
        if listing.trading and contra is not None and within(buy, contra.price, price):
            walk(listing, order, qty, _UNPROTECTED)
            if order.holder is not None:
                listing.book.release(order)
        return order if order.leaves else None
