"""A better price away: the order is shown, and then goes to the DPM (CBOE Rules 52.6, 52.7, 52.10).

A flashed order waits outside the book, so it is in no published quote. An incoming order meets it between
the book's prices.

Every stage walks the book anew, because the market may have moved. `claim` sets `action` for the shares that
arrive, and `Flashing.meet` carries it out if the walk comes to a better price away: `flash` for a new order,
the DPM's `route`, `step-up` or `manual` once the flash has ended, and `route` for shares that come back.
"""

from exchange.allocation import Share
from exchange.arrival import arrive
from exchange.cboe.makers import Makers
from exchange.cboe.prices import reaches
from exchange.listing import Listing
from exchange.mechanism import Improver, Queue
from exchange.order import Order, arrival
from exchange.protection import Routing
from exchange.stoc.spec import StocSpec
from exchange.units import NO_ASK, NO_BID, NO_PRICE, within


class Flashes(Improver):
    def __init__(self, listing: Listing, spec: StocSpec, makers: Makers) -> None:
        super().__init__("flash", listing)
        self.spec = spec
        self.makers = makers
        self._buys: dict[int, Order] = {}
        self._sells: dict[int, Order] = {}
        self.with_dpm = Queue("dpm", listing)  # the orders that wait for the DPM's decision
        self.with_dpm.awake = False
        self.action = ""  # what becomes of the shares that are walking, if they meet a better price away
        self._decided: Order | None = None
        self._decision = ""

    def flashed(self) -> list[Order]:
        return sorted([*self._buys.values(), *self._sells.values()], key=arrival)

    def restore(self, order: Order) -> None:
        self._side(order.buy)[order.number] = order

    def forget(self, order: Order) -> None:
        del self._side(order.buy)[order.number]

    def claim(self, order: Order, qty: int) -> bool:
        returned = order.returns != order.recall("returns", 0)
        if returned:
            order.remember("returns", order.returns)
            if order.holder is self or order.holder is self.with_dpm:
                order.held += qty
                return True
        self.action = self._action_for(order, returned)
        return False

    def take_balance(self, order: Order, balance: int) -> bool:
        """An ITS commitment is flashed though no away price is better, and never rests."""
        if "its" not in order.terms.options:
            return False
        if order.limit == NO_PRICE or not self.spec.flash:
            self.listing.cancel_shares(order, balance, "expired")
        else:
            self.show(order, balance)
        return True

    def show(self, order: Order, qty: int) -> None:
        listing = self.listing
        price = self.shown_price(order)
        ends = listing.ledger.clock.now + self.spec.flash
        self.hold(order, qty)
        order.remember("flash", ends)
        listing.announce("flash", (order.id, order.symbol, qty, price, order.side()))
        self.wake(ends, order)

    def shown_price(self, order: Order) -> int:
        return self._away(order) if order.price == NO_PRICE else order.price

    def refer(self, order: Order, qty: int) -> None:
        self.with_dpm.hold(order, qty)
        self.listing.announce("referred", (order.id, order.symbol, self.makers.dpm, qty))

    def decide(self, order: Order, action: str) -> None:
        """Unless the DPM takes it all, the order arrives again, and `action` meets a better price away."""
        self.listing.lift(order, "flash")
        if action == "step-up" and self._may_take_all(order):
            self.step_up(order, order.at_home())
            return
        self._decided, self._decision = order, action
        arrive(self.listing, order)
        self._decided = None

    def step_up(self, order: Order, qty: int) -> None:
        exception = "crossed" if self.listing.rules.protection.is_crossed(self.listing) else ""
        self.makers.deal(order, self.makers.dpm, qty, self._away(order), exception)

    def step(self) -> bool:
        """What a DPM held when it was logged out is routed."""
        if not self.with_dpm.orders or self.makers.dealer():
            return False
        self.decide(next(iter(self.with_dpm.orders.values())), "route")
        return True

    def on_timer(self, order: Order | None) -> None:
        listing = self.listing
        # A replaced order may be in a later flash than the one that set this timer.
        if order is None or order.holder is not self or order.recall("flash", 0) > listing.ledger.clock.now:
            return
        listing.announce("flash-ended", (order.id, order.symbol))
        if "its" in order.terms.options:
            listing.withdraw(order, "expired")
        else:
            self.decide(order, self.spec.dpm_action)

    def before_stop(self, state: str) -> None:
        for order in self.flashed():
            self.listing.announce("flash-ended", (order.id, order.symbol))

    def step_while_stopped(self) -> bool:
        """A commitment has had its time. The others wait for the opening like any order."""
        for order in sorted([*self.with_dpm.orders.values(), *self.flashed()], key=arrival):
            if "its" in order.terms.options:
                self.listing.withdraw(order, "expired")
            else:
                self.listing.lift(order, "flash")
                arrive(self.listing, order)
        return False

    def price_for(self, order: Order) -> int:
        return self.after(order, NO_PRICE)

    def after(self, order: Order, price: int) -> int:
        best = NO_PRICE
        away = self.listing.rules.protection.bound(self.listing, not order.buy)
        for flashed in self._side(not order.buy).values():
            at = self._price(flashed)
            if at == NO_PRICE or (price != NO_PRICE and within(order.buy, at, price)):
                continue
            if best == NO_PRICE or within(order.buy, at, best):
                best = at
            if best == away:
                break  # none can do better
        return best

    def shares(self, order: Order, price: int, qty: int) -> list[Share]:
        shares: list[Share] = []
        for flashed in self._side(not order.buy).values():
            if not qty:
                break
            if self._price(flashed) == price:
                barred = bool(order.terms.stp) and flashed.member == order.member
                shares.append(Share(flashed, 0 if barred else min(flashed.held, qty)))
                qty -= shares[-1].qty
        return shares

    def _side(self, buy: bool) -> dict[int, Order]:
        return self._buys if buy else self._sells

    def _action_for(self, order: Order, returned: bool) -> str:
        spec = self.spec
        if order is self._decided:
            return self._decision
        if returned:
            return "route"
        if "moc" in order.terms.options:
            return "step-up" if spec.dpm_action == "step-up" else "route"
        return "flash" if spec.flash else spec.dpm_action

    def _may_take_all(self, order: Order) -> bool:
        """Whether a step-up would pass over neither a better price at home nor a customer."""
        price = self._price(order)
        level = self.listing.book.side(not order.buy).best()
        if price == NO_PRICE or not self.makers.dealer():
            return False
        if level is None or not within(order.buy, level.price, price):
            return True
        return level.price == price and not any(each.terms.customer for each in level.orders())

    def _away(self, order: Order) -> int:
        return self.listing.rules.protection.bound(self.listing, order.buy)

    def _reaches_away(self, order: Order) -> bool:
        away = self._away(order)
        return away not in (NO_ASK, NO_BID) and reaches(order, away)

    def _price(self, flashed: Order) -> int:
        """The price at which a flashed order can trade now, or NO_PRICE."""
        listing = self.listing
        if self._reaches_away(flashed):
            price = self._away(flashed)
        elif "its" in flashed.terms.options:
            price = flashed.price
        else:
            return NO_PRICE
        home = listing.book.side(not flashed.buy).protected.price()
        through = listing.rules.protection.is_through(listing, not flashed.buy, price)
        allowed = within(flashed.buy, price, home) and not through and listing.permits(flashed, price)
        return price if allowed else NO_PRICE


class Flashing(Routing):
    """The router's protection, with the flash and the DPM before it."""

    def __init__(self, flashes: Flashes) -> None:
        self.flashes = flashes

    def meet(self, listing: Listing, order: Order, balance: int, home_is_empty: bool) -> int:
        if not order.terms.routable:
            return 0
        flashes = self.flashes
        action = flashes.action
        if action == "flash":
            flashes.show(order, balance)
        elif action == "route" or not flashes.makers.dealer():
            return super().meet(listing, order, balance, home_is_empty)
        elif action == "manual":
            flashes.refer(order, balance)
        else:
            flashes.step_up(order, balance)
        return balance
