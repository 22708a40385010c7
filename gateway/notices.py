"""Notices for the operator, rationed so that a flood of bad messages cannot fill the disk."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from gateway.application import Application
from gateway.clock import Clock, Rate

if TYPE_CHECKING:
    from gateway.session import Session

MAX_NOTICES: Final = 100  # a second
_NEVER_WITHHELD: Final = ("logout sent", "connection lost")


class Notices:
    """One ration. Each session has its own, and the connections that have not logged on share one."""

    def __init__(self, clock: Clock) -> None:
        self._rate = Rate(clock)

    def give(self, application: Application, session: Session | None, what: str, text: str) -> None:
        count = self._rate.add()
        if count <= MAX_NOTICES or what in _NEVER_WITHHELD:
            application.on_notice(session, what, text)
        elif count == MAX_NOTICES + 1:
            application.on_notice(session, "notices withheld", f"more than {MAX_NOTICES} in one second")
