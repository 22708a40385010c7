"""The FIX application: it admits members, and hands each of their messages to its service.

An order moves one way. `entry` makes it from its message and submits it to the venue, and sends nothing.
The venue appends events to the ledger. After each message `dispatch` reads the new ones and gives each to
`reporter`, which decides what the member is told, in the words of `reports`. So an order is reported in the
same way whether a message, a timer or a script has moved it.
"""

from collections.abc import Callable
from functools import partial
from typing import Final

from exchange.events import Event, Notice
from exchange.records import LINKS
from exchange.refusal import Refusal
from exchange.venue import Venue
from gateway.application import Application
from gateway.hub import Hub
from gateway.message import Message
from gateway.session import Session
from gateway.trading import tags
from gateway.trading.access import logon_refusal
from gateway.trading.accounts import Account
from gateway.trading.cboe.desk import CboeDesk, Service
from gateway.trading.changes import OrderChanges
from gateway.trading.cutoffs import Cutoffs
from gateway.trading.dispatch import Dispatcher
from gateway.trading.entry import OrderEntry
from gateway.trading.marketdata import reference
from gateway.trading.marketdata.depth import FeedQuotes
from gateway.trading.marketdata.requests import DataRequests
from gateway.trading.marketdata.solicitations import Solicitations
from gateway.trading.marketdata.status import TradingStatus
from gateway.trading.marketdata.tape import Tape
from gateway.trading.marketdata.views import Views
from gateway.trading.refusals import business_reject
from gateway.trading.reporter import Reporter
from gateway.trading.restoring import Restorer
from gateway.trading.review import Reviews
from gateway.trading.roster import Roster
from gateway.trading.screening import Screen
from gateway.trading.scripted import ScriptedOrders
from gateway.trading.services import OrderServices
from gateway.trading.settings import DeskSettings, MemberSettings

_WISHES: Final = (tags.WANT_SOLICITATIONS, tags.WANT_AUCTIONS)


