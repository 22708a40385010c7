"""Executions that have no order of their own: the legs of a strategy, and a maker's deals outside its quote.

Each is reported through a stand-in: an order made for the report, with the totals that the member should see.
"""

from collections import Counter
from typing import Final

from exchange.events import Fill, Trade
from exchange.order import Order
from exchange.terms import PLAIN
from exchange.units import NO_PRICE
from exchange.venue import Venue
from gateway.trading.accounts import Ticket, ticket_of
from gateway.trading.cboe.presence import Presence
from gateway.trading.instructions import LEG_OF, LEGS, kept_text
from gateway.trading.instruments import instrument_of
from gateway.trading.legs import dump_legs
from gateway.trading.reporter import Reporter
from gateway.trading.reports import traded
from gateway.trading.values import side_text

_DEALS: Final = "fix-deals"  # the section of the records: the OrderID of a maker's side of each such trade
LEGGED: Final = "fix-legged"  # for each trade in a leg, what `legged_in` gives


class StandIns:
    def __init__(self, home: Venue, reporter: Reporter, presence: Presence) -> None:
        self._home = home
        self._records = home.ledger.records
        self._reporter = reporter
        self._presence = presence
        self._legs: dict[Ticket, list[Fill]] = {}  # fills that wait for the rest of their execution
        self._units: dict[Ticket, Fill] = {}

    def on_leg(self, fill: Fill, ticket: Ticket) -> None:
        self._legs.setdefault(ticket, []).append(fill)
        if ticket in self._units and len(self._legs[ticket]) == len(ticket.instructions.legs):
            self._report_legs(self._units.pop(ticket), ticket)

    def on_strategy_fill(self, fill: Fill, ticket: Ticket) -> None:
        """Call it after the order's own report. Legging has traded the legs by then, and a trade has not."""
        if fill.trade is None:
            for trade in [leg.trade for leg in self._legs.get(ticket, []) if leg.trade is not None]:
                self._records.put(LEGGED, trade.id, f"{fill.order.number}-{ticket.reports}")
            self._report_legs(fill, ticket)
        else:
            self._units[ticket] = fill

    def on_deal(self, fill: Fill) -> None:
        trade = fill.trade
        if trade is None or self._presence.latest(fill.order.member) is None:
            return
        self._records.put(_DEALS, trade.id, fill.order.number)
        order = self.stand_in(trade, fill.order, 0, 0)
        assert order is not None and isinstance(order.ticket, Ticket)
        report = traded(_as_of(fill, order), order.ticket)
        report.filled, report.value = fill.qty, fill.qty * fill.price
        contra = trade.seller if order.buy else trade.buyer
        odd = contra.qty < self._home.listings[trade.symbol].spec.lot
        report.extra = f"58={'odd-lot' if odd else 'step-up'}\x01"
        self._reporter.send(report)

    def stand_in(self, trade: Trade, party: Order, qty: int, value: int) -> Order | None:
        """For a quiet party to a trade, if its member is told of it. `qty` and `value` add to its totals."""
        if trade.venue != self._home.name:
            return None
        if party.id == party.member:
            return self._dealer(trade, party)
        whole = self._home.orders.get(party.id)
        ticket = ticket_of(whole)
        if whole is None or ticket is None or not ticket.instructions.reports_legs:
            return None
        return self._leg(whole, ticket, party, qty, value)

    def legged_in(self, trade_id: str) -> str:
        """The ExecID of the order's own fill, of which this trade in a leg was a part."""
        exec_id: str = self._records.section(LEGGED).get(trade_id, "")
        return exec_id

    def new_day(self) -> None:
        self._records.clear(LEGGED)
        self._records.clear(_DEALS)

    def _report_legs(self, units: Fill, ticket: Ticket) -> None:
        fills = self._legs.pop(ticket, [])
        if not ticket.instructions.reports_legs:
            return
        places = {leg.symbol: place for place, leg in enumerate(ticket.instructions.legs)}
        fills.sort(key=lambda fill: places[fill.order.symbol])
        unreported: Counter[str] = Counter()
        for fill in fills:
            unreported[fill.order.symbol] += fill.qty
        for fill in fills:
            order = self._leg(units.order, ticket, fill.order, fill.qty, fill.qty * fill.price)
            assert order is not None and isinstance(order.ticket, Ticket)
            unreported[order.symbol] -= fill.qty
            order.leaves = units.leaves * order.qty // units.order.qty + unreported[order.symbol]
            self._reporter.send(traded(_as_of(fill, order), order.ticket))

    def _leg(self, whole: Order, ticket: Ticket, part: Order, qty: int, value: int) -> Order | None:
        leg = next((leg for leg in ticket.instructions.legs if leg.symbol == part.symbol), None)
        if leg is None:
            return None
        size = abs(leg.ratio) * self._home.listings[leg.symbol].rules.leg_size
        order = Order(whole.id, whole.member, leg.symbol, part.buy, whole.qty * size, NO_PRICE, PLAIN)
        order.number, order.leaves = whole.number, whole.leaves * size
        order.cancelled, order.ending = whole.cancelled, whole.ending
        order.filled = whole.recall(f"fix-filled {leg.symbol}", 0) + qty
        order.value = whole.recall(f"fix-value {leg.symbol}", 0) + value
        whole.remember(f"fix-filled {leg.symbol}", order.filled)
        whole.remember(f"fix-value {leg.symbol}", order.value)
        self._home.ledger.touch(whole)
        text = f"{kept_text(ticket.instructions.text)}{leg.named.text()}\x0154={side_text(part.buy)}"
        text += f"\x0140=1\x01{LEG_OF}=Y\x01{LEGS}={dump_legs([leg])}"
        order.ticket = self._presence.ticket(ticket.session, text, ticket.cl_ord_id)
        return order

    def _dealer(self, trade: Trade, party: Order) -> Order | None:
        number, session = self._records.section(_DEALS).get(trade.id), self._presence.latest(party.member)
        if number is None or session is None:
            return None
        order = Order(party.id, party.member, trade.symbol, party.buy, trade.qty, trade.price, PLAIN)
        qty, price = self._home.review.standing(trade)
        order.number, order.leaves, order.filled, order.value = number, 0, qty, qty * price
        named = instrument_of(self._home.listings[trade.symbol].spec)
        text = f"{named.text()}\x0154={side_text(party.buy)}\x0140=2"
        order.ticket = self._presence.ticket(session, text, "NONE")
        return order


def _as_of(fill: Fill, order: Order) -> Fill:
    """The same execution, as a fill of the stand-in."""
    return Fill(fill.time, fill.venue, order, fill.qty, fill.price, fill.trade)
