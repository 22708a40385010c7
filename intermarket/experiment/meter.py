"""Measures one symbol as a run goes. Quotes are the venues' own, which the consolidated feed may lag."""

from collections import Counter
from typing import NamedTuple

from exchange.events import Row
from exchange.listing import Listing
from exchange.units import CENT, NO_ASK, NO_BID, SECOND, within
from intermarket.agents.tape import direct_top
from intermarket.scenario.stage import Player, Stage


class Arrival(NamedTuple):
    """An order, and the market that it found."""

    time: int
    buy: bool
    marketable: bool
    bid: int
    ask: int


class Meter(Player):
    """Never due: it is a player so that it can look at the market after each action."""

    def __init__(self, stage: Stage, symbol: str, members: tuple[str, ...], start: int) -> None:
        self._market = stage.market
        self._symbol = symbol
        self._members = members
        self._start = self._since = start
        self._bid, self._ask, self._depth, self._feed_is_locked = NO_BID, NO_ASK, 0, False
        self._orders: dict[str, Arrival] = {}
        self._sums: Counter[str] = Counter()
        stage.players.append(self)
        stage.listeners.append(self._see)

    def look(self) -> None:
        listings = self._listings()
        if not any(listing.changed for listing in listings):
            return
        self._pass_time()
        tops = [direct_top(listing) for listing in listings]
        self._bid, self._ask = max(bid for bid, _, _, _ in tops), min(ask for _, _, ask, _ in tops)
        self._depth = sum(
            bid_qty * (bid == self._bid) + ask_qty * (ask == self._ask) for bid, bid_qty, ask, ask_qty in tops
        )
        self._feed_is_locked = listings[0].national_bid() >= listings[0].national_ask()

    def results(self) -> dict[str, float | None]:
        self._pass_time()
        sums = self._sums

        def ratio(part: str, whole: str, scale: float) -> float | None:
            return sums[part] / sums[whole] * scale if sums[whole] else None

        return {
            "quoted_spread": ratio("spread", "quoted time", 1 / CENT),
            "effective_spread": ratio("effective", "taken", 1 / CENT),
            "price_improvement": ratio("improvement", "taken", 1 / CENT),
            "fill_rate": ratio("filled", "ordered", 100),
            "passive_fill_rate": ratio("passive filled", "passive ordered", 100),
            "passive_wait": ratio("waited", "passive filled", 1 / SECOND),
            "share_routed": ratio("routed", "filled", 100),
            "trade_through_rate": ratio("through", "trades", 100),
            "trade_through_cost": ratio("cost", "volume", 100 / CENT),
            "locked_or_crossed": ratio("locked time", "time", 100),
            "feed_locked_or_crossed": ratio("feed locked time", "time", 100),
            "depth": ratio("depth", "quoted time", 1 / 2),
            "trades": sums["trades"],
        }

    def _listings(self) -> list[Listing]:
        """Home's first."""
        symbol = self._symbol
        return [venue.listings[symbol] for venue in self._market.venues.values() if symbol in venue.listings]

    def _pass_time(self) -> None:
        elapsed, sums = self._market.agenda.now - self._since, self._sums
        if elapsed <= 0:
            return
        self._since += elapsed
        sums["time"] += elapsed
        sums["feed locked time"] += elapsed * self._feed_is_locked
        if self._bid >= self._ask:
            sums["locked time"] += elapsed
        elif self._bid != NO_BID and self._ask != NO_ASK:
            sums["quoted time"] += elapsed
            sums["spread"] += elapsed * (self._ask - self._bid)
            sums["depth"] += elapsed * self._depth

    def _see(self, rows: list[Row]) -> None:
        home = self._market.home.name
        for row in rows:
            name, time, venue, *values = row
            if time < self._start:
                continue
            if name == "trade":
                _, symbol, _, _, qty, price, _, aggressor = values[:8]
                if symbol == self._symbol:
                    self._on_trade(venue, qty, price, aggressor)
            elif name == "accepted" and venue == home:
                id, member, symbol, side, qty, limit = values[:6]
                if symbol == self._symbol and (not self._members or member in self._members):
                    self._on_order(id, time, side == "buy", qty, limit)
            elif name == "fill" and venue == home:
                id, _, qty, price, executed_at = values[:5]
                if id in self._orders:
                    self._on_fill(self._orders[id], time, qty, price, executed_at != home)

    def _on_order(self, id: str, time: int, buy: bool, qty: int, limit: int | None) -> None:
        marketable = limit is None or within(buy, self._ask if buy else self._bid, limit)
        self._orders[id] = Arrival(time, buy, marketable, self._bid, self._ask)
        self._sums["ordered"] += qty
        self._sums["passive ordered"] += 0 if marketable else qty

    def _on_fill(self, order: Arrival, time: int, qty: int, price: int, routed: bool) -> None:
        sums, sign = self._sums, 1 if order.buy else -1
        sums["filled"] += qty
        sums["routed"] += qty * routed
        if not order.marketable:
            sums["passive filled"] += qty
            sums["waited"] += qty * (time - order.time)
        elif NO_BID < order.bid <= order.ask < NO_ASK:
            sums["taken"] += qty
            sums["effective"] += qty * sign * (2 * price - order.bid - order.ask)
            sums["improvement"] += qty * sign * ((order.ask if order.buy else order.bid) - price)

    def _on_trade(self, venue: str, qty: int, price: int, aggressor: str) -> None:
        sums = self._sums
        sums["trades"] += 1
        sums["volume"] += qty
        missed = [] if aggressor == "none" else self._better_quotes(venue, aggressor == "buy", price)
        sums["through"] += bool(missed)
        for saving, size in sorted(missed, reverse=True):
            sums["cost"] += saving * min(size, qty)
            qty -= min(size, qty)

    def _better_quotes(self, venue: str, buy: bool, price: int) -> list[tuple[int, int]]:
        """What each would have saved a share, and its shares that no routed order is on its way to take."""
        better = []
        for listing in self._listings():
            bid, bid_qty, ask, ask_qty = direct_top(listing)
            saving, size = (price - ask, ask_qty) if buy else (bid - price, bid_qty)
            if saving > 0 and listing.venue.name != venue:
                size -= self._on_the_way(listing.venue.name, buy, ask if buy else bid)
                if size > 0:
                    better.append((saving, size))
        return better

    def _on_the_way(self, venue: str, buy: bool, price: int) -> int:
        return sum(
            route.leaves
            for route in self._market.facility.routes.values()
            if (route.venue, route.order.symbol, route.order.buy) == (venue, self._symbol, buy)
            and within(buy, price, route.price)
        )
