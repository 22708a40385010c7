"""The complex order book (CBOE Rule 6.53C(c)): its orders trade with each other, and with the legs.

A strategy is a listing of its own, so an arriving order walks the one matching loop. There it meets the legs'
books through `Legging`, and other complex orders at the prices for which `LegTrades` can price the legs.

A resting order trades when a leg changes. Each leg has a `Strategies` mechanism for that, which only has the
strategy settled in its turn: no listing is entered in the middle of another's action.
"""

from exchange.allocation import Share
from exchange.cboe.makers import Makers, logout_refusal
from exchange.cboe.priority import Priority
from exchange.cboe.scheme import Scheme
from exchange.hybrid.exposure import ExposingPriority
from exchange.hybrid.locks import would_lock
from exchange.level import Level
from exchange.listing import Listing
from exchange.mechanism import Mechanism, Opening
from exchange.order import Order, arrival, queue_place
from exchange.protection import Protection
from exchange.refusal import Refusal
from exchange.strategy.coa import Coa
from exchange.strategy.leg_trades import LegTrades
from exchange.strategy.legging import Legging
from exchange.strategy.legs import LegBooks


class ComplexPriority(ExposingPriority):
    """A price at which the legs cannot be priced is passed over."""

    def __init__(
        self, listing: Listing, scheme: Scheme, makers: Makers, exposure: bool, trades: LegTrades
    ) -> None:
        super().__init__(listing, scheme, makers, exposure)
        self._trades = trades

    def allocate(self, level: Level, qty: int, incoming: Order) -> list[Share]:
        return super().allocate(level, qty, incoming) if self._trades.find_prices(level.price) else []


class ComplexProtection(Protection):
    """While a leg is stopped, orders wait for it whatever their prices."""

    def __init__(self, books: LegBooks) -> None:
        self._books = books

    def locks_home(self, listing: Listing, order: Order) -> bool:
        return self._books.all_trading() and would_lock(listing, order)


class ComplexOpening(Opening):
    """A strategy opens after the last of its legs, or its market orders would find nothing to trade with."""

    def __init__(self, listing: Listing, books: LegBooks) -> None:
        super().__init__(listing)
        self.awake = True
        self._books = books

    def begin(self, reason: str) -> None:
        if self._books.all_trading():
            self.listing.day.open(reason)
        else:
            self.listing.day.set_state("opening", reason)

    def step_while_stopped(self) -> bool:
        is_due = self.listing.state == "opening" and self._books.all_trading()
        if is_due:
            self.listing.day.open(self.listing.day.reason)
        return is_due


class ComplexBook(Mechanism):
    """It trades the resting orders as soon as the legs allow."""

    def __init__(
        self, listing: Listing, priority: Priority, legging: Legging, trades: LegTrades, coa: Coa
    ) -> None:
        super().__init__("complex-book", listing)
        self.coa = coa
        self._priority = priority
        self._legging = legging
        self._trades = trades
        for leg in trades.books.legs:
            _strategies_on(leg.listing).books.append(self)

    def refusal(self, order: Order) -> Refusal | None:
        return logout_refusal(self.listing.ledger, order.member)

    def ready(self) -> Order | None:
        """The resting order that can trade now."""
        return (self._marketable() or self._crossing()) if self.listing.trading else None

    def step(self) -> bool:
        order = self._marketable()
        if order is not None:
            # An auction that ends in a leg changes the legs' market, so the next step looks again.
            if not self._legging.end_auctions(order):
                self._leg_in(order)
            return True
        order = self._crossing()
        if order is not None:
            self.listing.lift(order, "repriced")
            self.coa.arrive_unauctioned(order)
        return order is not None

    def _leg_in(self, first: Order) -> None:
        """The orders at its price share the units at the legs' best."""
        assert first.level is not None
        units = self._trades.books.market(first.buy)[1]
        for share in self._priority.divide(first.level.orders(), units):
            self.listing.book.take(share.order, share.qty)
            self._legging.leg_in(share.order, share.qty)

    def _firsts(self) -> list[Order]:
        """The first order at the best price, on each side that has one."""
        levels = [self.listing.book.bids.best(), self.listing.book.asks.best()]
        return [level.first for level in levels if level is not None and level.first is not None]

    def _marketable(self) -> Order | None:
        """The order that can leg in, and of two the older."""
        return min(filter(self._legging.is_marketable, self._firsts()), key=arrival, default=None)

    def _crossing(self) -> Order | None:
        """The later of two best orders that crossed while a leg was stopped, once they can trade."""
        firsts = self._firsts()
        if len(firsts) < 2 or firsts[0].price < firsts[1].price:
            return None
        earlier, later = sorted(firsts, key=queue_place)
        return later if self._trades.find_prices(earlier.price) else None


class Strategies(Mechanism):
    """The strategies that have this listing as a leg."""

    def __init__(self, listing: Listing) -> None:
        super().__init__("strategies", listing)
        self.books: list[ComplexBook] = []

    def before_stop(self, state: str) -> None:
        for book in self.books:
            book.coa.before_stop(state)

    def on_open(self) -> None:
        # By name, because a restart changes the order in which the strategies were listed.
        waiting = [book.listing for book in self.books if book.listing.state == "opening"]
        for strategy in sorted(waiting, key=lambda strategy: strategy.symbol):
            self.listing.ledger.stir(strategy)

    def step(self) -> bool:
        ready = [order for order in [book.ready() for book in self.books] if order is not None]
        for order in sorted(ready, key=arrival):
            self.listing.ledger.stir(self.listing.venue.listings[order.symbol])
        return False


def _strategies_on(listing: Listing) -> Strategies:
    found = listing.find("strategies")
    if isinstance(found, Strategies):
        return found
    strategies = Strategies(listing)
    listing.rules.mechanisms.append(strategies)
    listing.find_awake()
    return strategies
