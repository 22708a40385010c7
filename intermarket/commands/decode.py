"""`intermarket decode`: print a FIX log with the names of its tags."""

import re
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Annotated

import typer

from gateway.codec import SOH
from gateway.dictionary.accepted import dictionary
from gateway.dictionary.standard import Layout
from gateway.masking import mask
from gateway.versions import FIX42, FIX44, FIX50
from intermarket.errors import InputError
from intermarket.fixnames import name_and_meaning, split_fields, tag_number, type_name
from intermarket.terminal import printable
from intermarket.textfile import read_lines

# Whatever comes between BeginString and the next tag is the separator: SOH, |, ^A, \x01, <SOH> and so on.
_START = re.compile(r"8=(FIXT?\.[0-9]\.[0-9])(.{1,8}?)(?:9|35)=")
_VERSIONS = {"FIX.4.0": FIX42, "FIX.4.1": FIX42, "FIX.4.2": FIX42, "FIX.4.3": FIX44, "FIX.4.4": FIX44}
_TRAILER = re.compile(r"\x0110=[0-9]{1,3}(?![0-9])")
_HEAD = re.compile(r"8=[^\x01]*\x019=([0-9]{1,9})\x01")


def decode(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="FILE",
            help="Message logs, ours or any engine's. With none, or -, standard input is read.",
        ),
    ] = None,
) -> None:
    """Print FIX messages with the names of their tags and values. Passwords are masked."""
    for path in files or [Path("-")]:
        piped = path == Path("-")
        lines = (line.decode(errors="replace") for line in sys.stdin.buffer) if piped else read_lines(path)
        found = False
        for before, message in _messages(lines):
            print("\n".join(map(printable, _describe(before, message))), end="\n\n", flush=piped)
            found = True
        if not found:
            raise InputError("standard input" if piped else path, 0, "no FIX message here (8=FIX...)")


def _messages(lines: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each message with SOH for its separator, and the text before it, which is usually the time."""
    for line in lines:
        starts = list(_START.finditer(line))
        ends = [start.start() for start in starts[1:]] + [len(line)]
        for start, end in zip(starts, ends, strict=False):
            text = line[start.start() : end].rstrip("\r\n").replace(start[2], SOH)
            trailers = list(_TRAILER.finditer(text))
            before = line[: starts[0].start()].strip(" :\t\ufeff")
            yield before, (text[: trailers[-1].end()] if trailers else text.rstrip(SOH)) + SOH


def _describe(before: str, message: str) -> Iterator[str]:
    fields = split_fields(mask(message))
    first = dict(reversed(fields))
    standard = dictionary(_VERSIONS.get(first["8"], FIX50))
    msg_type = first.get("35", "")
    name = type_name(standard, msg_type)
    route = f"{first.get('49', '?')} -> {first.get('56', '?')}"
    yield f"{before}  {route}  #{first.get('34', '?')}  {name}".lstrip()
    depths = _depths(standard.body(msg_type)) if msg_type in standard.message_names else {}
    for tag, value in fields:
        field, meaning = name_and_meaning(standard, tag, value)
        label = "  " * depths.get(tag_number(tag), 0) + (field or "?")
        yield f"{tag:>7} {label:<24} {value}" + (f"  ({meaning})" if meaning else "")
    if warning := _framing_fault(message):
        yield f"      ! {warning}"


@cache
def _depths(layout: Layout) -> dict[int, int]:
    """How deep in repeating groups each tag lies."""
    depths: dict[int, int] = {}
    for group in layout.groups.values():
        depths |= {tag: depth + 1 for tag, depth in _depths(group).items()}
    return depths | dict.fromkeys(layout.order, 0)


def _framing_fault(message: str) -> str:
    head = _HEAD.match(message)
    end = message.rfind("\x0110=") + 1
    if head is None or not end:
        return "BodyLength or CheckSum is missing"
    if not message.isascii():
        return ""  # its bytes are no longer known
    if end - head.end() != int(head[1]):
        return f"BodyLength should be {end - head.end()}"
    right = f"{sum(message[:end].encode()) % 256:03}"
    return "" if message[end + 3 : -1] == right else f"CheckSum should be {right}"
