"""An away venue's protected quotation on the feed, and what home's own orders have done to it."""

from intermarket.audit.market.orders import Route
from intermarket.audit.units import SECOND, dollars


class Quotation:
    """One side of a quote. Any change to the quote makes a new one, so nothing subtracted carries over."""

    __slots__ = ("bid", "missing_until", "price", "qty", "sweeps", "venue")

    def __init__(self, venue: str, bid: bool, price: int, qty: int) -> None:
        self.venue = venue
        self.bid = bid
        self.price = price
        self.qty = qty
        self.sweeps: list[Route] = []
        self.missing_until = -1  # the venue has returned shares, so the quotation is not there

    def __str__(self) -> str:
        return f"{self.venue}'s {'bid' if self.bid else 'offer'} of {self.qty}@{dollars(self.price)}"

    def betters(self, price: int) -> bool:
        return self.price > price if self.bid else self.price < price

    def sweep(self, route: Route) -> None:
        self.sweeps = [each for each in self.sweeps if _counts(each, route.sent)]
        self.sweeps.append(route)

    def left(self, now: int) -> int:
        """The shares not yet dealt with. An answer counts for one second, that instant included."""
        if now <= self.missing_until:
            return 0
        if not self.sweeps:
            return self.qty
        return max(self.qty - sum(route.qty for route in self.sweeps if _counts(route, now)), 0)


def _counts(route: Route, now: int) -> bool:
    return route.answered is None or now <= route.answered + SECOND
