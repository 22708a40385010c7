"""Log on to a remote venue whenever the session is not, and start the numbers again if they are lost."""

import asyncio
import os
import re
from ssl import SSLError

from gateway.hub import Hub
from gateway.session import Session
from intermarket.fixlink.blotter import Blotter
from intermarket.fixlink.status import Status
from intermarket.settings.link import LinkSpec

# In seconds of the wall clock.
HEARTBEAT = 10
_FIRST_RETRY = 0.1
_LAST_RETRY = 1.0
_REFUSED_RETRY = 5.0  # the longest pause after a Logon that was refused, which the venue may be logging

_REFUSALS_TO_RESET = 3
_OUT_OF_STEP = re.compile(r"seq.*(too low|lower than|less than)", re.IGNORECASE)


class Dialler:
    def __init__(self, hub: Hub, session: Session, link: LinkSpec, status: Status, blotter: Blotter) -> None:
        self._hub = hub
        self._session = session
        self._link = link
        self._status = status
        self._blotter = blotter
        self._refusals = 0  # Logons in a row that reached the venue, and failed

    async def run(self) -> None:
        self._hub.act(lambda: self._status.start(self._link.address))
        pause = _FIRST_RETRY
        while not self._hub.closing:
            if self._session.logged_on:
                pause = _FIRST_RETRY
            else:
                await self._log_on()
                pause = min(2 * pause, _REFUSED_RETRY if self._refusals > _REFUSALS_TO_RESET else _LAST_RETRY)
            await asyncio.sleep(pause)

    async def _log_on(self) -> None:
        link, session = self._link, self._session
        numbers = (session.resets, session.next_out)
        try:
            await self._hub.connect(
                session,
                link.host,
                link.port,
                heartbeat=HEARTBEAT,
                reset=self._status.session_in_step() != session.key,
                password=link.password,
                ssl=link.tls,
            )
        except OSError as error:
            logon_sent = (session.resets, session.next_out) != numbers
            self._refusals = self._refusals + 1 if logon_sent else 0
            why = _cause(error)
            self._hub.act(lambda: self._on_failure(why))
        else:
            self._refusals = 0

    def _on_failure(self, why: str) -> None:
        # Some venues hang up on a wrong number without a word. With no order out, a reset can lose nothing.
        stuck = self._refusals >= _REFUSALS_TO_RESET and not self._blotter.sent()
        if self._status.session_in_step() and (stuck or _OUT_OF_STEP.search(why)):
            self._status.lose_step(why)
        else:
            self._status.go_down(f"cannot log on to {self._link.address}: {why}")


def _cause(error: OSError) -> str:
    if isinstance(error, SSLError):
        return f"TLS: {getattr(error, 'verify_message', None) or error.reason or error}"
    if error.errno is not None and error.errno > 0:
        return os.strerror(error.errno)
    return error.strerror or str(error) or "no answer"
