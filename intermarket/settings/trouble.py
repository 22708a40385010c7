"""Trouble on demand for a FIX member, as a configuration or a script words it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from intermarket.settings import values

if TYPE_CHECKING:
    from gateway.trouble import Trouble

Changes = list[tuple[str, Any]]

_times = values.between(0, 1_000_000_000)
_VALUED: dict[str, Callable[[str], Any]] = {
    "delay": values.duration,
    "skip": _times,
    "duplicate": _times,
    "reject": _times,
    "throttle": _times,
    "silent": values.yes_no,
}
_BARE = ("drop", "silent", "clear")
LASTING = tuple(_VALUED)  # the others happen once


def read_trouble(words: Iterable[str]) -> Changes:
    changes: Changes = []
    for word in words:
        kind, equals, text = word.lower().partition("=")
        if kind in _VALUED and equals:
            try:
                changes.append((kind, _VALUED[kind](text)))
            except ValueError as error:
                raise ValueError(f"{kind}: {error}") from None
        elif kind in _BARE and not equals:
            changes.append((kind, True))
        elif kind in _VALUED or kind in _BARE:
            raise ValueError(
                f"{kind} takes no value" if equals else f"{kind} needs a value: write {kind}=..."
            )
        else:
            raise values.unknown("trouble", kind, [*_VALUED, *_BARE])
    return changes


def make_trouble(trouble: Trouble, changes: Changes) -> None:
    for kind, value in changes:
        if kind == "clear":
            trouble.clear()
        else:
            setattr(trouble, kind, value)
