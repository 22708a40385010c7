"""What a Quote, or an entry of a MassQuote, says. What we cannot honour is refused, never ignored."""

from typing import Any, Final

from exchange.order import Order
from exchange.units import NO_PRICE
from gateway.message import Fields
from gateway.session import Session
from gateway.trading import tags
from gateway.trading.accounts import MAX_ID, Account, Ticket, ticket_of
from gateway.trading.instructions import LISTED, QUOTED, instructions_of
from gateway.trading.instruments import Instrument
from gateway.trading.refusals import Refused, raise_if, refuse_unsupported
from gateway.trading.risk import risk_refusal
from gateway.trading.values import read_price, read_qty, side_text

# Each field's name, and the one value that would not change what a quote means.
_UNSUPPORTED: Final = {
    15: ("Currency", "USD"), 38: ("OrderQty", ""), 40: ("OrdType", "2"), 62: ("ValidUntilTime", ""),
    63: ("SettlType", "0"), 64: ("SettlDate", ""), 110: ("MinQty", ""), 367: ("QuoteSetValidUntilTime", ""),
    423: ("PriceType", "2"), 537: ("QuoteType", "1"), 555: ("NoLegs", "0"), 647: ("MinBidSize", ""),
    648: ("MinOfferSize", ""), 1171: ("PrivateQuote", "N"),
}  # fmt: skip

Side = tuple[int, int]  # a price and a size
NO_SIDE: Final = (NO_PRICE, 0)


def check_supported(fields: Fields) -> None:
    for tag in fields.tags():
        if tag in _UNSUPPORTED:
            refuse_unsupported(tag, fields.get(tag), _UNSUPPORTED)


def read_id(fields: Fields, tag: int) -> str:
    if len(fields.get(tag)) > MAX_ID:
        raise Refused("over-limit", f"the ID ({tag}) may have {MAX_ID} characters at most")
    return fields.get(tag)


def read_sides(fields: Fields, message: Fields) -> tuple[Side, Side]:
    """The bid and the offer. A MassQuote may have sizes for the entries that have none."""
    return _side(fields, 132, 134, message.get(293)), _side(fields, 133, 135, message.get(294))


def _side(fields: Fields, price_tag: int, size_tag: int, default: str) -> Side:
    name = "bid" if price_tag == 132 else "offer"
    text, size_text = fields.get(price_tag), fields.get(size_tag)
    price = read_price(text or "0", f"the {name} ({price_tag})")
    if not (price or size_text):
        return NO_SIDE
    size = read_qty(size_text or default, f"the size of the {name} ({size_tag})")
    if size and not text:
        raise Refused("price", f"the {name} has a size ({size_tag}), so it needs a price ({price_tag})")
    return (price, size) if size else NO_SIDE


def read_quote_options(message: Fields) -> dict[str, Any]:
    words = {"regen": (tags.REGENERATE, "RegenerateTicks"), "display": (111, "MaxFloor")}
    return {
        word: read_qty(message.get(tag), f"{name} ({tag})")
        for word, (tag, name) in words.items()
        if message.get(tag)
    }


def quoted_text(side: Order, named: Instrument) -> str:
    """The text of the `Instructions` of a side of a quote, or of a response."""
    return f"{named.text()}\x0154={side_text(side.buy)}\x0140=2\x01{LISTED}={side.symbol}\x01{QUOTED}=Y"


def screen_and_ticket(
    session: Session, account: Account, side: Order, named: Instrument, id: str, echoed: str
) -> Ticket:
    """Give a side its ticket, if it passes the risk checks. `echoed` is its message's `echoed_text`."""
    raise_if(risk_refusal(account, side.symbol, side.buy, side.qty, side.limit))
    instructions = instructions_of(session.version, echoed + quoted_text(side, named))
    ticket = side.ticket = Ticket(session, account, instructions, account.prefix + id)
    return ticket


def quote_id(side: Order) -> str:
    """The ID by which its maker knows it."""
    ticket = ticket_of(side)
    return side.terms.quote if ticket is None else ticket.cl_ord_id
