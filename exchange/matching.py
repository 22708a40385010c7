"""The one matching loop.

Arriving shares walk the prices within their limit, best first. At each step the next price is one of three:
an improver's interest outside the book, a level of the book, or an away quotation. The rulebook's policies
say how a level is shared and what is done about the away quotation. What is left at the end is displayed or
cancelled. All of it happens in one instant.

A `balance` is the shares in hand. It may be less than the order's leaves, when other shares are away or rest.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from exchange.allocation import Share, merged, until_barred
from exchange.level import Level
from exchange.order import Order
from exchange.protection import Protection
from exchange.units import NO_PRICE, within

if TYPE_CHECKING:
    from exchange.listing import Listing


def walk(listing: Listing, order: Order, balance: int, protection: Protection) -> None:
    terms = order.terms
    exception = "iso" if terms.iso else "crossed" if protection.is_crossed(listing) else ""
    guarded = not exception
    confined = None if guarded or terms.iso else protection.when_crossed(listing, order)
    if confined is not None:
        protection, guarded = confined, True
    if terms.post_only and _is_marketable(listing, order, protection):
        listing.cancel_shares(order, balance, "post-only")
    elif terms.fok and _fillable(listing, order, balance, protection, guarded) < balance:
        listing.cancel_shares(order, balance, "fok")
    elif terms.minimum and not _has_minimum(listing, order, balance, protection, guarded):
        _leave(listing, order, balance, protection, False)
    else:
        balance = _take_best_prices(listing, order, balance, protection, exception, guarded)
        if balance:
            _leave(listing, order, balance, protection, exception == "crossed")


def _take_best_prices(
    listing: Listing, order: Order, balance: int, protection: Protection, exception: str, guarded: bool
) -> int:
    buy = order.buy
    limit = _reach(listing, order)
    contra = listing.book.side(not buy)
    level = contra.best()
    improved = _improved_price(listing, order)
    while balance:
        if order.terms.tick_test:
            # Its own trades move the price at which it works.
            limit = _reach(listing, order)
            improved = improved if within(buy, improved, limit) else NO_PRICE
        if improved != NO_PRICE and _goes_first(listing, buy, improved, level):
            balance = _improve(listing, order, balance, improved)
            improved = _improved_after_trading(listing, order, improved) if balance else NO_PRICE
            continue
        away = protection.bound(listing, buy)
        if (
            level is not None
            and within(buy, level.price, limit)
            and (not guarded or within(buy, level.price, away))
        ):
            price = level.price
            if not guarded or not protection.is_through(listing, not buy, price):
                balance = execute(
                    listing, order, balance, _shares(listing, order, level, balance), price, exception
                )
            level = contra.after(price) if balance else None
        elif within(buy, away, limit) and (guarded or order.price == NO_PRICE):
            dealt_with = protection.meet(listing, order, balance, level is None)
            if not dealt_with:
                break
            balance -= dealt_with
        else:
            break
    return balance


def _improve(listing: Listing, order: Order, balance: int, price: int) -> int:
    improver = listing.rules.improver
    assert improver is not None
    if improver.implied:
        return improver.execute(order, price, balance)
    shares = improver.shares(order, price, balance)
    return execute(listing, order, balance, shares, price, "iso" if order.terms.iso else "")


def _improved_after_trading(listing: Listing, order: Order, price: int) -> int:
    improver = listing.rules.improver
    if improver is not None and improver.implied:
        # A leg may have met hidden or regenerated interest, so the price just used can still be there.
        return _improved_price(listing, order)
    return _next_improved(listing, order, price)


def execute(
    listing: Listing, order: Order, balance: int, shares: list[Share], price: int, exception: str
) -> int:
    for share in shares:
        resting = share.order
        if share.qty:
            listing.trade(order, resting, share.qty, price, exception, True)
            balance -= share.qty
        elif prevent_self_trade(listing, order, resting):
            return 0
    return balance


def prevent_self_trade(listing: Listing, incoming: Order, resting: Order) -> bool:
    """Cancel what the incoming order's instruction says. True if that includes the incoming order."""
    stp = incoming.terms.stp
    if stp != "newest":
        listing.withdraw(resting, "self-trade")
    if stp != "oldest":
        listing.withdraw(incoming, "self-trade")
    return stp != "oldest"


