"""What a Quote says when it answers one of our QuoteRequests: a response, or a maker's decision."""

from exchange.order import Order
from gateway.message import Message
from gateway.session import Session
from gateway.trading import tags
from gateway.trading.accounts import Account
from gateway.trading.cboe.quote_fields import (
    NO_SIDE,
    Side,
    check_supported,
    read_id,
    read_quote_options,
    read_sides,
    screen_and_ticket,
)
from gateway.trading.cboe.resolving import in_listing_terms
from gateway.trading.instructions import echoed_text
from gateway.trading.instruments import NO_SYMBOL, instrument_of, named_in
from gateway.trading.legs import listed_legs
from gateway.trading.refusals import Refused


def read_answer(message: Message) -> dict[bool, Side]:
    """Its sides, by whether they buy."""
    check_supported(message)
    if read_quote_options(message):
        raise Refused("not-eligible", f"an answer has no reserve (111) or regeneration ({tags.REGENERATE})")
    bid, ask = read_sides(message, message)
    return {buy: side for buy, side in ((True, bid), (False, ask)) if side != NO_SIDE}


def admit_answer(session: Session, account: Account, message: Message, side: Order) -> None:
    """Screen one side of an answer, and give it its ticket."""
    home = account.venue
    listing = home.listings[side.symbol]
    named = instrument_of(listing.spec)
    if message.get(55) not in ("", NO_SYMBOL):
        named = named_in(message)
        if named.listing(home) is not listing:
            raise Refused("mismatch", f"{message.get(131)} is in {listing.symbol}: Symbol (55) must name it")
    ticket = screen_and_ticket(session, account, side, named, read_id(message, 117), echoed_text(message))
    legs = listed_legs(home, side.symbol, False)
    if legs:
        ticket.instructions = in_listing_terms(
            session.version, ticket.instructions, (side.symbol, False), legs
        )
