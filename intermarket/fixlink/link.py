"""The session with a remote venue: it dials, keeps the sequence numbers in step, and watches over the link.

While the link is down the venue's last quotes stand, as on a real feed, until self-help sets them aside.
"""

import asyncio
import os
import re
from ssl import SSLError
from time import time_ns
from typing import Any

from exchange.units import MILLISECOND, SECOND
from gateway.application import Application
from gateway.codec import clean, peek
from gateway.hub import Hub
from gateway.message import Message
from gateway.session import Session
from intermarket.fixlink.orders import MAX_WAIT, PROBE, Orders
from intermarket.fixlink.quotes import Quotes
from intermarket.scenario.stage import Player, Stage
from intermarket.settings.link import LinkSpec
from router.spec import VenueSpec

# The section of the records. Each venue has `up`, with its `text`; `seen`, once it has been up; and
# `session`, the key of the session whose numbers are in step with the venue's.
LINKS = "links"

HEARTBEAT = 10
# In seconds of the wall clock.
_TICK = 0.1
_FIRST_RETRY = 0.1
_LAST_RETRY = 1.0
_REFUSED_RETRY = 5.0  # the longest pause after a Logon that was refused, which the venue may be logging

_REFUSALS_TO_RESET = 3
_OUT_OF_STEP = re.compile(r"seq.*(too low|lower than|less than)", re.IGNORECASE)


def connect(stage: Stage, spec: VenueSpec, link: LinkSpec) -> None:
    """A venue that is linked already takes only its new `spec`."""
    market = stage.market
    if spec.name in market.links:
        raise ValueError(f"{spec.name} is a simulated venue already: give its address before its first use")
    market.facility.brokers[spec.name] = spec.broker
    for player in stage.players:
        if isinstance(player, _Presence) and player.quotes.spec.name == spec.name:
            player.quotes.spec = spec
            return
    fix_link = FixLink(stage, spec, link)
    market.facility.links[spec.name] = fix_link.orders
    stage.players.append(_Presence(fix_link))


