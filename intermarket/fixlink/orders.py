"""Routes as FIX orders: each is sent, and then followed up until it is finished.

A route is sent once, and only while the session is logged on. From then on its shares stay away until the
venue says what became of them: in a report, in a resent one, or in answer to a status request.
"""

import re
from time import monotonic

from exchange.units import SECOND
from gateway.session import Session
from intermarket.fixlink import requests
from intermarket.fixlink.blotter import Blotter
from intermarket.fixlink.deadlines import Deadlines
from router.link import Link, Route
from router.market import Market

MAX_WAIT = 5 * SECOND  # for the link to come back, on the market's clock
# In seconds of the wall clock.
_ASK_AFTER = 2.0
_PROBE_SPACING = 0.05  # a market that runs fast would send thousands a second

_PROBE = "probe-"  # begins the TestReqID of a probe, and the time at which it was sent follows


class Orders(Link):
    def __init__(self, venue: str, session: Session, market: Market, prefix: str) -> None:
        self.blotter = Blotter(venue, market)
        self._venue = venue
        self._session = session
        self._market = market
        self._prefix = prefix
        self._to_ask: Deadlines[Route] = Deadlines()  # for its status
        self._asked: dict[Route, int] = {}  # the MsgSeqNum of its status request
        self._by_seq: dict[int, Route] = {}  # by the MsgSeqNum of its order, and of its status request
        self._cancelled: set[Route] = set()
        self._probed_at = 0.0

    # What the router asks.

    def send(self, route: Route) -> None:
        self.blotter.add(route, self._prefix)
        if self._session.logged_on:
            self._transmit(route)

    def probe(self, sent: int) -> None:
        if monotonic() - self._probed_at >= _PROBE_SPACING:
            self._probed_at = monotonic()
            self._session.send_live("1", f"112={_PROBE}{sent}\x01")

    def set_fault(self, fault: str, delay: int) -> None:
        """`clear` is the operator's word that the venue will never answer."""
        if fault != "clear":
            raise ValueError(f"{self._venue} is a remote venue, reached over FIX: it takes only `clear`")
        for route in self.blotter.routes():
            if self.blotter.age(route) > SECOND:
                self.finish(route, "operator")

    # What happens to the session.

    def on_logon(self, reset: bool) -> None:
        self._asked.clear()
        self._cancelled.clear()
        self._by_seq.clear()
        for route in self.blotter.sent():
            # After a reset, no resend will tell us what we missed.
            self._to_ask.set(route, 0 if reset else _ASK_AFTER)
            if reset:
                self.blotter.update(route, seq=0)
            elif seq := self.blotter[route]["seq"]:
                self._by_seq[seq] = route
        self.return_unsent()
        for route in self.blotter.unsent():
            self._transmit(route)

    def on_gap_fill(self) -> None:
        """The answer to a status request may be among the messages that the venue cannot resend."""
        for route in self._asked:
            if route not in self._to_ask:
                self._to_ask.set(route, _ASK_AFTER)

    def on_heartbeat(self, test_id: str) -> None:
        probe = re.fullmatch(_PROBE + "([0-9]{1,19})", test_id)
        if probe and int(probe[1]) <= self._market.agenda.now:
            self._market.facility.self_help.on_probe_answer(self._venue, int(probe[1]))
            self._market.ledger.settle()

    def is_unanswered(self, cl_ord_id: str) -> bool:
        route = self.blotter.find(cl_ord_id)
        return route is not None and route.leaves == route.qty

    # What falls due.

    def has_overdue(self) -> bool:
        return self._to_ask.any_due()

    def ask_about_overdue(self) -> None:
        for route in self._to_ask.take_due():
            self._by_seq.pop(self._asked.get(route, 0), None)
            seq = self._asked[route] = self._session.next_out
            self._by_seq[seq] = route
            self._session.send("H", requests.order_status(route, self.blotter[route]["id"]))

    def return_unsent(self) -> None:
        """Shares that never left come back once they have somewhere else to go, or are no longer wanted."""
        bypassed = self._venue in self._market.feed.bypassed
        for route in self.blotter.unsent():
            age = self.blotter.age(route)
            # Any sooner, and they would count as a timely answer from a venue that is bypassed.
            given_up = age > SECOND if bypassed else (age > MAX_WAIT or route.order.ending)
            if given_up:
                self.finish(route, "link-down")

    # What the venue's reports lead to.

    def sent_as(self, seq: int) -> Route | None:
        """The route whose order or status request had this MsgSeqNum."""
        return self._by_seq.get(seq)

    def cancel(self, route: Route) -> None:
        """The venue has let an IOC rest. We ask once for each Logon."""
        if route not in self._cancelled:
            self._cancelled.add(route)
            id = self.blotter[route]["id"]
            self._session.send("F", requests.cancel(route, id, f"{id}-C{self._session.next_out}"))

    def finish(self, route: Route, reason: str) -> None:
        record = self.blotter[route]
        if record["sent"] and self.blotter.age(route) == SECOND:
            # In time, though a clock that stands at this instant has already counted it as a miss.
            self._market.facility.self_help.on_probe_answer(self._venue, record["at"])
        for seq in (record["seq"], self._asked.pop(route, 0)):
            if self._by_seq.get(seq) is route:
                del self._by_seq[seq]
        self._to_ask.discard(route)
        self._cancelled.discard(route)
        self.blotter.close(route, reason)

    def _transmit(self, route: Route) -> None:
        session = self._session
        self.blotter.update(route, sent=True, seq=session.next_out)
        self._by_seq[session.next_out] = route
        self._to_ask.set(route, _ASK_AFTER)
        session.send("D", requests.new_order(route, self.blotter[route]["id"], session.version))