class Desk(Application):
    hub: Hub  # it is made with the desk, so its owner sets this

    def __init__(
        self,
        home: Venue,
        venues: dict[str, Venue],
        settings: DeskSettings,
        feed_quotes: FeedQuotes,
        notify: Callable[[Session | None, str, str], None],
    ) -> None:
        self.settings = settings
        self._notify = notify
        self._home = home
        self._venues = venues
        self._ledger = ledger = home.ledger
        self._wishes: set[int] = set()  # the tags that say Y on the Logon in hand

        self.roster = roster = Roster(ledger, venues, self._session)
        self.restorer = Restorer(roster)
        self._reporter = reporter = Reporter(ledger, venues)
        self._scripted = scripted = ScriptedOrders(ledger, roster, reporter)
        self._cutoffs = Cutoffs(venues, roster, scripted)
        screen = Screen(settings.max_open_orders)
        self._cboe = cboe = CboeDesk(home, roster, reporter, screen)
        self._entry = OrderEntry(home, screen, cboe.crosses)
        self._reviews = reviews = Reviews(ledger, venues, reporter, cboe.stand_ins, scripted)
        changes = OrderChanges(home, reporter)
        services = OrderServices(home, scripted)

        self._views = Views(home, venues, settings.feed, feed_quotes)
        self._tape = tape = Tape(home, settings.feed, self._views)
        self._requests = DataRequests(home, self._views, tape, settings.max_subscriptions)
        self._status = status = TradingStatus(home, venues)
        self._solicitations = Solicitations()

        # By MsgType: what needs a member's account at a venue, and what any logon may ask. The session
        # refuses the types that gateway/dictionary/accepted.py and tags.py do not take.
        self._trading: dict[str, Service] = {
            "D": self._entry.new_order,
            "AB": self._entry.new_order,
            "F": changes.cancel,
            "G": changes.replace,
            "AC": changes.replace,
            "H": services.order_status,
            "AF": services.mass_status,
            "q": services.mass_cancel,
            "Q": reviews.request,
        }
        self._trading.update(cboe.services)
        self._queries: dict[str, Callable[[Session, Message], None]] = {
            "V": self._requests.request,
            "c": partial(reference.security_definition, home),
            "x": partial(reference.security_list, home),
            "e": status.security_status,
            "g": status.session_status,
        }
        watchers: dict[str, Callable[[Notice], None]] = {
            "triggered": reporter.on_triggered,
            "returned": reporter.on_returned,
            "review": reviews.on_review,
            "fill-adjusted": reviews.on_fill_adjusted,
            "print": tape.on_print,
            "away-trade": tape.on_feed_trade,
            "state": status.on_state,
            "firm": status.on_firm,
            "bands": status.on_bands,
            "soi": self._solicitations.on_solicitation,
            "day": self._on_day,
        }
        watchers.update(cboe.watchers)
        self._dispatcher = Dispatcher(ledger, reporter, scripted, cboe, reviews, tape, watchers)
        for name, member in settings.members.items():
            roster.configure(name, member)

    def admit(self, member: str, venue: str, logon: Message) -> str:
        self._wishes = {tag for tag in _WISHES if logon.get(tag) == "Y"}
        stranger = logon_refusal(member, self.roster.listed(member), self.settings, logon)
        return stranger or self._venue_refusal(member, venue)

    def on_logon(self, session: Session, reset: bool) -> None:
        if session.venue not in self._venues:
            return
        account = session.context = self.roster.account(session.member, session.venue)
        self._solicitations.join(session, account.member, tags.WANT_SOLICITATIONS in self._wishes)
        if reset:
            account.free_finished_ids()
        if account.member.read_only:
            self.roster.send_copies_to(session)
        elif account.venue is self._home:
            self._dispatcher.run()
            self._cboe.join(session, tags.WANT_AUCTIONS in self._wishes)

    def on_message(self, session: Session, message: Message) -> None:
        dispatcher = self._dispatcher
        if dispatcher.seen != len(self._ledger.events):
            dispatcher.run()
        account = session.context
        if isinstance(account, Account) and not account.member.read_only and message.type == "D":
            self._entry.new_order(session, account, message)  # the usual message skips the tables
            dispatcher.run()
        else:
            self._serve(session, message)
            dispatcher.run()
            self._reporter.forget_request()

    def on_logout(self, session: Session) -> None:
        self._requests.leave(session)
        self._status.leave(session)
        self._solicitations.leave(session)
        self._cboe.leave(session)
        self._cutoffs.on_logout(session)
        self._dispatcher.run()

    def on_notice(self, session: Session | None, what: str, text: str) -> None:
        self._notify(session, what, text)

    def take_events(self) -> list[Event]:
        """End a batch. Call it before the ledger's changed listings are taken."""
        self._dispatcher.run()
        if self._cboe.presence.leaving:
            self._cboe.presence.log_out()
        self._views.publish()
        self._status.publish()
        return self._dispatcher.take_events()

    def set_member(self, name: str, settings: MemberSettings) -> None:
        self._dispatcher.run()
        self.roster.configure(name, settings)
        self._cutoffs.on_settings(self.roster.member(name))
        self._dispatcher.run()
        self._cboe.on_settings(name)

    def restored(self) -> None:
        """Call it once the market is loaded."""
        self.roster.load()
        for venue in self._venues.values():
            still_open = [order for order in venue.orders.values() if order.leaves]
            self._scripted.restore(venue, still_open)
            self._cboe.decisions.restore(still_open)
            for trade in venue.trades:
                self._tape.on_trade(trade)
        self._cutoffs.on_restart()
        self._dispatcher.run()

    def _serve(self, session: Session, message: Message) -> None:
        kind, account = message.type, session.context
        if kind in self._queries:
            self._queries[kind](session, message)
        elif not isinstance(account, Account):
            text = f"{session.venue} has market data only: trade at {self._home.name}"
            business_reject(session, message, Refusal("read-only", text), message.get(11))
        elif account.member.read_only:
            text = f"{session.member} is a drop copy logon: trade as another member"
            business_reject(session, message, Refusal("read-only", text), message.get(11))
        else:
            self._trading[kind](session, account, message)

    def _venue_refusal(self, member: str, venue: str) -> str:
        feed = self.settings.feed
        if venue == self._home.name:
            return self._cboe.presence.logon_refusal(member)
        if venue in self._venues or venue == feed:
            return ""
        if venue in self._ledger.records.section(LINKS):
            return f"{venue} is a remote venue: log on to its own server"
        return f"the TargetCompID must be a venue ({', '.join(self._venues)}) or the feed ({feed})"

    def _on_day(self, notice: Notice) -> None:
        if notice.venue == self._home.name:
            self.roster.new_day()
            self._scripted.new_day()
            self._reviews.new_day()
            self._cboe.stand_ins.new_day()
            self._tape.new_day()

    def _session(self, version: int, member: str, venue: str) -> Session:
        return self.hub.session(version, member, venue)
