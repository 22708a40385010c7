"""A venue's door. Scripts, FIX and routed orders all come through these commands."""

from collections.abc import Callable
from typing import Any

from exchange import checks
from exchange.arrival import arrive, work
from exchange.clock import Args
from exchange.events import Accepted, CancelPending, CancelRejected, Rejected, Replaced, Trade
from exchange.ledger import Ledger
from exchange.listing import Listing
from exchange.order import Order, entry_number
from exchange.refusal import Refusal, duplicate_id
from exchange.review import Review
from exchange.spec import MemberSpec, SymbolSpec
from exchange.terms import Terms

Alias = tuple[str, bool]  # a listing's symbol, and whether the other name is for its reverse


class Venue:
    def __init__(self, name: str, ledger: Ledger, routes: bool, lister: Callable[[Order], None]) -> None:
        """`lister` is asked to list the symbol of an order that has no listing."""
        self.name = name
        self.ledger = ledger
        self.routes = routes
        self.listings: dict[str, Listing] = {}
        self.orders = _order_table()
        self.trades: list[Trade] = []  # today's, of members
        self.without_routing: set[str] = set()
        self.members: dict[str, MemberSpec] = {}  # those that have been declared
        self.aliases: dict[str, Alias] = {}  # OSI symbols, and the legs and other names of strategies
        self.enlist: Callable[[SymbolSpec], Listing] | None = None  # lists a strategy that an order asks for
        self.last_trade = 0
        self.lister = lister
        self.review = Review(self)
        self._open: dict[str, list[Order]] = {}
        self._open_as_of = (-1, -1)
        ledger.clock.handlers["venue " + name] = self._on_timer

    def next_trade_id(self) -> str:
        self.last_trade += 1
        return f"T{self.last_trade}"

    def open_orders(self, symbol: str) -> list[Order]:
        """For the turns of the day. Symbols that turn together share one pass over the orders."""
        as_of = (self.ledger.clock.now, self.ledger.last_number)
        if self._open_as_of != as_of:
            self._open_as_of = as_of
            self._open = {}
            for order in self.orders.values():
                if order.leaves:
                    self._open.setdefault(order.symbol, []).append(order)
        return sorted([order for order in self._open.get(symbol, []) if order.leaves], key=entry_number)

    def forget_day(self) -> None:
        """Give back the memory of finished orders and of the day's trades."""
        orders, self.orders = self.orders, _order_table()
        for id, order in orders.items():
            if order.leaves:
                self.orders[id] = order
        self.trades = []
        self.review.forget_day()
        self._open = {}
        self._open_as_of = (-1, -1)

    def submit(self, order: Order) -> None:
        if order.id in self.orders:
            self.reject(order, duplicate_id(order))
            return
        listing = self.listings.get(order.symbol)
        if listing is None:
            self.lister(order)
            listing = self.listings.get(order.symbol)
        if listing is None:
            self.reject(order, Refusal("unknown-symbol", f"{order.symbol} is not listed"))
            return
        listing.outside.look()
        refusal = checks.refusal(listing, order)
        if refusal is not None:
            self.reject(order, refusal)
            return
        ledger = self.ledger
        order.number = ledger.next_number()
        if not order.quiet:
            self.orders[order.id] = order
            ledger.events.append(Accepted(ledger.clock.now, self.name, order))
        arrive(listing, order)
        ledger.settle()

    def reject(self, order: Order, refusal: Refusal) -> None:
        """Refuse a new order. Its ID is used up, unless it is an earlier order's."""
        ledger = self.ledger
        order.number = ledger.next_number()
        order.rejected = True
        order.ending = refusal.reason
        order.leaves = 0
        if order.quiet:
            return
        if self.orders.setdefault(order.id, order) is order:
            ledger.touch(order)
        ledger.events.append(Rejected(ledger.clock.now, self.name, order, refusal))

    def cancel(self, order: Order, reason: str = "requested") -> None:
        """Any `reason` but the member's own request overrides a lock on the order."""
        refusal = self.veto(order, False, reason == "requested")
        if refusal is not None:
            self.refuse_change(order, refusal)
            return
        listing = self.listings[order.symbol]
        listing.outside.look()
        listing.withdraw(order, reason)
        if order.leaves:
            self.ledger.events.append(CancelPending(self.ledger.clock.now, self.name, order))
        self.ledger.settle()

    def replace(self, order: Order, qty: int, limit: int, terms: Terms) -> None:
        """`qty` is the new total, fills included."""
        refusal = self.veto(order, True, True)
        if refusal is None and qty != order.qty and 0 <= qty <= order.filled:
            self.cancel(order)
            return
        if refusal is None:
            refusal = self._replacement_refusal(order, qty, limit, terms)
        if refusal is not None:
            self.refuse_change(order, refusal)
            return
        listing = self.listings[order.symbol]
        holder = order.holder
        assert holder is not None
        # A bust lowers `filled` but gives no shares back, so an unchanged total leaves `leaves` alone.
        leaves = order.leaves if qty == order.qty else qty - order.filled
        same_terms = terms.options == order.terms.options
        keeps_place = leaves < order.leaves and limit == order.limit and same_terms
        if keeps_place:
            holder.shrink(order, order.leaves - leaves)
        else:
            holder.release(order)
            old = order.terms
            order.converted = order.converted and terms.stop == old.stop and terms.peg == old.peg
            order.price = order.limit = limit
            order.terms = terms
        order.qty = qty
        order.leaves = leaves
        self.ledger.events.append(Replaced(self.ledger.clock.now, self.name, order))
        self.ledger.touch(order)
        self.ledger.stir(listing)
        if not keeps_place:
            arrive(listing, order)
        self.ledger.settle()

    def refuse_change(self, order: Order, refusal: Refusal) -> None:
        self.ledger.events.append(CancelRejected(self.ledger.clock.now, self.name, order, refusal))

    def fill_routed(self, order: Order, qty: int, price: int, market: str) -> None:
        """Shares that were away have traded there."""
        order.away -= qty
        self.listings[order.symbol].fill(order, qty, price, None, market)
        if order.ending == "requested" and not order.leaves and not order.cancelled:
            self.refuse_change(order, Refusal("too-late", f"the order was filled at {market} first"))

    def take_back(self, order: Order, qty: int) -> None:
        """Shares that were away have come back, and walk again unless the order is being cancelled."""
        listing = self.listings[order.symbol]
        order.away -= qty
        order.returns += 1
        if order.ending:
            listing.cancel_shares(order, qty, order.ending)
        elif order.holder is None:
            arrive(listing, order)
        else:
            work(listing, order, qty)

    def set_timer(self, due: int, symbol: str, mechanism: str, order: Order | None) -> None:
        args = (symbol, mechanism, "", 0) if order is None else (symbol, mechanism, order.id, order.number)
        self.ledger.clock.schedule(due, "venue " + self.name, args)

    def _on_timer(self, args: Args) -> None:
        symbol, name, id, number = args
        order = self.orders.get(id)
        if number and (order is None or order.number != number or not order.leaves):
            return
        listing = self.listings[symbol]
        listing.outside.look()
        self.ledger.stir(listing)
        for mechanism in listing.rules.mechanisms:
            if mechanism.name == name:
                mechanism.on_timer(order)

    def veto(self, order: Order, replacing: bool, locks: bool) -> Refusal | None:
        """Why the order cannot be cancelled or replaced now. Without `locks`, its holder has no say."""
        if not order.leaves:
            return Refusal("too-late", f"the order is already {order.status()}")
        if order.ending:
            return Refusal("pending", f"the order is being cancelled, and {order.away} shares are still away")
        if replacing and order.away:
            return Refusal("pending", f"{order.away} shares are away: replace the order once they are back")
        return None if order.holder is None or not locks else order.holder.veto(order, replacing)

    def _replacement_refusal(self, order: Order, qty: int, limit: int, terms: Terms) -> Refusal | None:
        listing = self.listings[order.symbol]
        listing.outside.look()
        proposal = Order(order.id, order.member, order.symbol, order.buy, qty, limit, terms)
        proposal.number = order.number
        proposal.memo = order.memo
        proposal.converted = order.converted and terms.peg == order.terms.peg
        return checks.refusal(listing, proposal)


def _order_table() -> dict[str, Order]:
    """A dict that has held a key other than a string stores hashes, so a search visits no other ID."""
    table: dict[Any, Any] = {None: None}
    del table[None]
    return table
