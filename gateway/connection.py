"""One socket, feeding one conversation."""

import asyncio
from typing import cast

from gateway.conversation import Conversation
from gateway.line import Line
from gateway.polling import Polling
from gateway.switchboard import Switchboard


class _SocketLine(Line):
    def __init__(self, transport: asyncio.Transport) -> None:
        address = transport.get_extra_info("peername") or ("unknown", 0)
        super().__init__(f"{address[0]}:{address[1]}")
        self._transport = transport

    def write(self, data: bytes) -> None:
        if not self._transport.is_closing():  # it can be, before we are told
            self._transport.write(data)

    def backlog(self) -> int:
        return self._transport.get_write_buffer_size()

    def close(self) -> None:
        self.open = False
        self._transport.close()

    def abort(self) -> None:
        self.open = False
        self._transport.abort()


class Connection(asyncio.Protocol):
    conversation: Conversation
    _transport: asyncio.Transport

    def __init__(self, board: Switchboard, polling: Polling) -> None:
        self._board = board
        self._polling = polling
        self._waiting_turn = False

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self.conversation = self._board.connect(_SocketLine(self._transport))

    def data_received(self, data: bytes) -> None:
        self._polling.on_read()
        if not self._board.receive(self.conversation, data):
            self._polling.on_reply()
        elif not self._waiting_turn:
            # A flood waits in its own socket while the other connections have their turn.
            self._waiting_turn = True
            if not self._transport.is_closing():
                self._transport.pause_reading()
            asyncio.get_running_loop().call_soon(self._take_turn)

    def pause_writing(self) -> None:
        self.conversation.line.congested = True

    def resume_writing(self) -> None:
        self.conversation.line.congested = False
        self.conversation.outbox.flush_if_due()

    def connection_lost(self, exc: Exception | None) -> None:
        self._board.disconnect(self.conversation)

    def _take_turn(self) -> None:
        try:
            more = self._board.receive(self.conversation, b"")
        except Exception:
            self._transport.abort()  # as the event loop does when data_received fails
            raise
        if more:
            asyncio.get_running_loop().call_soon(self._take_turn)
            return
        self._waiting_turn = False
        if not self._transport.is_closing():
            self._transport.resume_reading()
