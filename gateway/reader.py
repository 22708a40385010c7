"""Find the messages in a stream of bytes, however it is cut.

`next_message` first tries the regular expressions of the shapes that this connection has lately sent, which
frame, split and validate in one step. Whatever none of them takes, with the right length and checksum, goes
through `next_frame` and the parser, and only that path ever finds fault.
"""

import re
from typing import Final

from gateway.codec import CHECKSUMS, SOH, TRAILER_SIZE, checksum, excerpt
from gateway.message import Message, Shape
from gateway.parser import Parser

_HEAD: Final = re.compile(r"8=FIX[T.0-9A-Z]{0,12}\x019=([0-9]{1,10})(\x01)?")
_PARTIAL_HEAD: Final = re.compile(r"8(=(F(I(X[T.0-9A-Z]{0,12}(\x01(9(=[0-9]{0,9})?)?)?)?)?)?)?")
_TRAILER: Final = re.compile(r"\x0110=([^\x01]{0,8})\x01")
_START: Final = "8=FIX"
_RECENT_SHAPES: Final = 8


class Unreadable(Exception):
    """Input that has been dropped. After a fatal one the connection cannot go on."""

    def __init__(self, why: str, frame: str = "", fatal: bool = False) -> None:
        super().__init__(why)
        self.why = why
        self.frame = frame
        self.fatal = fatal


class Reader:
    def __init__(self, max_size: int) -> None:
        self.max_size = max_size
        self._data = b""
        self._text = ""  # the same as _data
        self._start = 0  # of the message last read
        self._at = 0
        self._awaited = 0  # the size of the frame at _at, while it is known to be incomplete
        self._shapes: list[Shape] = []  # compiled ones, the latest first

    def feed(self, data: bytes) -> None:
        if self._at < len(self._data):
            data = self._data[self._at :] + data
        self._data = data
        self._text = data.decode("latin-1")
        self._start = self._at = 0

    def last_frame(self) -> str:
        return self._text[self._start : self._at]

    def last_size(self) -> int:
        return self._at - self._start

    def next_message(self, parser: Parser) -> Message | None:
        """None when more bytes are needed."""
        start = self._at
        if len(self._text) - start <= self._awaited:
            return None
        for shape in self._shapes:
            match = shape.match
            found = None if match is None else match(self._text, start)
            if found is None:
                continue
            values: tuple[str, ...] = found.groups()
            end: int = found.end()
            trailer = end - TRAILER_SIZE
            length = trailer - start - len(parser.prefix) - len(values[0]) - 3  # less "9=", its value and SOH
            if length != _digits(values[0]) or length > self.max_size:
                break
            if values[len(values) - 1] != CHECKSUMS[checksum(self._data[start:trailer])]:
                break
            self._start = start
            self._at = end
            self._awaited = 0
            return Message(shape, values, _digits(values[shape.listed[34]]))

        frame = self.next_frame()
        if not frame:
            return None
        if not frame.startswith(parser.prefix):
            said = excerpt(frame[2 : frame.index(SOH)])
            why = f"BeginString (8) is {said}; this session logged on with {parser.prefix[2:-1]}"
            raise Unreadable(why, frame, True)
        message = parser.parse(frame)
        if message.shape.match is not None and message.shape not in self._shapes:
            self._shapes = [message.shape, *self._shapes[: _RECENT_SHAPES - 1]]
        return message

    def next_frame(self) -> str:
        """The next frame whose first three fields, length and checksum are right; or "" for now."""
        text = self._text
        start = self._at
        while start < len(text) and text[start] in "\r\n":  # from people who type or paste messages
            start += 1
        self._start = self._at = start
        self._awaited = 0
        if start == len(text) or _PARTIAL_HEAD.fullmatch(text, start):
            return ""
        head = _HEAD.match(text, start)
        if head is not None and (len(head[1]) > 9 or int(head[1]) > self.max_size):
            self._at = len(text)
            why = f"BodyLength (9) is over the limit; a message may have {self.max_size} bytes"
            raise Unreadable(why, text[start : start + 1024], True)
        if head is None or not head[2]:
            self._skip(start + 1)
            why = "a message must begin with BeginString (8) and BodyLength (9), each ended by SOH (byte 1)"
            raise Unreadable(why, text[start : min(self._at, start + 1024)])

        body = head.end()
        stated = int(head[1])
        trailer = _TRAILER.search(text, body + stated - 1)
        if trailer is None:
            if len(text) - body <= self.max_size + 2 * TRAILER_SIZE:
                self._awaited = body + stated - start
                return ""
            self._skip(max(body + stated, text.rfind(_START)))  # none before the last has a trailer either
            raise Unreadable("no CheckSum (10) follows the body; every message must end with one")
        self._at = trailer.end()
        frame = text[start : self._at]
        if trailer.start() != body + stated - 1:
            actual = text.index("\x0110=", body - 1) + 1 - body
            raise Unreadable(f"BodyLength (9) is {stated}, but the body has {actual} bytes", frame)
        right = CHECKSUMS[checksum(self._data[start : body + stated])]
        if trailer[1] != right:
            raise Unreadable(f"CheckSum (10) is {excerpt(trailer[1])}; it must be {right}", frame)
        if not text.startswith("35=", body):
            raise Unreadable("MsgType (35) must be the third field, after 8 and 9", frame)
        return frame

    def _skip(self, start: int) -> None:
        """Go to where the next message begins, or may turn out to."""
        at = self._text.find(_START, start)
        if at < 0:
            at = max(start, len(self._text) - len(_START) + 1)
            while not _START.startswith(self._text[at:]):
                at += 1
        self._at = at


def _digits(text: str) -> int:
    """Compiled, this is several times faster than int()."""
    value = 0
    for place in range(len(text)):
        value = value * 10 + ord(text[place]) - 48
    return value
