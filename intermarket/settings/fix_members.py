"""The keys of a member that the FIX gateway reads."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from exchange.checks import MAX_QTY
from exchange.units import parse_price
from intermarket.settings import values
from intermarket.settings.keys import BadKey, Keys, KeyTable, locate_files, read_known
from intermarket.settings.trouble import make_trouble, read_trouble

if TYPE_CHECKING:
    from gateway.trading.desk import Desk

MAX_PASSWORD = 1_000


def _usable(password: str, place: str) -> bytes:
    if not 0 < len(password) <= MAX_PASSWORD or not password.isprintable():
        raise ValueError(f"{place} must hold a password: one line of 1 to {MAX_PASSWORD:,} characters")
    return password.encode()


def _password_in_environment(variable: str) -> bytes:
    if variable not in os.environ:
        # Not named, in case the password itself was written here by mistake.
        raise ValueError("no such environment variable is set: give its name here, and the password in it")
    return _usable(os.environ[variable], variable)


def _password_in_file(name: str) -> bytes:
    try:
        with Path(name).open("rb") as file:
            data = file.read(4 * MAX_PASSWORD + 8)
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except OSError as error:
        raise ValueError(f"cannot read {name}: {error.strerror}") from None
    except UnicodeError:
        raise ValueError(f"{name} is not UTF-8 or UTF-16 text") from None
    return _usable(text.strip(), name)


def _no_password_here(text: str) -> str:
    raise ValueError("a password is never written here: use password-env or password-file")


def _amount(text: str) -> int:
    if (amount := parse_price(text)) < 0:
        raise ValueError(f"{text} is below zero: 0 means no limit")
    return amount


def _trouble(text: str) -> tuple[str, ...]:
    words = tuple(text.replace(",", " ").split())
    read_trouble(words)
    return words


FIX_MEMBER_KEYS: KeyTable = {
    "password": _no_password_here,
    "password-env": _password_in_environment,
    "password-file": _password_in_file,
    "drop-copy": values.list_of(values.name),
    "cancel-on-disconnect": values.yes_no,
    "solicitations": values.yes_no,
    "auctions": values.yes_no,
    "max-order-qty": values.between(0, MAX_QTY),
    "max-order-value": _amount,
    "price-collar": lambda text: _amount(text.removesuffix("%")),
    "kill-switch": values.yes_no,
    "trouble": _trouble,
}
PASSWORD_KEYS = frozenset({"password-env", "password-file"})


def refuse_two_passwords(keys: Keys) -> None:
    if keys.keys() >= PASSWORD_KEYS:
        raise BadKey("password-file", "give password-env or password-file, not both")


def take_password(known: dict[str, Any]) -> bytes:
    """Take it out of the values that were read. Empty if there is none."""
    password: bytes = known.pop("password_env", b"") or known.pop("password_file", b"")
    return password


def fix_member(name: str, keys: Keys, folder: Path | None) -> Callable[[Desk], None]:
    """Check the keys now, and return what applies them. `run` has no desk, and imports no gateway."""
    locate_files(keys, folder)
    refuse_two_passwords(keys)
    known = read_known(keys, FIX_MEMBER_KEYS)
    password = take_password(known)

    def apply(desk: Desk) -> None:
        from gateway.trading.access import digest
        from gateway.trading.settings import MemberSettings

        settings = MemberSettings(password=digest(password) if password else b"", **known)
        # A member is declared again whenever one key changes, which must not start its trouble afresh.
        if settings.trouble != desk.roster.member(name).settings.trouble:
            make_trouble(desk.hub.trouble(name), read_trouble(["clear", *settings.trouble]))
        desk.set_member(name, settings)

    return apply
