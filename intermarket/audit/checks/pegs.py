"""A resting peg stands where the NBBO, without home's own pegs, puts it."""

from collections import defaultdict

from intermarket.audit.checks.base import Check
from intermarket.audit.market.events import Event
from intermarket.audit.market.listing import Listing
from intermarket.audit.market.orders import Order
from intermarket.audit.units import as_good, dollars


class Pegs(Check):
    def begin(self) -> None:
        self._pegs: dict[Listing, dict[Order, None]] = defaultdict(dict)
        self._unchecked: list[Order] = []
        self._checked_at: dict[Listing, tuple[int | None, int | None]] = {}

    def on_rested(self, event: Event) -> None:
        if "peg" in event.order.options:
            self._pegs[event.listing][event.order] = None
            self._unchecked.append(event.order)

    def settle(self) -> None:
        if not self._pegs:
            return
        for listing in self.market.changed_listings:
            if listing in self._pegs:
                self._check_listing(listing)
        self._unchecked.clear()

    def _check_listing(self, listing: Listing) -> None:
        pegs = self._pegs[listing]
        nbbo = _reference(listing, True), _reference(listing, False)
        moved = self._checked_at.get(listing) != nbbo
        self._checked_at[listing] = nbbo
        for order in list(pegs) if moved else [each for each in self._unchecked if each in pegs]:
            if not order.resting or "peg" not in order.options:
                pegs.pop(order, None)
            elif listing.book_is_known and listing.trading:
                self._check(order, *nbbo)
        if not pegs:
            del self._pegs[listing]

    def _check(self, order: Order, bid: int | None, ask: int | None) -> None:
        listing, kind = order.listing, order.options["peg"]
        if kind == "mid":
            reference = None if bid is None or ask is None else (bid + ask) // 2
        else:
            reference = bid if order.buy == (kind == "primary") else ask
        # At its limit it may have stopped tracking for good, and other rules may hold it back.
        held_back = "short" in order.options or listing.keys.get("luld")
        if reference is None or order.price == order.limit or held_back:
            return
        wanted = reference + order.options.get("offset", 0)
        tick = listing.stock_tick(wanted)
        due = wanted - wanted % tick if order.buy else wanted + -wanted % tick
        if not as_good(order.buy, due, order.limit):
            due = order.limit or due
        if due > 0 and order.price != due:
            text = f"{order.id} rests at {dollars(order.price)}, and its peg puts it at {dollars(due)}"
            self.report("peg", listing, text, order.id)


def _reference(listing: Listing, bid: bool) -> int | None:
    """None also where it depends on whether a peg at its limit still tracks, which no event tells."""
    away = listing.away(bid)
    for level in listing.book[bid].levels():
        if away is not None and as_good(bid, level.price, away):
            break
        plain = level.shown - level.pegged
        if plain + level.pegged_at_limit >= listing.lot:
            return level.price if plain >= listing.lot else None
    return away
