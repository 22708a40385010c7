"""What makers, brokers and clearing firms can do beyond orders, under either CBOE rulebook.

Each command settles the market. One that can be refused gives its event, and returns the refusal too.
"""

from exchange import checks
from exchange.cboe.crossing import Cross, Crossing
from exchange.cboe.makers import LOGGED_OUT, Makers
from exchange.cboe.quotes import Quote, Quotes, side_id
from exchange.cboe.spec import CboeSpec, StrategySpec
from exchange.events import Accepted
from exchange.listing import Listing
from exchange.order import Order, entry_number
from exchange.refusal import Refusal, duplicate_id
from exchange.terms import Terms
from exchange.units import NO_PRICE
from exchange.venue import Venue


def quote(venue: Venue, new: Quote) -> Refusal | None:
    """A refused quote gives one `rejected` event, with the quote's ID, and leaves the old one standing."""
    listing = venue.listings.get(new.symbol)
    quotes = None if listing is None else listing.find("quotes")
    refusal: Refusal | None
    if listing is None:
        refusal = unknown_symbol(new.symbol)
    elif not isinstance(quotes, Quotes):
        refusal = Refusal("not-maker", f"{new.symbol} has no market makers")
    else:
        refusal = quotes.quote_refusal(new)
        if refusal is None:
            quotes.post(new)
            venue.ledger.settle()
            return None
    venue.reject(Order(new.id, new.member, new.symbol, True, 0, NO_PRICE, Terms({"quote": new.id})), refusal)
    for side in new.sides():
        _reject_silently(venue, side, refusal)
    return refusal


def sides_of(venue: Venue, id: str) -> list[Order]:
    """The sides, open or not, of the quote with this ID."""
    sides = [venue.orders.get(side_id(id, buy)) for buy in (True, False)]
    return [side for side in sides if side is not None and side.terms.quote == id]


def cancel_quote(venue: Venue, id: str) -> Refusal | None:
    """Cancel both sides, or neither. A refusal gives one `cancel-rejected` event, with the quote's ID."""
    sides = [side for side in sides_of(venue, id) if side.leaves]
    refusal = None if sides else Refusal("too-late", "no side of the quote is open")
    for side in sides:
        refusal = refusal or venue.veto(side, False, True)
    if refusal is not None:
        announce_refusal(venue, "cancel-rejected", id, refusal)
        return refusal
    _withdraw(venue, sides, "requested")
    return None


def cross(venue: Venue, new: Cross) -> Refusal | None:
    """A refused cross gives one `rejected` event, for the original order."""
    listing = venue.listings.get(new.order.symbol)
    refusal = unknown_symbol(new.order.symbol) if listing is None else _cross_refusal(listing, new)
    if refusal is not None:
        venue.reject(new.order, refusal)
        _reject_silently(venue, new.contra, refusal)
        return refusal
    assert listing is not None
    accept(venue, new.order)
    accept(venue, new.contra)
    crossing = listing.find("crossing")
    assert isinstance(crossing, Crossing)
    crossing.cross(new.order, new.contra)
    venue.ledger.settle()
    return None


def appoint(listing: Listing, member: str, appointed: bool) -> None:
    """Give a standard maker's appointment, or suspend it and cancel its quote. Raises ValueError."""
    makers, quotes = listing.find("makers"), listing.find("quotes")
    if not (isinstance(makers, Makers) and isinstance(quotes, Quotes)):
        raise ValueError(f"{listing.symbol} has no market makers under rulebook={listing.spec.rulebook}")
    if not appointed and (member == makers.spec.dpm or member in makers.spec.lmms):
        raise ValueError(f"{member} is the DPM or an LMM of {listing.symbol}, which cannot do without it")
    makers.appoint(member, appointed)
    _withdraw(listing.venue, [] if appointed else quotes.sides(member), "suspended")


def log_out(venue: Venue, member: str, clearing_firm: str) -> None:
    """Cancel the member's quotes and orders under CBOE's rules, and take no more until `reinstate`."""
    venue.ledger.records.put(LOGGED_OUT, member, clearing_firm)
    venue.ledger.notice(venue.name, "logged-out", (member, clearing_firm))
    orders = [order for order in venue.orders.values() if order.member == member and order.leaves]
    orders.sort(key=entry_number)
    for listing in venue.listings.values():
        makers = listing.find("makers")
        if isinstance(makers, Makers) and makers.dpm == member:
            venue.ledger.stir(listing)  # it may hold other members' orders
    _withdraw(
        venue, [order for order in orders if _is_under_cboe(venue.listings[order.symbol])], "logged-out"
    )


def reinstate(venue: Venue, member: str) -> None:
    if member in venue.ledger.records.section(LOGGED_OUT):
        venue.ledger.records.put(LOGGED_OUT, member, None)
        venue.ledger.notice(venue.name, "reinstated", (member,))


def accept(venue: Venue, order: Order) -> None:
    """Take a new order into hand, where it does not come through `Venue.submit`."""
    ledger = venue.ledger
    order.number = ledger.next_number()
    order.arrived = ledger.next_rank()
    venue.orders[order.id] = order
    ledger.touch(order)
    ledger.events.append(Accepted(ledger.clock.now, venue.name, order))


def announce_refusal(venue: Venue, event: str, id: str, refusal: Refusal) -> None:
    """For a command that is no order's own, and so has none of an order's events."""
    venue.ledger.notice(venue.name, event, (id, refusal.reason, refusal.text))


def unknown_symbol(symbol: str) -> Refusal:
    return Refusal("unknown-symbol", f"{symbol} is not listed")


def _is_under_cboe(listing: Listing) -> bool:
    return isinstance(listing.spec, CboeSpec | StrategySpec)


def _withdraw(venue: Venue, orders: list[Order], reason: str) -> None:
    for order in orders:
        if order.leaves and not order.ending:
            venue.listings[order.symbol].withdraw(order, reason)
    venue.ledger.settle()


def _cross_refusal(listing: Listing, new: Cross) -> Refusal | None:
    for order in (new.order, new.contra):
        if order.id in listing.venue.orders:
            return duplicate_id(order)
    crossing = listing.find("crossing")
    if not isinstance(crossing, Crossing):
        return Refusal("not-eligible", f"{listing.symbol} takes no crosses")
    price = new.order.limit
    if price == NO_PRICE:
        return Refusal("not-eligible", "a cross needs a price")
    refusal = checks.refusal(listing, new.order) or checks.refusal(listing, new.contra)
    if refusal is not None:
        return refusal
    if not listing.trading:
        return Refusal("not-open", f"{listing.symbol} is {listing.state}: no cross until it trades")
    if not (listing.permits(new.order, price) and listing.permits(new.contra, price)):
        return Refusal("not-eligible", "the price bands or the short sale rule forbid a trade at this price")
    return crossing.cross_refusal(new.order, new.contra)


def _reject_silently(venue: Venue, order: Order, refusal: Refusal) -> None:
    """For a part of something that has been refused whole."""
    order.quiet = True
    venue.reject(order, refusal)
    order.quiet = False
    if venue.orders.setdefault(order.id, order) is order:
        venue.ledger.touch(order)
