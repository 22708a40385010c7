"""Where a member at home is told of what it has not asked for, and a clearing firm's forced logout."""

from typing import Final

from exchange.cboe.makers import LOGGED_OUT
from exchange.events import Notice
from exchange.venue import Venue
from gateway.session import Session
from gateway.trading.accounts import Account, Ticket
from gateway.trading.instructions import instructions_of
from gateway.trading.reports import news
from gateway.trading.roster import Roster

_VERSIONS: Final = "fix-versions"  # the section of the records: that of each member's latest Logon at home
_ROLES: Final = {
    "dpm": "the DPM",
    "lmm": "the LMM on duty",
    "maker": "a market maker",
    "none": "not appointed",
}


class Presence:
    def __init__(self, home: Venue, roster: Roster) -> None:
        self._home = home
        self._records = home.ledger.records
        self._roster = roster
        self._sessions: dict[str, list[Session]] = {}  # those that are logged on, by member
        self._versions = self._records.section(_VERSIONS)
        self.leaving: list[str] = []  # members whose forced logout is due

    def join(self, session: Session) -> None:
        self._sessions.setdefault(session.member, []).append(session)
        if self._versions.get(session.member) != session.version:
            self._records.put(_VERSIONS, session.member, session.version)

    def leave(self, session: Session) -> None:
        if session in self.sessions(session.member):
            self._sessions[session.member].remove(session)

    def sessions(self, member: str) -> list[Session]:
        return self._sessions.get(member, [])

    def latest(self, member: str) -> Session | None:
        """Its reports are kept for it while it is away. There is none if it has never logged on."""
        version = self._versions.get(member)
        return None if version is None else self._roster.session(version, self.account(member))

    def account(self, member: str) -> Account:
        return self._roster.account(member, self._home.name)

    def ticket(self, session: Session, text: str, cl_ord_id: str) -> Ticket:
        """For what the member did not enter as an order. `text` is that of its `Instructions`."""
        instructions = instructions_of(session.version, text)
        account = self.account(session.member)
        return Ticket(session, account, instructions, account.prefix + cl_ord_id)

    def logon_refusal(self, member: str) -> str:
        firm = self._records.section(LOGGED_OUT).get(member)
        if firm is None:
            return ""
        return f"logged-out: the clearing firm {firm} has had {member} logged out, until it is reinstated"

    def on_logged_out(self, notice: Notice) -> None:
        self.leaving.append(notice.values[0])

    def log_out(self) -> None:
        """Call it once the cancels that follow a forced logout have been reported."""
        while self.leaving:
            member = self.leaving.pop()
            text = self.logon_refusal(member)
            for session in list(self.sessions(member)) if text else []:
                session.logout(text)

    def on_appointment(self, notice: Notice) -> None:
        symbol, member, role = notice.values[:3]
        for session in self.sessions(member):
            text = f"{member} is now {_ROLES[role]} in {symbol}"
            session.send_live("B", news(session.version, f"Appointment: {role}", symbol, text))
