"""Orders, and the shares that they route, as the events show them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from intermarket.audit.market.auction import Auction
    from intermarket.audit.market.listing import Listing
    from intermarket.audit.market.quotations import Quotation

_STAY_HOME = ("ioc", "fok", "iso", "no-route", "post-only", "mpm", "soi", "its", "aon", "min", "scale")
_OF_A_RUNG = ("customer", "stp", "short", "opening", "post-only")


def is_background(name: str) -> bool:
    """House quotes, recorded flow and the routing facility have names in brackets, and leave no orders."""
    return name.startswith("(") and name.endswith(")")


class Arrival(NamedTuple):
    """The NBBO that an order found."""

    crossed: bool
    bid: int | None
    ask: int | None


class Order:
    """Each open share is in one place: `resting` in the book, `away` at another venue, or in hand."""

    def __init__(self, listing: Listing, values: dict[str, Any], time: int, rank: int) -> None:
        self.listing = listing
        self.id: str = values["order"]
        self.member: str = values["member"]
        self.buy: bool = values["side"] == "buy"
        self.qty: int = values["qty"]
        self.limit: int | None = values["price"]
        self.options: dict[str, Any] = values.get("options") or {}
        self.time = time
        self.leaves: int = self.qty
        self.filled = 0
        self.traded = 0  # at this venue, whatever was busted later
        self.away: int = 0
        self.resting: int = 0
        self.shown = 0
        self.price = 0  # where it rests
        self.arrived = rank  # its latest arrival
        self.placed = rank  # when its display joined the queue
        # The NBBO when it arrived, until it rests. Several where the events leave that moment open.
        self.found: list[Arrival] = []
        self.triggered = False
        self.openings = 0  # that it has waited through at the midpoint
        self.trades: list[str] = []  # their IDs
        # Why its shares stay in hand: time, close, odd-lot, flash, dpm, auction, response, crowd or maker.
        self.waits_for = ""
        self.routed = False
        self.went_to_dpm = False  # since its latest replace, so the DPM may step up to it
        self.unreported = 0  # a strategy's units that have a trade, and no fill yet
        self.auction: Auction | None = None  # until its trades are over
        self.is_directed = False
        self.cross_is_over = False
        self.turner = False  # it first bettered the best price to where it rests
        self.keeps_place = False  # a quote's side that stands in its predecessor's place
        # A scale's rungs and a strategy's legs are orders of their own, under the ID of their parent.
        self.parent: Order | None = None
        self.parts: dict[int | str, Order] = {}  # by price, or by symbol

    @property
    def in_hand(self) -> int:
        in_hand = self.leaves - self.away - self.resting
        return in_hand - sum(part.resting for part in self.parts.values()) if self.parts else in_hand

    @property
    def is_customer(self) -> bool:
        return "customer" in self.options

    @property
    def minimum(self) -> int:
        """The least that it may trade at once."""
        least: int = self.leaves if "aon" in self.options else self.options.get("min", 0)
        return min(least, self.leaves)

    @property
    def side(self) -> str:
        return "buy" if self.buy else "sell"

    @property
    def at_midpoint(self) -> bool:
        return "mpm" in self.options or "soi" in self.options

    @property
    def is_dormant_stop(self) -> bool:
        return "stop" in self.options and not self.triggered

    @property
    def is_immediate(self) -> bool:
        return "ioc" in self.options or "fok" in self.options or "iso" in self.options

    @property
    def is_routable(self) -> bool:
        return not any(word in self.options for word in _STAY_HOME)

    @property
    def found_crossed(self) -> bool:
        return any(arrival.crossed for arrival in self.found)

    @property
    def is_leg(self) -> bool:
        return self.parent is not None and self.parent.listing is not self.listing

    @property
    def is_crossing(self) -> bool:
        """A cross is over once its contra side expires. What is left is an order like any other."""
        return "cross" in self.options and not self.cross_is_over

    def is_reduction(self, replaced: dict[str, Any]) -> bool:
        """Whether a replace only lowers the quantity, and so keeps the order's place."""
        same = replaced["price"] == self.limit and (replaced.get("options") or {}) == self.options
        return bool(same and replaced["qty"] != self.qty and replaced["qty"] - self.filled < self.leaves)

    def part(self, listing: Listing, buy: bool, limit: int | None, rank: int) -> Order:
        """A new rung, or in another listing a leg."""
        values = {"order": self.id, "member": self.member, "side": "buy" if buy else "sell", "qty": 0}
        part = Order(listing, values | {"price": limit}, self.time, rank)
        inherited = _OF_A_RUNG if listing is self.listing else ("customer",)
        part.options = {word: self.options[word] for word in inherited if word in self.options}
        part.parent = self
        return part

    def cut_to(self, resting: int) -> None:
        """Leave it this many shares in the book. Hidden ones go first."""
        self.listing.book[self.buy].set(self, resting, min(self.shown, resting))

    def spend(self, qty: int) -> None:
        """These shares are filled or cancelled."""
        self.leaves = max(self.leaves - qty, 0)
        if not self.leaves:
            self.listing.midpoint_orders[self.buy].pop(self, None)

    def avoids(self, other: Order) -> bool:
        """Whether this order, as the incoming one, may not trade with the other."""
        return "stp" in self.options and self.member == other.member

    def is_internalized_with(self, other: Order) -> bool:
        """Whether one is a member's own order, and the other that of its customer."""
        return self.member == other.member and self.is_customer != other.is_customer

    def may_yield_to(self, other: Order) -> bool:
        """As `avoids`, or for the exposure of a member's own customer's order."""
        return self.avoids(other) or (self.is_internalized_with(other) and self.listing.enforces_exposure)


class Route:
    def __init__(self, order: Order, values: dict[str, Any], time: int, quotation: Quotation | None) -> None:
        self.order = order
        self.number: int = values["route"]
        self.venue: str = values["venue"]
        self.qty: int = values["qty"]
        self.price: int = values["price"]
        self.sent = time
        self.answered: int | None = None
        self.quotation = quotation  # what the feed showed of that venue when it was sent
