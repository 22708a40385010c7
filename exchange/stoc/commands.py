"""What members, the DPM and officials can do under STOC alone. The rest is in `exchange.cboe.commands`."""

from typing import Final

from exchange.cboe.commands import announce_refusal, unknown_symbol
from exchange.cboe.makers import logout_refusal
from exchange.checks import BAD_QUANTITY, MAX_QTY
from exchange.listing import Listing
from exchange.order import Order, Refusal
from exchange.stoc.flash import Flashes
from exchange.stoc.obligations import Obligations
from exchange.stoc.spec import StocSpec
from exchange.venue import Venue

VALUE_IN_APPOINTMENTS: Final = 75  # percent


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


def report_obligations(venue: Venue, member: str) -> None:
    """Give `obligation` events for today so far: for one maker, or with "" for all."""
    by_symbol: dict[str, Obligations] = {}
    for symbol in sorted(venue.listings):
        found = venue.listings[symbol].find("obligations")
        if isinstance(found, Obligations):
            by_symbol[symbol] = found
    dealt = _dealings(venue, by_symbol)
    makers = {maker for obligations in by_symbol.values() for maker in obligations.makers.members}
    for maker in sorted(makers & {member} if member else makers):
        appointed = [symbol for symbol in by_symbol if maker in by_symbol[symbol].makers.members]
        for symbol in appointed:
            spec, duty = by_symbol[symbol].spec, by_symbol[symbol].duty(maker)
            leads = maker == spec.dpm or maker in spec.lmms
            asked = duty.credited + duty.missed
            _report(venue, maker, symbol, "responses", duty.credited, asked, spec.rfq_percent)
            _report(venue, maker, symbol, "quoting", duty.quoted, duty.time, 100 if leads else 0)
            if leads:
                _report(venue, maker, symbol, "openings", duty.opened, duty.openings, 100)
        values = dealt.get(maker, {})
        inside = sum([values.get(symbol, 0) for symbol in appointed])
        _report(venue, maker, None, "value", inside, sum(values.values()), VALUE_IN_APPOINTMENTS)


def _dealings(venue: Venue, symbols: dict[str, Obligations]) -> dict[str, dict[str, int]]:
    """Each member's value traded for its own account, by symbol, after busts and adjustments."""
    dealt: dict[str, dict[str, int]] = {}
    for trade in venue.trades:
        if trade.symbol in symbols:
            qty, price = venue.review.standing(trade)
            for order in (trade.buyer, trade.seller):
                if not order.terms.customer:
                    values = dealt.setdefault(order.member, {})
                    values[trade.symbol] = values.get(trade.symbol, 0) + qty * price
    return dealt


def _report(venue: Venue, maker: str, symbol: str | None, kind: str, done: int, due: int, least: int) -> None:
    percent = done * 100 // due if due else 100
    status = "met" if percent >= least else "missed"
    venue.ledger.notice(venue.name, "obligation", (maker, symbol, kind, percent, least, status))
