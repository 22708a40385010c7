"""Searches of a day's orders, trades or events that let the market have turns meanwhile."""

import asyncio
from collections.abc import Callable, Sequence
from itertools import islice
from typing import TypeVar

from exchange.order import Order
from exchange.venue import Venue

T = TypeVar("T")

_TURN = 2000  # how many items a search looks at before the market has a turn


async def newest(
    items: Sequence[T], wanted: Callable[[T], bool], limit: int, is_first: Callable[[T], bool] | None = None
) -> list[T]:
    """Newest first. The search ends early once it has found the one that `is_first`."""
    found: list[T] = []
    for end in range(len(items), 0, -_TURN):
        found += filter(wanted, reversed(items[max(end - _TURN, 0) : end]))
        if len(found) >= limit or end <= _TURN or (is_first and any(map(is_first, found))):
            break
        await asyncio.sleep(0)
    return found[:limit]


async def newest_orders(venue: Venue, wanted: Callable[[Order], bool], limit: int) -> list[Order]:
    """The table changes between turns, so a long search needs a copy. Most end before that."""
    found = list(islice(filter(wanted, islice(reversed(venue.orders.values()), _TURN)), limit))
    if len(found) == limit or len(venue.orders) <= _TURN:
        return found
    return await newest(list(venue.orders.values()), wanted, limit)
