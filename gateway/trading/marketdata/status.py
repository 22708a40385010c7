"""Whether a symbol, or a whole venue, is trading: on request, and on each change to subscribers."""

from typing import Final

from exchange.events import Notice
from exchange.listing import Listing
from exchange.venue import Venue
from gateway.message import Message
from gateway.session import Session
from gateway.trading.instruments import NO_SYMBOL, Instrument, named_in
from gateway.trading.refusals import Refused, explanation, log_refusal
from gateway.trading.values import echo, price_text, stamp
from gateway.versions import FIX42

# SecurityTradingStatus (326), in 4.2 and later.
_CODES: Final = {
    "trading": (17, 17), "halted": (2, 2), "closed": (18, 18), "pre-open": (18, 21), "opening": (1, 22),
    "non-firm": (5, 23),
}  # fmt: skip
# TradSesStatus (340): a venue has the first of these that any of its symbols has.
_SESSION_CODES: Final = (("trading", 2), ("opening", 4), ("pre-open", 4), ("halted", 1), ("closed", 3))


class TradingStatus:
    def __init__(self, home: Venue, venues: dict[str, Venue]) -> None:
        self._home = home
        self._venues = venues
        # For each subscriber, the fields that repeat its request. For a venue's, the status last sent too.
        self._by_symbol: dict[str, dict[Session, str]] = {}
        self._by_venue: dict[Session, tuple[str, int]] = {}
        self._changed = False

    def security_status(self, session: Session, message: Message) -> None:
        named = Instrument(NO_SYMBOL)
        try:
            named = named_in(message)
            symbol = named.find(self._home)[0]
            if symbol not in self._home.listings:
                raise Refused("unknown-symbol", f"{symbol} is not listed")
        except Refused as refused:
            text = "" if session.version == FIX42 else explanation(refused.refusal)
            session.send_live("f", f"{echo(message, 324)}{named.fields(session.version)}326=20\x01{text}")
            log_refusal(session, "status request rejected", message.get(324), refused.refusal)
            return
        asked = echo(message, 324) + named.fields(session.version)
        if message.get(263) == "2":
            self._by_symbol.get(symbol, {}).pop(session, None)
        else:
            if message.get(263) == "1":
                self._by_symbol.setdefault(symbol, {})[session] = asked
            self._send_symbol(session, f"{asked}325=N\x01", symbol, self._listing(session, symbol).state)

    def session_status(self, session: Session, message: Message) -> None:
        if message.get(263) == "2":
            self._by_venue.pop(session, None)
            return
        asked, code = echo(message, 335), self._code(self._venue(session))
        if message.get(263) == "1":
            self._by_venue[session] = (asked, code)
        session.send_live("h", f"{asked}336=1\x01325=N\x01340={code}\x01")

    def on_state(self, notice: Notice) -> None:
        symbol, state = notice.values[:2]
        self._changed = True
        for session, asked in self._subscribers(notice):
            self._send_symbol(session, f"{asked}325=Y\x01", symbol, state)

    def on_firm(self, notice: Notice) -> None:
        symbol = notice.values[0]
        for session, asked in self._subscribers(notice):
            self._send_symbol(session, f"{asked}325=Y\x01", symbol, self._listing(session, symbol).state)

    def on_bands(self, notice: Notice) -> None:
        """Limit up-limit down bands, as a trading range indication."""
        lower, upper = notice.values[1:3]
        high = "" if upper is None else f"332={price_text(upper)}\x01"
        low = "" if lower is None else f"333={price_text(lower)}\x01"
        for session, asked in self._subscribers(notice):
            session.send_live("f", f"{asked}325=Y\x01326=6\x01{high}{low}60={stamp(notice.time)}\x01")

    def publish(self) -> None:
        if not self._changed:
            return
        self._changed = False
        for session, (asked, sent) in list(self._by_venue.items()):
            code = self._code(self._venue(session))
            if code != sent:
                self._by_venue[session] = (asked, code)
                session.send_live("h", f"{asked}336=1\x01325=Y\x01340={code}\x01")

    def leave(self, session: Session) -> None:
        self._by_venue.pop(session, None)
        for subscribers in self._by_symbol.values():
            subscribers.pop(session, None)

    def _subscribers(self, notice: Notice) -> list[tuple[Session, str]]:
        symbol = notice.values[0]
        subscribers = self._by_symbol.get(symbol, {}).items()
        return [
            (session, asked)
            for session, asked in subscribers
            if self._listing(session, symbol).venue.name == notice.venue
        ]

    def _listing(self, session: Session, symbol: str) -> Listing:
        """Home's stands in until an away venue opens its own market in the symbol."""
        return self._venue(session).listings.get(symbol) or self._home.listings[symbol]

    def _venue(self, session: Session) -> Venue:
        return self._venues.get(session.venue, self._home)

    def _send_symbol(self, session: Session, asked: str, symbol: str, state: str) -> None:
        if state == "trading" and not self._listing(session, symbol).firm:
            state = "non-firm"
        code = _CODES.get(state, _CODES["closed"])[0 if session.version == FIX42 else 1]
        text = f"{336 if session.version == FIX42 else 58}={state}\x01"  # 4.2 has no Text here
        now = stamp(self._home.ledger.clock.now)
        session.send_live("f", f"{asked}326={code}\x0160={now}\x01{text}")

    def _code(self, venue: Venue) -> int:
        states = {listing.state for listing in venue.listings.values()}
        for state, code in _SESSION_CODES:
            if state in states:
                return code
        return 2
