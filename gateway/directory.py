"""Every session there is, connected or not, and each member's trouble."""

from gateway.application import Application
from gateway.clock import Clock
from gateway.pending import Pending
from gateway.session import Session, session_key
from gateway.trouble import Trouble


class Directory:
    def __init__(self, application: Application, clock: Clock, pending: Pending) -> None:
        self.sessions: dict[str, Session] = {}  # those that members log on to, by key
        self.initiators: dict[str, Session] = {}  # those that we dial, by key
        self.troubles: dict[str, Trouble] = {}  # by member
        self._application = application
        self._clock = clock
        self._pending = pending

    def session(self, version: int, member: str, venue: str, initiator: bool = False) -> Session:
        """Made if it is new. An initiator has no trouble, and no application until a link claims it."""
        sessions = self.initiators if initiator else self.sessions
        key = session_key(version, member, venue, initiator)
        if key not in sessions:
            application = Application() if initiator else self._application
            trouble = Trouble() if initiator else self.trouble(member)
            sessions[key] = Session(
                version, member, venue, initiator, application, trouble, self._clock, self._pending
            )
        return sessions[key]

    def trouble(self, member: str) -> Trouble:
        if member not in self.troubles:
            self.troubles[member] = Trouble()
        return self.troubles[member]
