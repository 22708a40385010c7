"""An event, with the order and the listing that it is about."""

from typing import Any

from intermarket.audit.market.listing import Listing
from intermarket.audit.market.orders import Order
from intermarket.audit.units import dollars


class Event:
    __slots__ = ("listing", "name", "order", "time", "values", "venue")

    # Set only where the event names one.
    listing: Listing
    order: Order

    def __init__(self, name: str, time: int, venue: str, values: dict[str, Any]) -> None:
        self.name = name
        self.time = time
        self.venue = venue
        self.values = values


class Trade(Event):
    """A side that is None has no order on record. With no aggressor, both sides were waiting."""

    __slots__ = ("aggressor", "buyer", "incoming", "price", "qty", "resting", "seller")

    def __init__(self, event: Event, listing: Listing, buyer: Order | None, seller: Order | None) -> None:
        values = event.values
        super().__init__(event.name, event.time, event.venue, values)
        self.listing = listing
        self.qty: int = values["qty"]
        self.price: int = values["price"]
        self.buyer = buyer
        self.seller = seller
        self.aggressor: str | None = values["aggressor"] if values["aggressor"] in ("buy", "sell") else None
        self.incoming = None if self.aggressor is None else buyer if self.aggressor == "buy" else seller
        self.resting = None if self.aggressor is None else seller if self.aggressor == "buy" else buyer

    def __str__(self) -> str:
        values = self.values
        return f"{values['id']} ({values['buy']} buys {self.qty}@{dollars(self.price)} from {values['sell']})"

    @property
    def ids(self) -> tuple[str, str]:
        return self.values["buy"], self.values["sell"]

    @property
    def sides(self) -> list[Order]:
        return [order for order in (self.buyer, self.seller) if order is not None]

    @property
    def is_opening(self) -> bool:
        return self.listing.opening and self.aggressor is None
