"""Reads events from the output of `run --json` or from a data directory."""

import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import msgspec

from intermarket.audit.schema import convert
from intermarket.audit.units import read_time
from intermarket.errors import InputError
from intermarket.textfile import read_lines

# An event's name, its time, the venue where it happened, and its values with prices in millionths.
Recorded = tuple[str, int, str, dict[str, Any]]

DEFAULT_HOME = "IMKT"

_FEED = ("away-quote", "away-trade")  # these happen at home, which reads the feed
_EXPECTED = "give the output of `intermarket run --json`, or a data directory"


def read_events(source: Path | str) -> Iterator[Recorded]:
    """The events of a data directory, of a file of JSON lines, or with `-` of standard input."""
    path = Path(source)
    if str(source) == "-":
        return _read_json(_standard_input(), "standard input")
    if not os.path.lexists(path):
        raise InputError(path, 0, "no such file or data directory")
    if path.is_dir() or path.suffix == ".sqlite":
        from intermarket.journal.history import read_history

        return read_history(path if path.is_dir() else path.parent)
    return _read_json(read_lines(path), path)


def _standard_input() -> Iterator[str]:
    device = Path("/dev/stdin")
    try:
        yield from read_lines(device) if device.is_fifo() or device.is_file() else sys.stdin
    except InputError as error:
        raise InputError("standard input", error.line, error.cause) from None
    except UnicodeDecodeError:
        raise InputError("standard input", 0, "this is not UTF-8 text") from None


def _read_json(lines: Iterable[str], source: object) -> Iterator[Recorded]:
    home, found = DEFAULT_HOME, False
    for number, line in enumerate(lines, 1):
        if not line or line.isspace():
            continue
        try:
            event = _parse(line, home)
        except ValueError as error:
            raise InputError(source, number, str(error)) from None
        if event[0] == "start":
            home = event[2]
        found = True
        yield event
    if not found:
        raise InputError(source, 0, f"there is no event here: {_EXPECTED}")


def _parse(line: str, home: str) -> Recorded:
    try:
        values = msgspec.json.decode(line)
    except (msgspec.DecodeError, RecursionError) as error:
        raise ValueError(f"this line is not one JSON object ({error}): {_EXPECTED}") from None
    if not isinstance(values, dict) or not isinstance(values.get("event"), str):
        raise ValueError(f'this line is no event, for it has no "event" key: {_EXPECTED}')
    name, stamp = values.pop("event"), values.pop("time", None)
    try:
        time = read_time(stamp)
    except (TypeError, ValueError):
        raise ValueError(f"time must be like 2006-10-02T10:00:00-04:00, not {str(stamp)[:40]!r}") from None
    elsewhere = name.startswith("away-") and name not in _FEED
    if elsewhere:
        if values.get("venue") is None:
            raise ValueError(f"the {name[:40]} event has no venue")
        name = "trade" if name == "away-match" else name.removeprefix("away-")
    convert(name, values)
    return name, time, values["venue"] if elsewhere or name == "start" else home, values
