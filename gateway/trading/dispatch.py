"""Hands each of the market's events, once and in order, to those who must tell members of it."""

from collections.abc import Callable

from exchange.events import Corrected, Event, Fill, Notice, OrderEvent, Trade
from exchange.ledger import Ledger
from gateway.trading.accounts import Ticket
from gateway.trading.cboe.desk import CboeDesk
from gateway.trading.marketdata.tape import Tape
from gateway.trading.reporter import Reporter
from gateway.trading.review import Reviews
from gateway.trading.scripted import ScriptedOrders


class Dispatcher:
    def __init__(
        self,
        ledger: Ledger,
        reporter: Reporter,
        scripted: ScriptedOrders,
        cboe: CboeDesk,
        reviews: Reviews,
        tape: Tape,
        watchers: dict[str, Callable[[Notice], None]],
    ) -> None:
        """`watchers` are by the name of the notice."""
        self.seen = 0  # how many of the ledger's events have been handed on
        self._ledger = ledger
        self._reporter = reporter
        self._scripted = scripted
        self._cboe = cboe
        self._reviews = reviews
        self._tape = tape
        self._watchers = watchers

    def run(self) -> None:
        events = self._ledger.events
        while self.seen < len(events):
            event = events[self.seen]
            self.seen += 1
            if isinstance(event, OrderEvent):
                ticket = event.order.ticket
                if isinstance(ticket, Ticket) and not ticket.instructions.special:
                    self._reporter.on_event(event, ticket)
                else:
                    self._on_other_order(event)
            elif isinstance(event, Trade):
                self._tape.on_trade(event)
            elif isinstance(event, Notice):
                watcher = self._watchers.get(event.name)
                if watcher is not None:
                    watcher(event)
            elif isinstance(event, Corrected):
                self._reviews.on_corrected(event)
                self._tape.on_corrected(event)

    def take_events(self) -> list[Event]:
        self.seen = 0
        return self._ledger.take_events()

    def _on_other_order(self, event: OrderEvent) -> None:
        order = event.order
        if order.ticket is not None or order.quiet or order.terms.quote:
            self._cboe.on_event(event)  # which may give a side of a quote its ticket
        if order.ticket is not None:
            return
        if not order.quiet:
            self._scripted.on_event(event)
        elif order.terms.part and isinstance(event, Fill):
            self._scripted.on_leg(event)
