"""Market makers' two-sided quotes. Each side is an order, and a new quote stands in place of the last."""

from typing import Any, Final

from exchange import checks
from exchange.arrival import arrive
from exchange.cboe.makers import Makers
from exchange.cboe.priority import pass_on_turn
from exchange.events import Accepted, Rested, or_none
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.terms import Terms
from exchange.units import NO_PRICE, format_price

_QUOTES: Final = "quotes"  # the section of the records: each maker's last quote in each symbol, as entered


class Quote:
    """Its sides are the orders ID.bid and ID.ask. A side whose price is NO_PRICE is left out.

    `options` are `regen` and `display`, for both sides.
    """

    def __init__(
        self,
        id: str,
        member: str,
        symbol: str,
        bid: int,
        bid_qty: int,
        ask: int,
        ask_qty: int,
        options: dict[str, Any],
    ) -> None:
        self.id = id
        self.member = member
        self.symbol = symbol
        self.options = options
        self.prices = (bid, bid_qty, ask, ask_qty)
        self.bid = self._side(True, bid, bid_qty)
        self.ask = self._side(False, ask, ask_qty)

    def sides(self) -> list[Order]:
        return [side for side in (self.bid, self.ask) if side is not None]

    def _side(self, buy: bool, price: int, qty: int) -> Order | None:
        if price == NO_PRICE:
            return None
        options = {"quote": self.id, "no-route": True, **self.options}
        if options.get("display", 0) >= qty > 0:
            del options["display"]
        return Order(side_id(self.id, buy), self.member, self.symbol, buy, qty, price, Terms(options))


def side_id(id: str, buy: bool) -> str:
    return id + (".bid" if buy else ".ask")


class Quotes(Mechanism):
    def __init__(self, listing: Listing, makers: Makers) -> None:
        super().__init__("quotes", listing)
        self.makers = makers

    def last(self, member: str) -> Quote | None:
        """A copy of the maker's last quote, of today or earlier, as it was entered."""
        kept = self._kept(member)
        if kept is None:
            return None
        id, bid, bid_qty, ask, ask_qty, options = kept
        return Quote(id, member, self.listing.symbol, bid, bid_qty, ask, ask_qty, dict(options))

    def side(self, member: str, buy: bool) -> Order | None:
        """That side of the maker's quote, if it is open."""
        kept = self._kept(member)
        order = None if kept is None else self.listing.venue.orders.get(side_id(kept[0], buy))
        return order if order is not None and order.leaves and self._is_of(order, member) else None

    def sides(self, member: str) -> list[Order]:
        return [side for side in (self.side(member, True), self.side(member, False)) if side is not None]

    def refusal(self, order: Order) -> Refusal | None:
        if order.terms.quote and order.number:
            return Refusal("not-eligible", "a side of a quote is changed by a new quote")
        for buy in (True, False):
            side = self.listing.venue.orders.get(side_id(order.id, buy))
            if side is not None and side.terms.quote == order.id:
                return Refusal("duplicate-id", f"the ID {order.id} is a quote's")
        return None

    def quote_refusal(self, quote: Quote) -> Refusal | None:
        if quote.member not in self.makers.members:
            return Refusal("not-maker", f"{quote.member} has no appointment in {quote.symbol}")
        for id in (quote.id, side_id(quote.id, True), side_id(quote.id, False)):
            earlier = self.listing.venue.orders.get(id)
            if earlier is None or (earlier.terms.quote and earlier.rejected):
                continue
            if not self._is_of(earlier, quote.member):
                return Refusal("duplicate-id", f"the ID {id} is in use, and not for this maker's quote here")
        bid, ask = quote.bid, quote.ask
        if bid is not None and ask is not None and bid.limit >= ask.limit:
            return Refusal(
                "crosses-quote",
                f"the bid {format_price(bid.limit)} must be below the offer {format_price(ask.limit)}",
            )
        for side in quote.sides():
            refusal = checks.refusal(self.listing, side)
            if refusal is not None:
                return refusal
        return None

    def post(self, quote: Quote) -> None:
        """Put a quote that has passed `quote_refusal` in place of the maker's last."""
        listing = self.listing
        ledger = listing.ledger
        old_bid, old_ask = self.side(quote.member, True), self.side(quote.member, False)
        bid, bid_qty, ask, ask_qty = quote.prices
        kept = [quote.id, bid, bid_qty, ask, ask_qty, quote.options]
        ledger.records.put(_QUOTES, f"{listing.symbol} {quote.member}", kept)
        values = (quote.id, quote.member, listing.symbol, or_none(bid), bid_qty, or_none(ask), ask_qty)
        listing.announce("quote", values)
        ledger.stir(listing)
        # Both old sides go before either new one arrives, so that a maker never trades with its last quote.
        self._succeed(old_bid, quote.bid)
        self._succeed(old_ask, quote.ask)
        for observer in listing.rules.observers:
            observer.on_quote(quote.member)
        for side in quote.sides():
            if side.holder is None and side.leaves:
                arrive(listing, side)

    def _succeed(self, old: Order | None, new: Order | None) -> None:
        listing = self.listing
        ledger = listing.ledger
        if new is not None:
            new.number = ledger.next_number()
            listing.venue.orders[new.id] = new
            ledger.touch(new)
        if old is not None:
            if new is not None and _keeps_place(old, new):
                listing.book.substitute(old, new)
                pass_on_turn(old, new)
            listing.withdraw(old, "replaced")
        if new is not None:
            ledger.events.append(Accepted(ledger.clock.now, listing.venue.name, new))
            if new.level is not None:
                ledger.events.append(Rested(ledger.clock.now, listing.venue.name, new))

    def _kept(self, member: str) -> Any:
        return self.listing.ledger.records.section(_QUOTES).get(f"{self.listing.symbol} {member}")

    def _is_of(self, order: Order, member: str) -> bool:
        return bool(order.terms.quote) and order.member == member and order.symbol == self.listing.symbol


def _keeps_place(old: Order, new: Order) -> bool:
    return (
        old.level is not None
        and new.price == old.price
        and new.qty <= old.leaves
        and (new.terms.display or new.qty) <= old.shown
    )
