"""What the commands share in talking to a person."""

import os

from intermarket.errors import InputError


def printable(text: str) -> str:
    """Members choose their own IDs and texts, which must not drive the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in text)


def unreachable(protocol: str, host: str, port: int, error: Exception) -> InputError:
    if isinstance(error, ConnectionRefusedError) or "Connect call failed" in str(error):
        cause = f"nothing listens there: start `intermarket serve`, or give its --{protocol.lower()}-port"
    elif isinstance(error, ConnectionError) and error.errno:
        cause = os.strerror(error.errno)
    else:
        cause = getattr(error, "strerror", None) or str(error)
    return InputError(f"{protocol} on {host}:{port}", 0, printable(cause))
