"""Solicitations of interest, for the members who ask for them. They tell neither side nor size."""

from exchange.events import Notice
from gateway.session import Session
from gateway.trading.accounts import Member
from gateway.trading.reports import news


class Solicitations:
    def __init__(self) -> None:
        self._present: dict[Session, tuple[Member, bool]] = {}

    def join(self, session: Session, member: Member, asked_at_logon: bool) -> None:
        self._present[session] = (member, asked_at_logon)

    def leave(self, session: Session) -> None:
        self._present.pop(session, None)

    def on_solicitation(self, notice: Notice) -> None:
        symbol = notice.values[0]
        text = f"there is MidPoint Match interest in {symbol}"
        for session, (member, asked) in self._present.items():
            if session.venue == notice.venue and (asked or member.settings.solicitations):
                session.send_live("B", news(session.version, "Solicitation of interest", symbol, text))
