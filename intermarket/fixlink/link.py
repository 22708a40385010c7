"""The FIX application at our end of a link: it hands each message to its part, and watches the time.

While the link is down the venue's last quotes stand, as on a real feed, until self-help sets them aside.
"""

import asyncio
from time import time_ns

from exchange.units import MILLISECOND, SECOND
from gateway.application import Application
from gateway.codec import clean, peek
from gateway.message import Message
from gateway.session import Session
from intermarket.fixlink.dialler import Dialler
from intermarket.fixlink.orders import MAX_WAIT, Orders
from intermarket.fixlink.quotes import Quotes
from intermarket.fixlink.reports import Reports
from intermarket.fixlink.status import Status
from intermarket.fixlink.subscriptions import Subscriptions
from intermarket.scenario.stage import Player, Stage
from intermarket.settings.link import LinkSpec
from router.spec import VenueSpec

_TICK = 0.1  # seconds of the wall clock
_ENDINGS = ("connection lost", "logout sent", "logout received")  # the notices that say why a session ended
_UNEXPLAINED = "the connection closed"


def connect(stage: Stage, spec: VenueSpec, link: LinkSpec) -> None:
    """A venue that is linked already takes only its new `spec`."""
    market = stage.market
    if spec.name in market.links:
        raise ValueError(f"{spec.name} is a simulated venue already: give its address before its first use")
    market.facility.brokers[spec.name] = spec.broker
    for player in stage.players:
        if isinstance(player, _RunningLink) and player.link.venue == spec.name:
            player.link.quotes.spec = spec
            return
    fix_link = FixLink(stage, spec, link)
    market.facility.links[spec.name] = fix_link.orders
    stage.players.append(_RunningLink(fix_link))


class FixLink(Application):
    def __init__(self, stage: Stage, spec: VenueSpec, link: LinkSpec) -> None:
        assert stage.desk is not None
        self.venue = venue = spec.name
        self._address = link.address
        self._desk = stage.desk
        self._hub = stage.desk.hub
        self._market = market = stage.market
        self._session = session = self._hub.initiator(link.version, link.sender, link.target, self)
        # Identifiers begin with the time of this start, so none is used again even if our data is lost.
        prefix = f"{time_ns() // MILLISECOND:X}"
        self._status = Status(venue, market, self._log)
        self.orders = Orders(venue, session, market, prefix)
        self.reports = Reports(venue, self.orders, market, session.notice)
        self.subscriptions = Subscriptions(session, market.feed, prefix)
        self.quotes = Quotes(spec, self.subscriptions, market.feed)
        self.dialler = Dialler(self._hub, session, link, self._status, self.orders.blotter)
        self._first_seq = 0  # of this connection
        self._ending = _UNEXPLAINED
        self._complaints: set[tuple[str, int]] = set()  # each kind of fault in each MsgType is logged once

    def on_logon(self, session: Session, reset: bool) -> None:
        self._first_seq = session.next_out
        self._ending = _UNEXPLAINED
        self._status.come_up(self._address, session.key)
        self.subscriptions.on_logon()
        self.orders.on_logon(reset)

    def on_logout(self, session: Session) -> None:
        self._status.go_down(self._ending)

    def on_message(self, session: Session, message: Message) -> None:
        fault = message.fault
        if fault is not None and (message.type, fault.reason) not in self._complaints:
            self._complaints.add((message.type, fault.reason))
            session.notice("irregular message", f"message {message.seq} is used as it is: {fault.text}")
        if message.type == "8":
            self.reports.on_report(message)
        elif message.type == "W":
            self.quotes.on_snapshot(message)
        elif message.type == "X":
            self.quotes.on_increment(message)
        elif message.type == "Y":
            self.quotes.on_reject(message)

    def on_reject(self, session: Session, message: Message) -> None:
        self.reports.on_reject(message)
        self.quotes.on_reject(message)

    def on_heartbeat(self, session: Session, test_id: str) -> None:
        self.orders.on_heartbeat(test_id)

    def on_gap_fill(self, session: Session) -> None:
        self.subscriptions.on_gap_fill()
        self.orders.on_gap_fill()

    def may_resend(self, session: Session, frame: str) -> bool:
        """Never an order that the venue has answered, or a request from an earlier connection."""
        if peek(frame, 35) == "D":
            return self.orders.is_unanswered(peek(frame, 11))
        return int(peek(frame, 34)) >= self._first_seq

    def on_notice(self, session: Session | None, what: str, text: str) -> None:
        if what in _ENDINGS:
            self._ending = f"{what}: {text}"
        if what != "logon failed":  # the status tells of that, and only when the reason is new
            self._log(what, clean(text[:500]))

    async def watch(self) -> None:
        """`Hub.act` stores a batch, so it is called only when there is something to do."""
        was_bypassed = False
        while not self._hub.closing:
            if was_bypassed != self._is_bypassed():
                was_bypassed = not was_bypassed
                news = "is bypassed" if was_bypassed else "answers in time again"
                self._log("self-help", f"{self.venue} {news}")
            if self._session.logged_on:
                if self.orders.has_overdue() or self.subscriptions.has_overdue():
                    self._hub.act(self._follow_up)
            elif self.orders.blotter.unsent() or self._is_missed():
                self._hub.act(self._do_without)
            await asyncio.sleep(_TICK)

    def _follow_up(self) -> None:
        self.orders.ask_about_overdue()
        self.quotes.withdraw_unconfirmed()
        self.subscriptions.retry_refused()

    def _do_without(self) -> None:
        market = self._market
        if self._is_missed() and market.agenda.now - self._status.down_since >= MAX_WAIT:
            market.facility.self_help.on_link_lost(self.venue, MAX_WAIT // SECOND)
            market.ledger.settle()
        self.orders.return_unsent()

    def _is_missed(self) -> bool:
        """Whether the router still counts on the venue. One that never came up has no quotes to set aside."""
        return self._status.has_been_up() and not self._is_bypassed()

    def _is_bypassed(self) -> bool:
        return self.venue in self._market.feed.bypassed

    def _log(self, what: str, text: str) -> None:
        self._desk.on_notice(self._session, what, text)


class _RunningLink(Player):
    """A link on the stage, where it sees new symbols and lasts as long as the market."""

    def __init__(self, link: FixLink) -> None:
        self.link = link
        self._tasks = [asyncio.create_task(link.dialler.run()), asyncio.create_task(link.watch())]

    def look(self) -> None:
        self.link.subscriptions.add_new_symbols()

    def close(self) -> None:
        for task in self._tasks:
            task.cancel()
