"""The gateway on an event loop: its listening sockets, its timer, and all that its owner may ask of it."""

import asyncio
from collections.abc import Callable
from ssl import SSLContext

from gateway.application import Application
from gateway.clock import Clock
from gateway.connection import Connection
from gateway.conversation import OPENING
from gateway.polling import Polling, usable_cores
from gateway.session import Session, parse_key
from gateway.settings import FixSettings
from gateway.shared import Shared
from gateway.store import MemoryStore, Store
from gateway.switchboard import Switchboard
from gateway.trouble import Trouble

TICK = 0.05  # seconds
_POLL = 0.005


class Hub:
    """Calls `before_input` before the application is given a read or a lost connection.

    Output leaves only through `flush`, which saves to the store, calls `before_output`, and writes only
    if that returns. A flush follows each read; what is sent at other times is flushed when the loop is
    next free, unless the owner does it sooner.
    """

    def __init__(
        self,
        settings: FixSettings,
        application: Application,
        before_input: Callable[[], object] = lambda: None,
        before_output: Callable[[], object] = lambda: None,
        store: Store | None = None,
    ) -> None:
        store = MemoryStore() if store is None else store
        self._shared = Shared(settings, application, store, Clock(), before_input, self._wake)
        self._board = Switchboard(self._shared, before_output)
        self._polling = Polling(usable_cores())
        self._directory = self._shared.directory
        self.settings = settings
        self.sessions: dict[str, Session] = self._directory.sessions  # by key; not those that we initiate
        self.initiators: dict[str, Session] = self._directory.initiators
        self.closing = False
        self.flush: Callable[[], None] = self._board.flush
        self.save: Callable[[], None] = self._board.save
        self._servers: list[asyncio.Server] = []
        self._timer: asyncio.TimerHandle | None = None

    async def listen(self, host: str, port: int, ssl: SSLContext | None = None) -> int:
        """Returns the port, which the system picks if it is given as 0."""
        server = await asyncio.get_running_loop().create_server(
            lambda: Connection(self._board, self._polling),
            host,
            port,
            backlog=1024,
            ssl=ssl,
            ssl_handshake_timeout=self.settings.logon_timeout if ssl else None,
        )
        self._servers.append(server)
        self._start_ticking()
        return int(server.sockets[0].getsockname()[1])

    def initiator(self, version: int, member: str, venue: str, application: Application) -> Session:
        """The session on which we are `member` at another server's `venue`. `connect` logs it on."""
        session = self._directory.session(version, member, venue, True)
        session.application = application
        return session

    async def connect(
        self,
        session: Session,
        host: str,
        port: int,
        *,
        heartbeat: int = 30,
        reset: bool = False,
        password: str = "",
        ssl: SSLContext | None = None,
    ) -> None:
        """Log an initiator on, or raise OSError with the reason. After `on_logout`, call it again."""
        if session.logged_on:
            raise ConnectionError(f"already logged on to {session.venue}")
        self._start_ticking()
        async with asyncio.timeout(self.settings.logon_timeout):
            _, connection = await asyncio.get_running_loop().create_connection(
                lambda: Connection(self._board, self._polling), host, port, ssl=ssl
            )
        conversation = connection.conversation
        if self.closing:
            conversation.line.abort()
        elif conversation.state == OPENING:
            conversation.dial(session, heartbeat, reset, password)
        while conversation.state == OPENING and conversation.line.open:
            await asyncio.sleep(_POLL)
        if not session.logged_on:
            raise ConnectionError(
                conversation.ending or "the connection closed before the Logon was answered"
            )

    def act(self, action: Callable[[], object]) -> None:
        """Treat something that no socket brought, such as a timer, as a read is treated."""
        if not self.closing:
            self._shared.before_input()
            action()
            self.flush()

    def session(self, version: int, member: str, venue: str) -> Session:
        """Made if it is new."""
        return self._directory.session(version, member, venue)

    def restore(self, key: str, next_in: int, next_out: int) -> Session:
        session = self._directory.session(*parse_key(key))
        session.next_in = next_in
        session.next_out = next_out
        return session

    def reset_sessions(self) -> None:
        """Log every member out and start its numbers again from 1."""
        why = "the trading day has ended; log on again from MsgSeqNum 1"
        for session in list(self.sessions.values()):
            if session.conversation is not None:
                session.conversation.log_out(why, hang_up=True)
            session.reset()

    def trouble(self, member: str) -> Trouble:
        return self._directory.trouble(member)

    def keep_recent(self, count: int) -> None:
        """Keep up to this many of each session's latest messages; 0 switches that off."""
        self._shared.tap.keep_recent(count)

    def recent(self, session: Session) -> list[tuple[int, str, str]]:
        """Oldest first: the wall clock in nanoseconds, "in" or "out", and the message, passwords masked."""
        return self._shared.tap.recent(session)

    async def close(self) -> None:
        """Log everyone out, and wait a little for their answers."""
        board = self._board
        self.closing = True
        for server in self._servers:
            server.close()
        try:
            board.log_out_all("the server is shutting down")
            self.flush()
            loop = asyncio.get_running_loop()
            deadline = loop.time() + self.settings.logout_timeout
            while board.conversations and not board.stopped and loop.time() < deadline:
                await asyncio.sleep(_POLL)
            self.flush()
        finally:
            self.abort()

    def abort(self) -> None:
        """Cut every connection. After this nothing is saved or written, or told to the application."""
        self.closing = True
        if self._timer is not None:
            self._timer.cancel()
        for server in self._servers:
            server.close()
        self._board.stop()

    def _start_ticking(self) -> None:
        if self._timer is None:
            self._tick()

    def _tick(self) -> None:
        self._timer = asyncio.get_running_loop().call_later(TICK, self._tick)
        self._board.tick()

    def _wake(self) -> None:
        if self._timer is not None:  # until then there may be no loop, and the first tick flushes
            asyncio.get_running_loop().call_soon(self._board.flush_if_needed)
