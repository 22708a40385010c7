"""The session layer of the client: logon, heartbeats, sequence numbers and logout."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime
from ssl import SSLContext

# It has no types, and is absent where the wheel is compiled.
import simplefix  # type: ignore[import-untyped, import-not-found, unused-ignore]

from intermarket.client.message import Message

BEGIN_STRINGS = {"4.2": "FIX.4.2", "4.4": "FIX.4.4", "5.0": "FIXT.1.1"}
_HEARTBEAT, _TEST_REQUEST, _RESEND_REQUEST, _SEQUENCE_RESET, _LOGOUT, _LOGON = "0", "1", "2", "4", "5", "A"
_INTERVAL = 30
_PATIENCE = 10
_MAX_UNREAD = 100_000


class Session:
    def __init__(self, member: str, venue: str, version: str, password: str) -> None:
        self._header = [(8, BEGIN_STRINGS[version]), (49, member), (56, venue)]
        self._logon = _logon(version, password)
        self._writer: asyncio.StreamWriter | None = None
        self._tasks: list[asyncio.Task[None]] = []  # the reader, and then the heartbeat
        self._ending = "the client has not logged on"  # why nothing can be sent; empty while connected
        self._start_afresh()

    def _start_afresh(self) -> None:
        self._inbox: asyncio.Queue[Message | None] = asyncio.Queue()  # None marks the end
        self._next_in = self._next_out = 1
        self._gap_until = 0  # the highest number seen beyond a gap, whose resend has been asked for
        self._leaving = False

    async def open(self, host: str, port: int, ssl: SSLContext | None) -> None:
        self._start_afresh()
        try:
            async with asyncio.timeout(_PATIENCE):
                reader, self._writer = await asyncio.open_connection(host, port, ssl=ssl)
                self._ending = ""
                self._tasks = [asyncio.create_task(self._read(reader)), asyncio.create_task(self._beat())]
                self.write(_LOGON, self._logon)
                await self.receive()
        except BaseException as error:
            await self._hang_up()
            if isinstance(error, TimeoutError):
                raise ConnectionError(
                    f"the Logon had no answer in {_PATIENCE} seconds: is this the FIX port?"
                ) from None
            raise

    async def close(self) -> None:
        try:
            if not self._ending:
                self._leaving = True
                self.write(_LOGOUT, [])
                await asyncio.wait(self._tasks[:1], timeout=2)
        finally:
            await self._hang_up()

    def write(self, msg_type: str, fields: Iterable[tuple[int, object]], seq: int = 0) -> int:
        """Returns its MsgSeqNum. Only a gap fill gives `seq`, and it uses up no number."""
        if self._writer is None or self._ending:
            raise ConnectionError(self._ending)
        number = seq or self._next_out
        message = simplefix.FixMessage()
        for tag, value in [*self._header, (35, msg_type), (34, number), (52, stamp())]:
            message.append_pair(tag, _encoded(tag, value), header=True)
        for tag, value in fields:
            message.append_pair(tag, _encoded(tag, value))
        self._writer.write(message.encode())
        if not seq:
            self._next_out += 1
        return number

    async def drain(self) -> None:
        if self._writer is not None:
            await self._writer.drain()

    async def receive(self) -> Message:
        if self._ending and self._inbox.empty():
            raise ConnectionError(self._ending)
        message = await self._inbox.get()
        if message is None:
            self._inbox.put_nowait(None)  # for any other task that waits
            raise ConnectionError(self._ending)
        return message

    async def _hang_up(self) -> None:
        self._end("the client has logged out")
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        self._tasks = []

    def _end(self, why: str) -> None:
        if not self._ending:
            self._ending = why
            self._inbox.put_nowait(None)
            if self._writer is not None:
                self._writer.close()

    async def _beat(self) -> None:
        with suppress(ConnectionError):
            while True:
                await asyncio.sleep(_INTERVAL)
                self.write(_HEARTBEAT, [])

    async def _read(self, reader: asyncio.StreamReader) -> None:
        parser = simplefix.FixParser()
        try:
            while not self._ending:
                data = await asyncio.wait_for(reader.read(8192), 3 * _INTERVAL)
                if not data:
                    self._end("the server closed the connection")
                parser.append_buffer(data)
                while not self._ending and (parsed := parser.get_message()) is not None:
                    fields = [(int(tag), value.decode(errors="replace")) for tag, value in parsed.pairs]
                    self._take(Message(fields))
        except TimeoutError:
            self._end("the server has fallen silent")
        except OSError as error:
            self._end(f"the connection was lost: {error}")
        except (simplefix.errors.ParsingError, ValueError, KeyError):
            self._end("what answers there does not speak FIX")

    def _take(self, message: Message) -> None:
        kind, seq = message.type, int(message[34])
        if kind == _LOGOUT:
            if not self._leaving and self._next_in > 1:  # a refused Logon needs no answer
                self.write(_LOGOUT, [])
            self._end(f"logged out: {message.get(58, 'no reason is given')}")
            return
        if kind == _TEST_REQUEST:
            self.write(_HEARTBEAT, [(112, message[112])])
        elif kind == _RESEND_REQUEST:  # a gap fill, so that an order is never sent twice
            gap_fill = [(43, "Y"), (122, message[52]), (123, "Y"), (36, self._next_out)]
            self.write(_SEQUENCE_RESET, gap_fill, seq=int(message[7]))
        if seq > self._next_in:  # the resend will bring this one again
            if self._gap_until < self._next_in:
                self.write(_RESEND_REQUEST, [(7, self._next_in), (16, 0)])
            self._gap_until = seq
        elif seq == self._next_in:
            self._next_in = int(message[36]) if kind == _SEQUENCE_RESET else seq + 1
            if kind not in (_HEARTBEAT, _TEST_REQUEST, _RESEND_REQUEST, _SEQUENCE_RESET):
                self._inbox.put_nowait(message)
            if self._inbox.qsize() > _MAX_UNREAD:
                self._end(f"{_MAX_UNREAD:,} messages have not been read")


def stamp() -> str:
    """simplefix's own warns of a deprecation from Python 3.12."""
    return f"{datetime.now(UTC):%Y%m%d-%H:%M:%S.%f}"[:-3]


def _logon(version: str, password: str) -> list[tuple[int, object]]:
    fields: list[tuple[int, object]] = [(98, 0), (108, _INTERVAL), (141, "Y")]
    if password and version == "4.2":
        fields += [(95, len(password.encode())), (96, password)]
    elif password:
        fields.append((554, password))
    if version == "5.0":
        fields.append((1137, "9"))
    return fields


def _encoded(tag: int, value: object) -> bytes:
    text = str(value)
    if not text or "\x01" in text:
        raise ValueError(f"the value of tag {tag} must not be empty, nor hold the SOH character")
    return text.encode(errors="replace")
