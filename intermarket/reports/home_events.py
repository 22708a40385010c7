"""The home venue's events, each with the market as it stood just before."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from intermarket.audit.market.follower import Follower
from intermarket.audit.market.listing import Listing
from intermarket.audit.market.orders import Order
from intermarket.audit.market.state import Market
from intermarket.audit.sources import Recorded


class HomeEvent(NamedTuple):
    name: str
    time: int
    values: dict[str, Any]
    market: Market

    def order(self, id: str) -> Order | None:
        return self.market.orders[self.market.home].get(id)

    @property
    def listing(self) -> Listing | None:
        if self.values.get("symbol") is not None:
            return self.market.listing(self.market.home, self.values["symbol"])
        order = self.order(self.values.get("order", ""))
        return order.listing if order else None


def at_home(events: Iterable[Recorded]) -> Iterator[HomeEvent]:
    """Each run is followed by an event named `end`."""
    follower = Follower()
    for name, time, venue, values in events:
        market = follower.market
        if name == "start" and follower.runs:
            yield HomeEvent("end", market.now, {}, market)
        elif venue == market.home:
            yield HomeEvent(name, time, values, market)
        follower.see(name, time, venue, values)
    yield HomeEvent("end", follower.market.now, {}, follower.market)
