"""The server's log: readable on a terminal, JSON lines otherwise."""

import sys
from collections import deque
from time import time_ns

import structlog

from gateway.session import Session

log: structlog.typing.FilteringBoundLogger = structlog.get_logger()

NOTICES = 1000
_MAX_TEXT = 1000
_ROUTINE = frozenset({"logon", "logout"})


def start_log() -> None:
    terminal = sys.stderr.isatty()
    structlog.configure(
        processors=[
            structlog.processors.add_log_level,
            structlog.processors.TimeStamper(fmt="%H:%M:%S" if terminal else "iso", utc=not terminal),
            structlog.processors.format_exc_info,
            structlog.dev.ConsoleRenderer(repr_native_str=True)
            if terminal
            else structlog.processors.JSONRenderer(),
        ],
        logger_factory=lambda *_: _Stderr(),
        cache_logger_on_first_use=True,
    )


class _Stderr:
    def _write(self, line: str) -> None:
        try:
            sys.stderr.write(line + "\n")
        except OSError:  # a log that cannot be written must not stop the market
            return

    info = warning = error = _write


def note(level: str, text: str) -> None:
    (log.warning if level == "warning" else log.info)(text)


class FixLog:
    """What the gateway has to say. The latest notices are also kept, for the control API."""

    def __init__(self) -> None:
        self.kept: deque[tuple[int, Session | None, str, str]] = deque(maxlen=NOTICES)

    def add(self, session: Session | None, what: str, text: str) -> None:
        self.kept.append((time_ns(), session, what, text[:_MAX_TEXT]))
        values = {"session": session.key} if session is not None else {}
        (log.info if what in _ROUTINE else log.warning)(what, **values, **({"text": text} if text else {}))
