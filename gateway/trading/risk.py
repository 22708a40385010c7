"""Pre-trade checks on one member's orders and quotes."""

from typing import Final

from exchange.listing import Listing
from exchange.refusal import Refusal
from exchange.units import DOLLAR, NO_ASK, NO_BID, NO_PRICE, format_price
from gateway.trading.accounts import Account

KILLED: Final = Refusal("kill-switch", "the member's kill switch is on: ask the operator to turn it off")

_WHOLE: Final = 100 * DOLLAR  # one hundred percent, in the collar's units


def risk_refusal(account: Account, symbol: str, buy: bool, qty: int, limit: int) -> Refusal | None:
    if not account.member.screened:
        return None
    settings = account.member.settings
    if settings.kill_switch:
        return KILLED
    if 0 < settings.max_order_qty < qty:
        text = f"the member's orders may be for {settings.max_order_qty} shares at most"
        return Refusal("max-order-qty", text)
    listing = account.venue.listings.get(symbol)
    reference = NO_PRICE if listing is None else _reference(listing, buy)
    # A sale can trade above its limit, so it is valued at the bid where that is higher.
    price = reference if limit == NO_PRICE else limit if buy else max(limit, reference)
    refusal = _value_refusal(settings.max_order_value, qty * _multiplier(listing), price)
    return refusal or _collar_refusal(settings.price_collar, buy, limit, reference)


def _value_refusal(most: int, shares: int, price: int) -> Refusal | None:
    if not most:
        return None
    if price == NO_PRICE:
        return Refusal(
            "max-order-value", "there is no price at which to value a market order: give it a limit"
        )
    value = shares * abs(price)
    if value <= most:
        return None
    text = f"the order is worth {format_price(value)}, and the limit is {format_price(most)}"
    return Refusal("max-order-value", text)


def _collar_refusal(collar: int, buy: bool, limit: int, reference: int) -> Refusal | None:
    if not collar or NO_PRICE in (limit, reference):
        return None
    through = limit - reference if buy else reference - limit
    if through * _WHOLE <= collar * abs(reference):
        return None
    text = f"the price is more than {format_price(collar)}% through {format_price(reference)}"
    return Refusal("price-collar", text)


def _multiplier(listing: Listing | None) -> int:
    """A contract, or a unit of a strategy, is priced by the share."""
    return 100 if listing is not None and (listing.rules.net_prices or listing.rules.leg_size == 1) else 1


def _reference(listing: Listing, buy: bool) -> int:
    """The national best price that the order could take, else the last sale, else the previous close."""
    listing.outside.look()
    price = listing.national_ask() if buy else listing.national_bid()
    if NO_BID < price < NO_ASK:
        return price
    return listing.spec.close if listing.last_sale == NO_PRICE else listing.last_sale
