"""The FIX application: it hands each message to its service, and each event to those who must hear of it."""

from collections.abc import Callable
from functools import partial
from typing import Any, Final

from exchange.events import Corrected, Event, Notice, OrderEvent, Trade
from exchange.order import Order
from exchange.venue import Venue
from gateway.application import Application
from gateway.message import Message
from gateway.session import Session
from gateway.trading import reference, services, tags
from gateway.trading.access import logon_refusal
from gateway.trading.accounts import Account, Ticket, ticket_of
from gateway.trading.cboe.counter import Counter
from gateway.trading.depth import FeedQuotes
from gateway.trading.entry import OrderEntry
from gateway.trading.marketdata import MarketData
from gateway.trading.reporter import Reporter
from gateway.trading.restoring import Restorer
from gateway.trading.review import Reviews
from gateway.trading.roster import Roster
from gateway.trading.settings import DeskSettings, MemberSettings
from gateway.trading.solicitations import Solicitations
from gateway.trading.status import TradingStatus

# BusinessRejectReason (380).
_UNSUPPORTED_TYPE: Final = 3
_NOT_AUTHORIZED: Final = 6


class Desk(Application):
    """To take a new kind of message or notice, add it to `trading`, `queries` or `watchers`."""

    def __init__(
        self,
        home: Venue,
        venues: dict[str, Venue],
        settings: DeskSettings,
        feed_quotes: FeedQuotes,
        notify: Callable[[Session | None, str, str], None],
    ) -> None:
        self.hub: Any = None
        self.home = home
        self.venues = venues
        self.ledger = home.ledger
        self.settings = settings
        self.notify = notify
        self.roster = Roster(home.ledger, venues, self._session)
        self.restorer = Restorer(self.roster)
        self.reporter = Reporter(home.ledger)
        self.cboe = Counter(home, self.roster, self.reporter, self.report)
        self.entry = OrderEntry(
            home, self.reporter, self.report, self.cboe.crosses.single, settings.max_open_orders
        )
        self.market_data = MarketData(home, venues, settings, feed_quotes)
        self.status = TradingStatus(home, venues)
        self.reviews = Reviews(home.ledger, venues, self.reporter, self.cboe.parts)
        self.solicitations = Solicitations()
        self._seen = 0
        self._known: dict[str, Any] = self.cboe.presence.versions
        self._leaving: list[str] = self.cboe.presence.leaving
        self._solicitations_asked = ("", "")  # by the member, at the venue, of the Logon in hand
        self._auctions_asked = ("", "")
        # By MsgType: what needs a member's account at a venue, and what any logon may ask.
        self.trading: dict[str, Callable[[Session, Account, Message], None]] = {
            "D": self.entry.new_order,
            "F": self.entry.cancel,
            "G": self.entry.replace,
            "AB": self.entry.new_order,
            "AC": self.entry.replace,
            "H": services.order_status,
            "AF": partial(services.mass_status, home),
            "q": partial(services.mass_cancel, home),
            "Q": self.reviews.request,
        }
        self.queries: dict[str, Callable[[Session, Message], None]] = {
            "V": self.market_data.request,
            "c": self._security_definition,
            "x": self._security_list,
            "e": self.status.security_status,
            "g": self.status.session_status,
            "j": self._on_business_reject,
        }
        # By the notice's name.
        self.watchers: dict[str, Callable[[Notice], None]] = {
            "print": self.market_data.on_print,
            "away-trade": self.market_data.on_feed_trade,
            "state": self.status.on_state,
            "firm": self.status.on_firm,
            "bands": self.status.on_bands,
            "soi": self.solicitations.on_solicitation,
            "review": self.reviews.on_review,
            "fill-adjusted": self.reviews.on_fill_adjusted,
            "triggered": self._on_triggered,
            "day": self._on_day,
        }
        self.trading.update(self.cboe.trading)
        self.watchers.update(self.cboe.watchers)
        for name, member in settings.members.items():
            self.roster.configure(name, member)

    def admit(self, member: str, venue: str, logon: Message) -> str:
        self._solicitations_asked = (member, venue) if logon.get(tags.WANT_SOLICITATIONS) == "Y" else ("", "")
        refusal = logon_refusal(member, self.roster.listed(member), self.settings, logon)
        self._auctions_asked = (member, venue) if logon.get(tags.WANT_AUCTIONS) == "Y" else ("", "")
        if not refusal and venue == self.home.name:
            refusal = self.cboe.presence.logon_refusal(member)
        if refusal or venue in self.venues or venue == self.settings.feed:
            return refusal
        if venue in self.ledger.records.section("links"):
            return f"{venue} is a remote venue: log on to its own server"
        return (
            f"the TargetCompID must be a venue ({', '.join(self.venues)}) or the feed ({self.settings.feed})"
        )

    def on_logon(self, session: Session, reset: bool) -> None:
        if session.venue in self.venues:
            account = session.context = self.roster.account(session.member, session.venue)
            asked = self._solicitations_asked == (session.member, session.venue)
            self.solicitations.join(session, account.member, asked)
            if reset:
                account.free_finished_ids()
            if account.member.read_only:
                self.roster.send_copies_to(session)
            elif session.venue == self.home.name:
                self.report()
                self.cboe.join(session, self._auctions_asked == (session.member, session.venue))

    def on_message(self, session: Session, message: Message) -> None:
        if self._seen != len(self.ledger.events):
            self.report()
        account = session.context
        kind = message.type
        if isinstance(account, Account) and not account.member.read_only and kind == "D":
            self.entry.new_order(session, account, message)
        elif kind in self.queries:
            self.queries[kind](session, message)
        elif kind not in self.trading:
            taken = ", ".join(sorted([*self.trading, *self.queries]))
            session.business_reject(
                message, _UNSUPPORTED_TYPE, f"MsgType {kind} is not taken here: only {taken}"
            )
        elif not isinstance(account, Account):
            self._forbid(session, message, f"{session.venue} has market data only: trade at {self.home.name}")
        elif account.member.read_only:
            self._forbid(session, message, f"{session.member} is a drop copy logon, and is read-only")
        else:
            self.trading[kind](session, account, message)
        self.report()

    def on_logout(self, session: Session) -> None:
        self.market_data.drop(session)
        self.status.drop(session)
        self.solicitations.leave(session)
        self.cboe.leave(session)
        account = session.context
        if isinstance(account, Account) and account.member.settings.cancel_on_disconnect:
            services.cancel_all(account, account.entered_on(session), "disconnect")
            self.report()

    def on_notice(self, session: Session | None, what: str, text: str) -> None:
        self.notify(session, what, text)

    def report(self) -> None:
        """Make the reports for the events that are new since the last call."""
        events = self.ledger.events
        while self._seen < len(events):
            event = events[self._seen]
            self._seen += 1
            if isinstance(event, OrderEvent):
                order = event.order
                ticket = order.ticket
                if isinstance(ticket, Ticket) and not ticket.instructions.special:
                    self.reporter.on_event(event, ticket)
                elif ticket is not None or order.quiet or (order.terms.quote and order.member in self._known):
                    self.cboe.on_event(event)
            elif isinstance(event, Trade):
                self.market_data.on_trade(event)
            elif isinstance(event, Notice):
                watcher = self.watchers.get(event.name)
                if watcher is not None:
                    watcher(event)
            elif isinstance(event, Corrected):
                self.reviews.on_corrected(event)
                self.market_data.on_corrected(event)

    def take_events(self) -> list[Event]:
        """End a batch. Call it before the ledger's changed listings are taken."""
        self.report()
        if self._leaving:
            self.cboe.presence.log_out()
        self.market_data.publish()
        self.status.publish()
        self._seen = 0
        return self.ledger.take_events()

    def set_member(self, name: str, settings: MemberSettings) -> None:
        self.report()
        self.roster.configure(name, settings)
        if settings.kill_switch:
            for account in self.roster.accounts_of(name):
                services.cancel_all(account, account.everything(), "kill-switch")
            self.report()
        self.cboe.configure(name)

    def load_ticket(self, order: Order, values: list[Any]) -> None:
        self.restorer.load_ticket(order, values)

    def restored(self) -> None:
        """All is loaded. A restart has disconnected everyone."""
        self.roster.load()
        self.cboe.notices.restored()
        for venue in self.venues.values():
            for trade in venue.trades:
                self.market_data.on_trade(trade)
        for account in self.roster.accounts():
            settings = account.member.settings
            if settings.kill_switch or settings.cancel_on_disconnect:
                reason = "kill-switch" if settings.kill_switch else "disconnect"
                services.cancel_all(account, account.everything(), reason)
        self.report()

    def new_day(self) -> None:
        """Free the ClOrdIDs of finished orders. The market's own midnight does this too."""
        self.roster.new_day()
        self.reviews.new_day()

    def _on_day(self, notice: Notice) -> None:
        if notice.venue == self.home.name:
            self.new_day()

    def _on_triggered(self, notice: Notice) -> None:
        order = self.venues[notice.venue].orders.get(notice.values[0])
        ticket = ticket_of(order)
        if order is not None and ticket is not None:
            self.reporter.on_trigger(order, ticket, notice.time)

    def _session(self, version: int, member: str, venue: str) -> Session:
        session: Session = self.hub.session(version, member, venue)
        return session

    def _forbid(self, session: Session, message: Message, text: str) -> None:
        session.business_reject(message, _NOT_AUTHORIZED, text, message.get(11))

    def _security_list(self, session: Session, message: Message) -> None:
        reference.security_list(session, self.home, message)

    def _security_definition(self, session: Session, message: Message) -> None:
        reference.security_definition(session, self.home, message)

    def _on_business_reject(self, session: Session, message: Message) -> None:
        """Never answered, or two engines could reject each other for ever."""
        session.notice("business reject received", f"message {message.get(45)}: {message.get(58)[:200]}")
