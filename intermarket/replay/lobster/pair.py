"""Tells a LOBSTER pair by its content, and which file is which."""

from datetime import date
from pathlib import Path
from typing import NamedTuple

from intermarket.errors import InputError
from intermarket.replay.lobster.sheet import Sheet, open_sheet
from intermarket.replay.stamps import date_in_name

MESSAGE_WIDTHS = (6, 7)  # the seventh column names the participant

_BOTH = "a LOBSTER replay takes a message file and its order book file"


class Pair(NamedTuple):
    messages: Sheet
    book: Sheet

    @property
    def depth(self) -> int:
        return self.book.width // 4

    @property
    def ticker(self) -> str:
        """LOBSTER's file names begin with it."""
        return self.messages.path.name.partition("_")[0]


def lobster_day(paths: list[Path]) -> date | None:
    """Only the files' names tell it."""
    return next(filter(None, (date_in_name(path.name) for path in paths)), None)


def find_pair(paths: list[Path]) -> Pair | None:
    """None if these are not LOBSTER files."""
    found = [open_sheet(path) for path in paths]
    sheets = [sheet for sheet in found if sheet is not None]
    if not sheets:
        return None
    if len(paths) == 1:
        raise InputError(paths[0], 0, f"{_BOTH}: name both")
    if len(sheets) == 1:
        raise InputError(paths[found.index(None)], 0, f"{_BOTH}, and this one has no rows of plain numbers")
    messages, book = sorted(sheets, key=_unlike_messages)
    if messages.width not in MESSAGE_WIDTHS:
        cause = (
            "a LOBSTER message file has 6 columns (time, type, order ID, size, price, direction), "
            f"but this one has {messages.width}"
        )
        raise InputError(messages.path, messages.first_line, cause)
    if book.width % 4:
        cause = (
            "a LOBSTER order book file has 4 columns a level (ask price, ask size, bid price, bid size), "
            f"but this one has {book.width}"
        )
        raise InputError(book.path, book.first_line, cause)
    return Pair(messages, book)


def _unlike_messages(sheet: Sheet) -> tuple[bool, bool, bool]:
    """Sorts the message file first: by its width, and then by its name."""
    return sheet.width not in MESSAGE_WIDTHS, "message" not in sheet.path.name.lower(), sheet.width % 4 == 0
