"""Keeps a `Market` up to date with a stream of events.

For each event the follower finds the order and the listing that it names, shows it to the caller's observers,
and then to those that update the market. So the caller's see the market as it stood just before the event.

Events do not say where one action's consequences end. The follower takes it that they have ended when the
clock moves or a new order is accepted, and calls that settling. Some rules, such as that the book is not
locked, hold only then.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from intermarket.audit.market.cboe_updates import CboeUpdates
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.hybrid_updates import HybridUpdates
from intermarket.audit.market.listing import Listing
from intermarket.audit.market.listing_updates import ListingUpdates
from intermarket.audit.market.observer import Observer
from intermarket.audit.market.order_updates import OrderUpdates
from intermarket.audit.market.orders import Order, is_background
from intermarket.audit.market.state import Market
from intermarket.audit.sources import DEFAULT_HOME

# In this order: the CBOE updates read what an order was before the common ones change it.
_UPDATES = (CboeUpdates, HybridUpdates, ListingUpdates, OrderUpdates)
# They may come after the order has finished, or name one that was never accepted.
_NEED_NO_ORDER = frozenset(
    {"rejected", "cancel-rejected", "decision-rejected", "answered", "auction-ended", "fill-adjusted"}
)
_SHOW_AN_ARRIVAL = frozenset({"rested", "routed"})


class Follower:
    """Give it every event in order, then call `finish`. A `start` event begins a new run and market."""

    def __init__(self, observers_of: Callable[[Market], Sequence[Observer]] = lambda market: ()) -> None:
        self._observers_of = observers_of
        self.runs = 0
        self.events = 0
        self.orders = 0
        self.trades = 0  # at home
        self._begin(DEFAULT_HOME)

    def see(self, name: str, time: int, venue: str, values: dict[str, Any]) -> None:
        if name == "start" or not self.runs:
            self.finish()
            self.runs += 1
            self._begin(venue)
            if name not in ("start", "declared", "listed"):
                self.market.begin_midway()
        self.events += 1
        market = self.market
        if time != market.now:
            self._settle()
            market.now = time
        if name == "listed" and values["rulebook"] != "ise" and self._engaged is not self._observers:
            self._engage(self._observers)
        event = Event(name, time, venue, values)
        if name == "trade":
            event = self._trade(event)
        elif name == "accepted":
            self._accept(event)
        elif "order" in values and name not in _NEED_NO_ORDER:
            if not self._find_order(event):
                return
        elif values.get("symbol") is not None:
            event.listing = market.listing(venue, values["symbol"])
            market.changed_listings[event.listing] = None
        for handle in self._handlers.get(name, ()):
            handle(event)

    def finish(self) -> None:
        """The run has ended, or the events that there are so far."""
        self._settle()
        for observer in self._observers:
            observer.finish()

    def _begin(self, home: str) -> None:
        self.market = Market(home, self.runs)
        self._observers = self._observers_of(self.market)
        self._updates = [kind(self.market) for kind in _UPDATES]
        self._engage([each for each in self._observers if not each.cboe_only])

    def _engage(self, observers: Sequence[Observer]) -> None:
        self._engaged = observers
        self._settlers = [each.settle for each in observers if type(each).settle is not Observer.settle]
        self._handlers: dict[str, list[Callable[[Event], None]]] = defaultdict(list)
        for observer in [*observers, *self._updates]:
            for method in dir(observer):
                if method.startswith("on_"):
                    name = method.removeprefix("on_").replace("_", "-")
                    self._handlers[name].append(getattr(observer, method))

    def _settle(self) -> None:
        for settle in self._settlers:
            settle()
        self.market.settle()

    def _accept(self, event: Event) -> None:
        market = self.market
        listing = event.listing = market.listing(event.venue, event.values["symbol"])
        if market.changed_listings and _begins_an_action(event.values):
            self._settle()
        self.orders += 1
        event.order = Order(listing, event.values, event.time, next(market.ranks))
        market.changed_listings[listing] = market.changed_orders[event.order] = None

    def _find_order(self, event: Event) -> bool:
        market, id = self.market, event.values["order"]
        order = market.orders[event.venue].get(id)
        if event.name == "fill":
            listing = market.listing(event.venue, event.values["symbol"])
            if order is None and id in listing.makers:
                return False  # a maker takes an odd lot, or steps up, under its own name
            order = order and order.parts.get(listing.symbol, order)
        if order is None:
            for observer in self._engaged:
                observer.stray(event)
            return False
        event.order, event.listing = order, order.listing
        market.changed_listings[order.listing] = market.changed_orders[order] = None
        if event.name in _SHOW_AN_ARRIVAL:
            market.note_arrival(order)
        return True

    def _trade(self, event: Event) -> Trade:
        market, values = self.market, event.values
        listing = market.listing(event.venue, values["symbol"])
        trade = Trade(event, listing, self._party(listing, values, True), self._party(listing, values, False))
        self.trades += listing.home
        market.changed_listings[listing] = None
        for order in trade.sides:
            market.changed_orders[order.parent or order] = None
        if trade.incoming is not None:
            market.note_arrival(trade.incoming)
        return trade

    def _party(self, listing: Listing, trade: dict[str, Any], buy: bool) -> Order | None:
        """The order on one side of a trade: for a scale order its rung, and for a strategy order its leg."""
        side = "buy" if buy else "sell"
        order = self.market.orders[listing.venue].get(trade[side])
        if order is None:
            return None
        ratio = order.listing.legs.get(listing)
        if ratio is not None:
            leg = order.parts.get(listing.symbol)
            if leg is None:
                leg = order.parts[listing.symbol] = order.part(listing, order.buy == (ratio > 0), None, 0)
            leg.leaves = trade["qty"]
            return leg
        rung = order.parts.get(trade["price"])
        return rung if rung and rung.resting and trade["aggressor"] not in (side, "none") else order


def _begins_an_action(accepted: dict[str, Any]) -> bool:
    """The sides of a quote and of a cross are accepted together, and nothing works until all are."""
    options = accepted.get("options") or {}
    in_company = "quote" in options or accepted["order"].endswith(".contra")
    return not (in_company or is_background(accepted["member"]))
