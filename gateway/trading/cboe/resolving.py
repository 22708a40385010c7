"""Which listing an order is for, when its Symbol alone does not say: a series, or a strategy."""

from exchange.refusal import Refusal
from exchange.strategy.catalogue import find_legs, strategy_for
from exchange.venue import Alias, Venue
from gateway.message import Message
from gateway.trading.instructions import LEGS, LISTED, REVERSED, Instructions, instructions_of
from gateway.trading.legs import Leg, dump_legs, listed_legs, ratios, read_legs
from gateway.trading.refusals import Refused
from gateway.trading.values import read_qty
from gateway.versions import FIX42


def resolve(home: Venue, version: int, message: Message, given: Instructions, may_list: bool) -> Instructions:
    """The instructions in the listing's terms. With `may_list`, new legs make a new strategy."""
    legs = [] if version == FIX42 else read_legs(home, version, message)
    if legs:
        _check_quantities(home, message, legs)
        symbol, reverse = strategy_of(home, legs, may_list)
    else:
        symbol, reverse = given.instrument.find(home)
        legs = listed_legs(home, symbol, reverse)
        if symbol == given.symbol and not (legs or given.multileg):
            return given
    if given.multileg and not legs:
        raise Refused("not-eligible", "a multileg order needs its legs (555), or a strategy's Symbol (55)")
    return in_listing_terms(version, given, (symbol, reverse), legs)


def resolve_replace(
    home: Venue, version: int, message: Message, given: Instructions, earlier: Instructions
) -> Instructions:
    """A replace that gives no legs keeps the order's."""
    if given.multileg and not earlier.legs:
        raise Refused("mismatch", "the order has no legs: replace it with 35=G")
    if not earlier.legs and given.instrument.find(home)[0] != earlier.symbol:
        raise Refused("mismatch", f"a replace must name the order's instrument: {earlier.symbol}")
    if version == FIX42 or not message.group(555):
        return in_listing_terms(version, given, (earlier.symbol, earlier.reversed), earlier.legs)
    instructions = resolve(home, version, message, given, may_list=False)
    if (instructions.symbol, instructions.reversed) != (earlier.symbol, earlier.reversed):
        raise Refused("mismatch", "the legs, with their sides and ratios, must be the order's")
    return instructions


def in_listing_terms(version: int, given: Instructions, alias: Alias, legs: list[Leg]) -> Instructions:
    symbol, reverse = alias
    text = f"{given.text}\x01{LISTED}={symbol}"
    text += f"\x01{REVERSED}=Y" if reverse else ""
    text += f"\x01{LEGS}={dump_legs(legs)}" if legs else ""
    return instructions_of(version, text)


def strategy_of(home: Venue, legs: list[Leg], may_list: bool) -> Alias:
    found = strategy_for(home, ratios(legs)) if may_list else find_legs(home.aliases, ratios(legs))
    if found is None:
        raise Refused("mismatch", "no strategy has these legs")
    if isinstance(found, Refusal):
        raise Refused(found.reason, found.text)
    return found


def _check_quantities(home: Venue, message: Message, legs: list[Leg]) -> None:
    """A leg's own quantity is never what counts, so one that disagrees is refused."""
    for number, (leg, entry) in enumerate(zip(legs, message.group(555), strict=True), 1):
        listing = home.listings.get(leg.symbol)
        for tag in (687, 685):
            if listing is None or not entry.get(tag):
                continue
            due = read_qty(message.get(38), "OrderQty (38)") * abs(leg.ratio) * listing.rules.leg_size
            if read_qty(entry.get(tag), f"leg {number}: its quantity ({tag})") != due:
                text = f"OrderQty (38) and LegRatioQty (623) make its quantity {due}, and {tag} must agree"
                raise Refused("quantity", f"leg {number}: {text}")
