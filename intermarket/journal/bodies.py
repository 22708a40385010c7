"""A row's `body`: an LZ4 block, with a checksum beside it.

A batch's is five lines: its state, its open orders, its finished orders and its events as JSON, and then its
FIX messages as sent. The others are JSON.
"""

from zlib import adler32

from lz4.block import compress, decompress  # type: ignore[import-untyped]

from intermarket.journal.database import damaged

Part = tuple[int, bytearray]  # a checksum and a body


def packed(data: bytes) -> Part:
    """Compressing costs less than writing what it saves."""
    body = compress(data)
    return adler32(body), bytearray(body)  # sqlite3 looks for an adapter for bytes, and not for this


def unpacked(source: object, what: str, checksum: int, body: object) -> bytes:
    if not isinstance(body, bytes) or adler32(body) != checksum:
        raise damaged(source, f"{what} does not match its checksum")
    data: bytes = decompress(body)
    return data


def batch_parts(source: object, batch: int, checksum: int, body: object) -> list[bytes]:
    """Its state, open orders, finished orders, events and FIX messages."""
    return unpacked(source, f"batch {batch}", checksum, body).split(b"\n", 4)
