"""The members, their accounts, and who gets copies of whose reports."""

from collections.abc import Callable
from typing import Final

from exchange.ledger import Ledger
from exchange.venue import Venue
from gateway.session import Session
from gateway.trading.accounts import Account, Member, forget_finished_ids
from gateway.trading.settings import MemberSettings

Sessions = Callable[[int, str, str], Session]

# Each drop copy logon's venue and latest version. Its copies are kept for it while it is away.
_COPIES: Final = "fix-copies"


class Roster:
    def __init__(self, ledger: Ledger, venues: dict[str, Venue], sessions: Sessions) -> None:
        self._records = ledger.records
        self._venues = venues
        self._sessions = sessions
        self.copied: set[str] = set()  # the members that some drop copy names
        self._members: dict[str, Member] = {}
        self._listed: dict[str, MemberSettings] = {}
        self._accounts: dict[str, dict[str, Account]] = {}  # by member and venue

    def listed(self, name: str) -> MemberSettings | None:
        return self._listed.get(name)

    def member(self, name: str) -> Member:
        member = self._members.get(name)
        if member is None:
            member = self._members[name] = Member(name)
            self._accounts[name] = {}
        return member

    def account(self, name: str, venue: str) -> Account:
        member = self.member(name)
        account = self._accounts[name].get(venue)
        if account is None:
            account = self._accounts[name][venue] = Account(member, self._venues[venue])
            self._find_copies(account)
        return account

    def members(self) -> list[Member]:
        return list(self._members.values())

    def accounts(self) -> list[Account]:
        return [account for accounts in self._accounts.values() for account in accounts.values()]

    def session(self, version: int, account: Account) -> Session:
        session = account.sessions.get(version)
        if session is None:
            session = account.sessions[version] = self._sessions(
                version, account.member.name, account.venue.name
            )
        return session

    def configure(self, name: str, settings: MemberSettings) -> None:
        member = self.member(name)
        copied = member.settings.drop_copy
        self._listed[name] = settings
        member.configure(settings)
        if copied != settings.drop_copy:
            self.copied = {name for each in self._listed.values() for name in each.drop_copy}
            self._find_all_copies()

    def send_copies_to(self, session: Session) -> None:
        self._records.put(_COPIES, f"{session.member}/{session.venue}", session.version)
        self._find_all_copies()

    def load(self) -> None:
        for account in self.accounts():
            account.load()
        self._find_all_copies()

    def new_day(self) -> None:
        for account in self.accounts():
            account.free_finished_ids()
        for venue in self._venues.values():
            forget_finished_ids(venue)

    def _find_all_copies(self) -> None:
        for account in self.accounts():
            self._find_copies(account)

    def _find_copies(self, account: Account) -> None:
        account.copies = []
        for key, version in self._records.section(_COPIES).items():
            name, _, venue = key.partition("/")
            copied = self._listed[name].drop_copy if name in self._listed else ()
            if venue == account.venue.name and account.member.name in copied:
                account.copies.append(self._sessions(version, name, venue))
