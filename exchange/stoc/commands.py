"""What members, the DPM and officials can do under STOC alone. The rest is in `exchange.cboe.commands`."""

from exchange.cboe.commands import announce_refusal, unknown_symbol
from exchange.cboe.makers import logout_refusal
from exchange.checks import BAD_QUANTITY, MAX_QTY
from exchange.listing import Listing
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.stoc.flash import Flashes
from exchange.stoc.obligations import Obligations
from exchange.stoc.spec import StocSpec
from exchange.venue import Venue


def request_quotes(venue: Venue, id: str, member: str, symbol: str, qty: int) -> Refusal | None:
    """Ask the symbol's makers for quotes. `qty` is 0 if none is named. A refusal gives `rejected`."""
    listing = venue.listings.get(symbol)
    obligations = None if listing is None else listing.find("obligations")
    refusal: Refusal | None
    if listing is None:
        refusal = unknown_symbol(symbol)
    elif not (isinstance(obligations, Obligations) and obligations.makers.members):
        refusal = Refusal("not-eligible", f"{symbol} has no market makers who answer requests for quotes")
    elif not 0 <= qty <= MAX_QTY:
        refusal = BAD_QUANTITY
    else:
        refusal = logout_refusal(venue.ledger, member) or obligations.request(id, member, qty)
    if refusal is not None:
        announce_refusal(venue, "rejected", id, refusal)
    return refusal


def decide(venue: Venue, order: Order, action: str, member: str) -> Refusal | None:
    """The DPM's `route` or `step-up` for an order referred to it. `member` is who says so, or "" for the DPM.

    A refusal gives `decision-rejected`.
    """
    listing = venue.listings.get(order.symbol)
    flashes = None if listing is None else listing.find("flash")
    if not isinstance(flashes, Flashes) or order.holder is not flashes.with_dpm:
        refusal = Refusal("not-eligible" if order.leaves else "too-late", "the order is not with the DPM")
    elif member and member != flashes.makers.dpm:
        refusal = Refusal("not-maker", f"{member} is not the DPM of {order.symbol}")
    else:
        flashes.decide(order, action)
        venue.ledger.settle()
        return None
    announce_refusal(venue, "decision-rejected", order.id, refusal)
    return refusal


def set_firm(listing: Listing, firm: bool) -> None:
    """While a market is non-firm it trades on, but its quote is not protected. Raises ValueError."""
    if not isinstance(listing.spec, StocSpec):
        raise ValueError(f"{listing.symbol} is always firm under rulebook={listing.spec.rulebook}")
    if firm != listing.firm:
        listing.firm = firm
        listing.announce("firm", (listing.symbol, "on" if firm else "off"))
        listing.ledger.stir(listing)
        listing.ledger.settle()
