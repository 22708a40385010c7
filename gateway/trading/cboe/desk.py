"""Hands each CBOE message to its service, and each event that is not a plain order's to its reporter."""

from collections.abc import Callable
from functools import partial
from typing import Final

from exchange.events import Fill, Notice, OrderEvent
from exchange.venue import Venue
from gateway.message import Message
from gateway.session import Session
from gateway.trading.accounts import Account, ticket_of
from gateway.trading.cboe import acks
from gateway.trading.cboe.auctions import AuctionNotices, auction_in
from gateway.trading.cboe.crosses import Crosses
from gateway.trading.cboe.decisions import Decisions, is_decision
from gateway.trading.cboe.presence import Presence
from gateway.trading.cboe.quote_reports import QuoteReports
from gateway.trading.cboe.quotes import QuoteEntry
from gateway.trading.cboe.responses import Responses
from gateway.trading.cboe.rfqs import Rfqs
from gateway.trading.cboe.stand_ins import StandIns
from gateway.trading.refusals import Refused, business_reject
from gateway.trading.reporter import Reporter
from gateway.trading.roster import Roster
from gateway.trading.screening import Screen

Service = Callable[[Session, Account, Message], None]

# The messages that have no answer of their own, each with the tag of its ID.
_UNANSWERED: Final = {"s": 548, "AH": 644, "AG": 131}


class CboeDesk:
    def __init__(self, home: Venue, roster: Roster, reporter: Reporter, screen: Screen) -> None:
        self._home = home
        self._reporter = reporter
        self.presence = presence = Presence(home, roster)
        self.stand_ins = StandIns(home, reporter, presence)
        self.crosses = Crosses(home, reporter, screen)
        self.decisions = Decisions(home, presence)
        self._auctions = AuctionNotices(home)
        self._responses = Responses(home, screen)
        self._sides = QuoteReports(home, reporter, presence)
        self._quotes = QuoteEntry(home, self._sides, screen)
        rfqs = Rfqs(home, presence)
        services: dict[str, Service] = {
            "S": self._quote,
            "i": self._mass_quote,
            "Z": self._cancel,
            "a": self._quotes.status,
            "R": rfqs.request,
            "AH": self._auctions.subscribe,
            "AG": self.decisions.decline,
            "s": self.crosses.new_cross,
        }
        self.services: dict[str, Service] = {
            kind: partial(self._serve, service) for kind, service in services.items()
        }
        self.watchers: dict[str, Callable[[Notice], None]] = {
            "quote": self._sides.on_quote,
            "regenerated": self._sides.on_regenerated,
            "quote-lock": self._sides.on_lock,
            "rfq": rfqs.on_rfq,
            "auction": self._auctions.on_auction,
            "directed": self.decisions.on_waiting,
            "referred": self.decisions.on_waiting,
            "appointment": self._on_appointment,
            "logged-out": presence.on_logged_out,
        }

    def join(self, session: Session, wants_auctions: bool) -> None:
        self.presence.join(session)
        self.decisions.remind(session)
        self._auctions.join(session, wants_auctions)
        self.on_settings(session.member)

    def on_settings(self, member: str) -> None:
        for session in self.presence.sessions(member):
            self._auctions.set_member_key(session, self.presence.account(member).member.settings.auctions)

    def leave(self, session: Session) -> None:
        self.presence.leave(session)
        self._auctions.leave(session)

    def on_event(self, event: OrderEvent) -> None:
        """Of a side of a quote, a response, an order in a strategy or one of its legs, or a maker's deal."""
        order = event.order
        ticket = ticket_of(order)
        if isinstance(event, Fill) and order.quiet:
            if ticket is not None:
                self.stand_ins.on_leg(event, ticket)
            elif "dealer" in order.terms.options:
                self.stand_ins.on_deal(event)
            return
        if ticket is None or ticket.instructions.quoted:
            self._sides.on_event(event)
        else:
            self._reporter.on_event(event, ticket)
        if isinstance(event, Fill) and ticket is not None and ticket.instructions.legs:
            self.stand_ins.on_strategy_fill(event, ticket)

    def _on_appointment(self, notice: Notice) -> None:
        symbol, member, role = notice.values[:3]
        self.presence.on_appointment(notice)
        if role == "lmm":
            for session in self.presence.sessions(member):
                self.decisions.remind(session, symbol)

    def _serve(self, service: Service, session: Session, account: Account, message: Message) -> None:
        try:
            if account.venue is not self._home:
                raise Refused("not-eligible", f"only {self._home.name} takes this message: log on there")
            service(session, account, message)
        except Refused as refused:
            if message.type in _UNANSWERED:
                business_reject(session, message, refused.refusal, message.get(_UNANSWERED[message.type]))
            else:
                acks.refuse(session, message, refused.refusal)

    def _quote(self, session: Session, account: Account, message: Message) -> None:
        if auction_in(message):
            self._responses.respond(session, account, message)
        elif is_decision(message):
            self.decisions.decide(session, account, message)
        else:
            self._quotes.quote(session, account, message)
        acks.accept(session, message, acks.ACCEPTED)

    def _mass_quote(self, session: Session, account: Account, message: Message) -> None:
        if _is_answer(message):
            raise Refused("not-eligible", f"answer {message.get(131)} with a Quote (S), not a MassQuote")
        self._quotes.mass_quote(session, account, message)

    def _cancel(self, session: Session, account: Account, message: Message) -> None:
        named = self._responses.named_in if _is_answer(message) else self._quotes.named_in
        self._quotes.withdraw(session, message, named(account, message))


def _is_answer(message: Message) -> bool:
    return bool(auction_in(message)) or is_decision(message)
