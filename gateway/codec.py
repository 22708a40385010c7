"""FIX's tag=value encoding. Text is Latin-1 throughout, so that one character is one byte."""

import re
import time
from datetime import UTC, datetime
from typing import Final
from zlib import adler32

SOH: Final = "\x01"
SECOND: Final = 1_000_000_000
TRAILER_SIZE: Final = 7
CHECKSUMS: Final = [f"{total:03}" for total in range(256)]
TRAILERS: Final = [f"10={digits}\x01".encode() for digits in CHECKSUMS]

_UNSAFE: Final = re.compile("[\x00-\x1f\x7f]")
_ADLER: Final = adler32


def clean(text: str) -> str:
    """Make any text safe as the value of a field. It stays empty if it was, and no field may be."""
    if text.isascii() and text.isprintable():
        return text
    return _UNSAFE.sub(" ", text).encode("latin-1", "replace").decode("latin-1")


def excerpt(text: str) -> str:
    """A user's value as a refusal quotes it."""
    return f"'{clean(text)}'" if len(text) <= 40 else f"'{clean(text[:40])}...' ({len(text)} characters)"


def checksum(data: bytes) -> int:
    # The low half of Adler-32 is one more than the sum of the bytes, modulo 65521.
    # 256 bytes cannot reach that modulus.
    if len(data) <= 256:
        return (_ADLER(data) - 1) & 255
    total = 0
    for start in range(0, len(data), 256):
        total += (_ADLER(data[start : start + 256]) - 1) & 255
    return total & 255


def frame(begin_string: str, fields: str) -> bytes:
    """A whole message, from its fields after BodyLength and before CheckSum."""
    data = f"8={begin_string}\x019={len(fields)}\x01{fields}".encode("latin-1", "replace")
    return data + TRAILERS[checksum(data)]


def split_frames(data: bytes) -> list[str]:
    """The messages in a run of our own, whose lengths can be trusted."""
    text = data.decode("latin-1")
    frames = []
    start = 0
    while start < len(text):
        digits = text.index("\x019=", start) + 3
        body = text.index(SOH, digits) + 1
        end = body + int(text[digits : body - 1]) + TRAILER_SIZE
        frames.append(text[start:end])
        start = end
    return frames


def possible_duplicate(original: str, stamp: str) -> bytes:
    """One of our own messages as it is sent again: 43=Y, a new 52, and the first 52 in 122."""
    begin, _, msg_type, seq, sender, target, sent, rest = original[:-TRAILER_SIZE].split(SOH, 7)
    header = f"{msg_type}\x01{seq}\x0143=Y\x01{sender}\x01{target}\x0152={stamp}\x01"
    # If the wall clock has been set back, a first sending that seems later would end the session.
    return frame(begin[2:], f"{header}122={min(sent[3:], stamp)}\x01{rest}")


def peek(text: str, tag: int) -> str:
    """The first value of a tag in a message that has not been parsed, or ""."""
    return text.partition(f"\x01{tag}=")[2].partition(SOH)[0]


def format_second(seconds: int) -> str:
    return time.strftime("%Y%m%d-%H:%M:%S", time.gmtime(seconds))


def parse_second(stamp: str) -> int:
    """The whole seconds since the epoch of a UTCTimestamp, or -1 if there is no such date."""
    try:
        day = datetime(int(stamp[:4]), int(stamp[4:6]), int(stamp[6:8]), tzinfo=UTC)
        return int(day.timestamp()) + int(stamp[9:11]) * 3600 + int(stamp[12:14]) * 60 + int(stamp[15:17])
    except ValueError:
        return -1