def _leave(listing: Listing, order: Order, balance: int, protection: Protection, crossed: bool) -> None:
    terms = order.terms
    improver = listing.rules.improver
    if terms.immediate:
        listing.cancel_shares(order, balance, "ioc")
    elif not terms.plain and improver is not None and improver.take_balance(order, balance):
        return
    elif ((crossed or listing.rules.passes_over) and protection.locks_home(listing, order)) or (
        not (terms.minimum or (crossed and terms.routable)) and _locks_away(listing, order, protection)
    ):
        listing.cancel_shares(order, balance, "would-lock")
    elif order.price == NO_PRICE:
        listing.cancel_shares(order, balance, "no-liquidity")
    else:
        listing.rest(order, balance)


def _shares(listing: Listing, order: Order, level: Level, qty: int) -> list[Share]:
    stp = order.terms.stp
    shares = listing.rules.allocation.allocate(level, qty, order)
    if stp and stp != "oldest":
        shares = until_barred(shares)
    return shares if level.hidden is None else merged(shares)


def _improved_price(listing: Listing, order: Order) -> int:
    improver = listing.rules.improver
    if improver is None:
        return NO_PRICE
    price = improver.price_for(order)
    return price if price != NO_PRICE and within(order.buy, price, _reach(listing, order)) else NO_PRICE


def _next_improved(listing: Listing, order: Order, price: int) -> int:
    improver = listing.rules.improver
    assert improver is not None
    price = improver.after(order, price)
    return price if price != NO_PRICE and within(order.buy, price, _reach(listing, order)) else NO_PRICE


def _goes_first(listing: Listing, buy: bool, improved: int, level: Level | None) -> bool:
    if level is None or not within(buy, level.price, improved):
        return True
    improver = listing.rules.improver
    return level.price == improved and improver is not None and improver.implied


def _has_minimum(listing: Listing, order: Order, qty: int, protection: Protection, guarded: bool) -> bool:
    return _fillable(listing, order, qty, protection, guarded) >= min(order.terms.minimum, qty)


def _fillable(listing: Listing, order: Order, qty: int, protection: Protection, guarded: bool) -> int:
    """How much of `qty` the walk would fill at home. It changes nothing."""
    buy = order.buy
    limit = _reach(listing, order)
    away = protection.bound(listing, buy)
    contra = listing.book.side(not buy)
    level = contra.best()
    improved = _improved_price(listing, order)
    improver = listing.rules.improver
    found = 0
    while found < qty:
        if improver is not None and improved != NO_PRICE and _goes_first(listing, buy, improved, level):
            shares = improver.shares(order, improved, qty - found)
            improved = _next_improved(listing, order, improved)
        elif (
            level is not None
            and within(buy, level.price, limit)
            and (not guarded or within(buy, level.price, away))
        ):
            passed_over = guarded and protection.is_through(listing, not buy, level.price)
            offered = qty - found - _replenished(listing, order, level.price)
            if offered <= 0:
                return qty
            shares = [] if passed_over else _shares(listing, order, level, offered)
            level = contra.after(level.price)
        else:
            break
        for share in shares:
            if not share.qty and order.terms.stp != "oldest":
                return found
            found += share.qty
        if found and order.terms.tick_test:
            return found
    last = limit if not guarded or within(buy, limit, away) else away
    return min(found + _replenished(listing, order, last), qty)


def _replenished(listing: Listing, order: Order, limit: int) -> int:
    replenisher = listing.rules.replenisher
    return 0 if replenisher is None or order.terms.tick_test else replenisher.more(order, limit)


def _is_marketable(listing: Listing, order: Order, protection: Protection) -> bool:
    level = listing.book.side(not order.buy).best()
    return (
        (level is not None and within(order.buy, level.price, order.price))
        or _improved_price(listing, order) != NO_PRICE
        or _locks_away(listing, order, protection)
    )


def _locks_away(listing: Listing, order: Order, protection: Protection) -> bool:
    return within(order.buy, protection.bound(listing, order.buy), _reach(listing, order))


def _reach(listing: Listing, order: Order) -> int:
    if order.price != NO_PRICE:
        return order.price
    return listing.upper_band if order.buy else listing.lower_band
