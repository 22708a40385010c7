"""CBOE's opening: one price, which trades the most that can trade, with better prices first."""

from intermarket.audit.checks.base import CboeCheck
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.listing import Listing
from intermarket.audit.market.orders import Order
from intermarket.audit.units import as_good, dollars

# An order with any other option may sit out, or work at a price that no event tells.
_PLAIN = frozenset({"customer", "gtc", "until", "quote", "no-route", "regen", "display", "opening", "stp"})


class Opening:
    def __init__(self, listing: Listing, present: list[Order]) -> None:
        self.listing = listing
        self.sizes = {order: order.leaves - order.away for order in present}
        self.limits = {order: order.limit for order in present}
        self.traded: dict[Order, int] = {}
        self.trades: list[Trade] = []

    def willing(self, buy: bool, price: int) -> list[Order]:
        return [each for each, limit in self.limits.items() if each.buy == buy and as_good(buy, price, limit)]

    def most(self) -> tuple[int, int]:
        """The most shares that the orders could trade at any of their limits, and that price."""
        prices = sorted({limit for limit in self.limits.values() if limit is not None})
        at = {buy: dict.fromkeys([None, *prices], 0) for buy in (True, False)}
        for order, limit in self.limits.items():
            at[order.buy][limit] += self.sizes[order]
        demand, supply, best = sum(at[True].values()), at[False][None], (0, 0)
        for price in prices:
            supply += at[False][price]
            best = max(best, (min(demand, supply), price))
            demand -= at[True][price]
        return best


class SinglePriceOpening(CboeCheck):
    def begin(self) -> None:
        self._openings: dict[Listing, Opening] = {}
        self._closed_to: dict[Listing, int] = {}  # the rank from which orders miss the opening trade
        self._printed: dict[Listing, int] = {}  # the primary market's first print

    def on_state(self, event: Event) -> None:
        listing, state = event.listing, event.values["state"]
        if listing.rulebook not in ("stoc", "hybrid"):
            return
        self._judge(listing)
        if state == "trading":
            late = self._closed_to.pop(listing, None)
            present = [order for order in listing.orders if _takes_part(order, late)]
            self._openings[listing] = Opening(listing, present)
            return
        self._printed.pop(listing, None)
        self._closed_to.pop(listing, None)
        if state == "opening" and listing.declared.duration("opening-period", "0s"):
            self._closed_to[listing] = next(self.market.ranks)

    def on_away_trade(self, event: Event) -> None:
        listing = event.listing
        if listing.state == "opening" and event.values["venue"] == listing.keys.get("primary"):
            self._printed.setdefault(listing, event.values["price"])

    def on_trade(self, trade: Trade) -> None:
        opening = self._openings.get(trade.listing)
        if opening is None or not trade.is_opening:
            return
        price = opening.trades[0].price if opening.trades else self._printed.get(trade.listing, trade.price)
        if trade.price != price:
            self.report_trade("opening", trade, f"is not at the opening price, {dollars(price)}")
        opening.trades.append(trade)
        for order in trade.sides:
            opening.traded[order] = opening.traded.get(order, 0) + trade.qty

    def settle(self) -> None:
        while self._openings:
            self._judge(next(iter(self._openings)))

    def _judge(self, listing: Listing) -> None:
        opening = self._openings.pop(listing, None)
        if opening is None:
            return
        most, at = opening.most()
        traded = sum(trade.qty for trade in opening.trades)
        is_primary = listing.keys.get("primary") in (None, "", listing.venue)
        if is_primary and traded < most and not listing.short_sales_restricted:
            self.report(
                "opening", listing, f"the opening traded {traded} shares, and {most} could at {dollars(at)}"
            )
        for buy in (True, False) if opening.trades else ():
            self._check_turns(opening, buy)

    def _check_turns(self, opening: Opening, buy: bool) -> None:
        def keenness(order: Order) -> float:
            limit = opening.limits[order]
            return float("inf") if limit is None else limit if buy else -limit

        willing = opening.willing(buy, opening.trades[0].price)
        left = [order for order in willing if opening.traded.get(order, 0) < opening.sizes[order]]
        served = [order for order in willing if order in opening.traded]
        if left and served:
            better, worse = max(left, key=keenness), min(served, key=keenness)
            if keenness(better) > keenness(worse):
                text = f"in the opening {worse.id} traded, and the better-priced {better.id} was not filled"
                self.report("priority", opening.listing, text, worse.id, better.id)


def _takes_part(order: Order, late: int | None) -> bool:
    is_there = order.leaves > order.away and (order.resting or order.limit is None) and not order.waits_for
    return bool(is_there) and _PLAIN.issuperset(order.options) and (late is None or order.arrived < late)