class FixLink(Application):
    def __init__(self, stage: Stage, spec: VenueSpec, link: LinkSpec) -> None:
        assert stage.desk is not None
        self._desk = stage.desk
        self._hub: Hub = stage.desk.hub
        self._market = stage.market
        self._link = link
        self._session = session = self._hub.initiator(link.version, link.sender, link.target, self)
        # Identifiers begin with the time of this start, so none is used again even if our data is lost.
        prefix = f"{time_ns() // MILLISECOND:X}"
        self.orders = Orders(spec.name, session, stage.market, prefix, session.notice)
        self.quotes = Quotes(spec, session, stage.market.feed, prefix, session.notice)
        self._first_seq = 0  # of this connection
        self._down_since = 0
        self._ending = "the connection closed"
        self._refusals = 0
        self._complaints: set[tuple[str, int | None]] = set()

    async def dial(self) -> None:
        """Log on whenever the session is not."""
        self._hub.act(self._start)
        pause = _FIRST_RETRY
        while not self._hub.closing:
            if self._session.logged_on:
                pause = _FIRST_RETRY
            else:
                await self._log_on()
                pause = min(2 * pause, _REFUSED_RETRY if self._refusals > _REFUSALS_TO_RESET else _LAST_RETRY)
            await asyncio.sleep(pause)

    async def watch(self) -> None:
        venue, bypassed = self._link.venue, False
        while not self._hub.closing:
            if bypassed != (venue in self._market.feed.bypassed):
                bypassed = not bypassed
                text = f"{venue} is bypassed" if bypassed else f"{venue} answers in time again"
                self._desk.on_notice(self._session, "self-help", text)
            if self._session.logged_on:
                if self.orders.has_work() or self.quotes.has_work():
                    self._hub.act(self._work)
            elif self.orders.has_work() or self._needs_self_help():
                self._hub.act(self._work_while_down)
            await asyncio.sleep(_TICK)

    def on_logon(self, session: Session, reset: bool) -> None:
        self._first_seq = session.next_out
        self._refusals = 0
        self._ending = "the connection closed"
        self._keep(seen=True, session=session.key)
        self._announce(True, f"logged on to {self._link.address}")
        self.quotes.on_logon()
        self.orders.on_logon(reset)

    def on_logout(self, session: Session) -> None:
        self._down_since = self._market.agenda.now
        self._announce(False, self._ending)

    def on_message(self, session: Session, message: Message) -> None:
        fault = message.fault
        if fault is not None and (message.type, fault.reason) not in self._complaints:
            self._complaints.add((message.type, fault.reason))
            session.notice("irregular message", f"message {message.seq} is used as it is: {fault.text}")
        if message.type == "8":
            self.orders.on_report(message)
            self._market.ledger.settle()
        elif message.type == "W":
            self.quotes.on_snapshot(message)
        elif message.type == "X":
            self.quotes.on_increment(message)
        elif message.type == "Y":
            self.quotes.on_refusal(message)

    def on_reject(self, session: Session, message: Message) -> None:
        self.orders.on_refusal(message)
        self.quotes.on_refusal(message)

    def on_heartbeat(self, session: Session, test_id: str) -> None:
        sent = re.fullmatch(PROBE + "([0-9]{1,19})", test_id)
        if sent and int(sent[1]) <= self._market.agenda.now:
            self._market.facility.self_help.on_probe_answer(self._link.venue, int(sent[1]))
            self._market.ledger.settle()

    def on_gap_fill(self, session: Session) -> None:
        self.quotes.on_loss()
        self.orders.on_loss()

    def may_resend(self, session: Session, frame: str) -> bool:
        """An order that the venue has answered is never resent, whatever it asks for."""
        if peek(frame, 35) == "D":
            return self.orders.is_unanswered(peek(frame, 11))
        return int(peek(frame, 34)) >= self._first_seq

    def on_notice(self, session: Session | None, what: str, text: str) -> None:
        if what in ("connection lost", "logout sent", "logout received"):
            self._ending = f"{what}: {text}"
        if what != "logon failed":  # `_announce` tells of that, and only when the reason is new
            self._desk.on_notice(session, what, clean(text[:500]))

    def _start(self) -> None:
        self._down_since = self._market.agenda.now
        if self._state().get("up"):
            self._announce(False, "this server has restarted")
        self._keep(up=False, text=f"connecting to {self._link.address}")

    async def _log_on(self) -> None:
        link, session = self._link, self._session
        reset, first = self._state().get("session") != session.key, (session.resets, session.next_out)
        try:
            await self._hub.connect(
                session,
                link.host,
                link.port,
                heartbeat=HEARTBEAT,
                reset=reset,
                password=link.password,
                ssl=link.tls,
            )
        except OSError as error:
            why, dialled = _cause(error), first != (session.resets, session.next_out)
            self._hub.act(lambda: self._on_failure(why, dialled))

    def _on_failure(self, why: str, dialled: bool) -> None:
        self._refusals = self._refusals + 1 if dialled else 0
        # Some venues hang up on a wrong number without a word. With no order out, a reset can lose nothing.
        stuck = self._refusals >= _REFUSALS_TO_RESET and not self.orders.has_orders_out()
        if self._state().get("session") and (stuck or _OUT_OF_STEP.search(why)):
            self._keep(session="")
            self._desk.on_notice(self._session, "starting again from MsgSeqNum 1", why)
        else:
            self._announce(False, f"cannot log on to {self._link.address}: {why}")

    def _work(self) -> None:
        self.orders.ask_about_overdue()
        self.quotes.work()

    def _work_while_down(self) -> None:
        if self._needs_self_help() and self._market.agenda.now - self._down_since >= MAX_WAIT:
            self._market.facility.self_help.on_link_lost(self._link.venue, MAX_WAIT // SECOND)
            self._market.ledger.settle()
        self.orders.return_unsent()

    def _needs_self_help(self) -> bool:
        return "seen" in self._state() and self._link.venue not in self._market.feed.bypassed

    def _announce(self, up: bool, text: str) -> None:
        """The log has each new reason, and the events only each change of status."""
        state, venue, status = self._state(), self._link.venue, "up" if up else "down"
        if state.get("up", False) != up:
            self._market.ledger.notice(self._market.home.name, "link", (venue, status, text))
        if (state.get("up"), state.get("text")) != (up, text):
            self._keep(up=up, text=text)
            self._desk.on_notice(self._session, "logon" if up else "link down", f"{venue}: {text}")

    def _state(self) -> dict[str, Any]:
        state: dict[str, Any] = self._market.ledger.records.section(LINKS).get(self._link.venue, {})
        return state

    def _keep(self, **changes: Any) -> None:
        self._market.ledger.records.put(LINKS, self._link.venue, self._state() | changes)


class _Presence(Player):
    """A link on the stage, where it sees new symbols and lasts as long as the market."""

    def __init__(self, link: FixLink) -> None:
        self.quotes = link.quotes
        self._tasks = [asyncio.create_task(link.dial()), asyncio.create_task(link.watch())]

    def look(self) -> None:
        self.quotes.subscribe_to_new_symbols()

    def close(self) -> None:
        for task in self._tasks:
            task.cancel()


def _cause(error: OSError) -> str:
    if isinstance(error, SSLError):
        return f"TLS: {getattr(error, 'verify_message', None) or error.reason or error}"
    if (error.errno or 0) > 0:
        return os.strerror(error.errno or 0)
    return error.strerror or str(error) or "no answer"
