"""Whether a link is up, and what else must be known of it after a restart."""

from collections.abc import Callable
from typing import Any

from exchange.records import LINKS
from router.market import Market


class Status:
    """A venue's record has `up`, with its `text`; `seen`, once it has been up; and `session`, the key of the
    session whose numbers are in step with the venue's.
    """

    def __init__(self, venue: str, market: Market, log: Callable[[str, str], None]) -> None:
        self.down_since = 0  # on the market's clock
        self._venue = venue
        self._market = market
        self._log = log

    def has_been_up(self) -> bool:
        return "seen" in self._record()

    def session_in_step(self) -> str:
        """Its key, or "" if the next Logon must start the numbers again."""
        key: str = self._record().get("session", "")
        return key

    def lose_step(self, why: str) -> None:
        self._keep(session="")
        self._log("starting again from MsgSeqNum 1", why)

    def start(self, address: str) -> None:
        self.down_since = self._market.agenda.now
        if self._record().get("up"):
            self.go_down("this server has restarted")
        self._keep(up=False, text=f"connecting to {address}")

    def come_up(self, address: str, session_key: str) -> None:
        self._keep(seen=True, session=session_key)
        self._announce(True, f"logged on to {address}")

    def go_down(self, why: str) -> None:
        """Or stay down, perhaps for a new reason."""
        if self._record().get("up"):
            self.down_since = self._market.agenda.now
        self._announce(False, why)

    def _announce(self, up: bool, text: str) -> None:
        """The log has each new reason, and the events only each change of status."""
        record = self._record()
        if record.get("up", False) != up:
            values = (self._venue, "up" if up else "down", text)
            self._market.ledger.notice(self._market.home.name, "link", values)
        if (record.get("up"), record.get("text")) != (up, text):
            self._keep(up=up, text=text)
            self._log("logon" if up else "link down", f"{self._venue}: {text}")

    def _record(self) -> dict[str, Any]:
        record: dict[str, Any] = self._market.ledger.records.section(LINKS).get(self._venue, {})
        return record

    def _keep(self, **changes: Any) -> None:
        self._market.ledger.records.put(LINKS, self._venue, self._record() | changes)
