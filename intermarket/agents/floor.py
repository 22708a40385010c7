"""Where a stage's agents meet the market: one queue of the messages in flight, and the feeds.

An agent never touches the market. Its `Port` queues each order here for as long as its delay, and each report
for as long again. What is public is kept once for all agents, with its recent past, and each port reads it as
it stood one delay ago. None of this is stored: after a restart the agents start afresh.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from functools import partial
from heapq import heappop, heappush
from typing import TYPE_CHECKING, Any

from exchange.events import Row
from exchange.listing import Listing
from exchange.units import DOLLAR, MINUTE, NO_ASK, NO_BID
from exchange.venue import Venue
from intermarket.agents.agent import Sale
from intermarket.agents.dollars import dollars
from intermarket.agents.fundamental import Fundamental, FundamentalSpec
from intermarket.agents.history import History
from intermarket.agents.tape import MAX_DELAY, Tape, direct_top, national_top
from intermarket.scenario.stage import Player, Stage
from intermarket.settings.keys import Keys
from router.agenda import NEVER

if TYPE_CHECKING:
    from intermarket.agents.port import Port

NATIONAL = "(nbbo)"
DEFAULT_PRICE = 100 * DOLLAR
_REPORTS = frozenset({"fill", "cancelled", "rejected", "replaced"})


class Floor(Player):
    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self.market = stage.market
        self.seed = 0  # an experiment's, which is added to every declared one
        self.running: dict[str, tuple[Keys, list[Port]]] = {}  # by the agent's name
        self.fundamentals: dict[str, Fundamental] = {}
        self.senders: dict[str, Callable[[Row], None]] = {}  # by the ID of an open order
        self._queue: list[tuple[int, int, Callable[..., None], tuple[Any, ...]]] = []
        self._count = 0
        self._tapes: dict[tuple[str, str], Tape] = {}
        self._states: dict[str, History[str]] = {}
        self._finished: deque[tuple[int, Venue, str]] = deque()
        stage.players.append(self)
        stage.listeners.append(self._see)

    def after(self, delay: int, action: Callable[..., None], *args: Any) -> None:
        """Counted from now, so that time in which the market did not run is never made up for."""
        self._count += 1
        heappush(self._queue, (self.market.agenda.now + delay, self._count, action, args))
        self.due = self._queue[0][0]

    def play(self) -> None:
        queue = self._queue
        _, _, action, args = heappop(queue)
        self.due = queue[0][0] if queue else NEVER
        action(*args)

    def look(self) -> None:
        now = self.market.agenda.now
        for tape in self._tapes.values():
            if tape.listing.changed:
                tape.look(now)

    def tape(self, venue: str, symbol: str) -> Tape:
        tape = self._tapes.get((venue, symbol))
        if tape is None:
            feed = self.market.feed
            if venue == NATIONAL:
                ticker = feed.tickers[symbol]
                tape = Tape("", ticker.home, partial(national_top, ticker, feed.bypassed))
            else:
                listing = self._listing(venue, symbol)
                tape = Tape(venue, listing, partial(direct_top, listing))
            self._tapes[venue, symbol] = tape
        return tape

    def states(self, symbol: str) -> History[str]:
        """At the home venue."""
        if symbol not in self._states:
            self._states[symbol] = History(self.market.home.listings[symbol].state, MAX_DELAY)
        return self._states[symbol]

    def fundamental(self, symbol: str) -> Fundamental:
        if symbol not in self.fundamentals:
            self.set_fundamental(symbol, FundamentalSpec())
        return self.fundamentals[symbol]

    def set_fundamental(self, symbol: str, spec: FundamentalSpec) -> None:
        if symbol not in self.fundamentals or self.fundamentals[symbol].spec != spec:
            price, market = spec.price or self._going_price(symbol), self.market
            self.fundamentals[symbol] = Fundamental(
                symbol, spec, price, market.agenda.now, market.ledger.records, self.seed
            )

    def finish(self, venue: Venue, id: str) -> None:
        """Nobody can ask about an agent's finished order, so its venue need not keep it all day."""
        self.senders.pop(id, None)
        now, finished = self.market.agenda.now, self._finished
        finished.append((now, venue, id))
        while finished[0][0] < now - MINUTE:
            _, old_venue, old_id = finished.popleft()
            old_venue.orders.pop(old_id, None)

    def _listing(self, venue: str, symbol: str) -> Listing:
        if venue == self.market.home.name:
            return self.market.home.listings[symbol]
        return self.market.link(venue).away.view(symbol).listing

    def _going_price(self, symbol: str) -> int:
        listing = self.market.home.listings[symbol]
        bid, ask = listing.national_bid(), listing.national_ask()
        if bid != NO_BID and ask != NO_ASK:
            return (bid + ask) // 2
        return next(price for price in (listing.last_sale, listing.spec.close, DEFAULT_PRICE) if price > 0)

    def _see(self, rows: list[Row]) -> None:
        for row in rows:
            name = row[0]
            if name in _REPORTS:
                if (report := self.senders.get(row[3])) is not None:
                    report(row)
            elif name == "trade":
                self._on_sale(venue=row[2], symbol=row[4], qty=row[7], price=row[8])
            elif name == "print":
                self._on_sale(venue=row[2], symbol=row[3], qty=row[4], price=row[5])
            elif name == "state" and row[2] == self.market.home.name and row[3] in self._states:
                self._states[row[3]].add(row[1], row[4])

    def _on_sale(self, venue: str, symbol: str, qty: int, price: int) -> None:
        tape = self._tapes.get((venue, symbol))
        if tape is not None:
            for hear in tape.sale_hearers.values():
                hear(Sale(venue, qty, dollars(price)))


def floor_of(stage: Stage) -> Floor:
    return next((player for player in stage.players if isinstance(player, Floor)), None) or Floor(stage)
