"""The keys of a venue that is reached over FIX."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from intermarket.settings import values
from intermarket.settings.fix_members import FIX_MEMBER_KEYS, refuse_two_passwords, take_password
from intermarket.settings.keys import BadKey, Keys, KeyTable, locate_files, read_known

if TYPE_CHECKING:
    from ssl import SSLContext

_ADDRESS = re.compile(
    r"(?:\[([0-9A-Fa-f:.]{2,45})\]|((?:[\w-]{1,63}\.)*[\w-]{1,63}\.?)):([0-9]{1,5})", re.ASCII
)
_VERSIONS = {"42": 42, "44": 44, "50": 50, "50sp2": 50, "t11": 50}


def _address(text: str) -> tuple[str, int]:
    match = _ADDRESS.fullmatch(text) if len(text) <= 260 else None
    if match is None or not 0 < int(match[3]) <= 65535:
        raise ValueError(f"{values.quoted(text)} is not HOST:PORT, as in 127.0.0.1:9879")
    return match[1] or match[2], int(match[3])


def _version(text: str) -> int:
    version = _VERSIONS.get(re.sub(r"^fix|[. ]", "", text.lower()))
    if version is None:
        raise ValueError(f"{values.quoted(text)} is not one of 4.2, 4.4, 5.0")
    return version


def _comp_id(text: str) -> str:
    if not re.fullmatch("[ -~]{1,64}", text):
        raise ValueError(f"{values.quoted(text)} is not a CompID: use 1 to 64 printable ASCII characters")
    return text


LINK_KEYS: KeyTable = {
    "address": _address,
    "fix-version": _version,
    "sender-comp-id": _comp_id,
    "target-comp-id": _comp_id,
    "password": FIX_MEMBER_KEYS["password"],
    "password-env": str,
    "password-file": str,
    "tls": values.yes_no,
    "tls-ca": str,
}


@dataclass(frozen=True)
class LinkSpec:
    venue: str
    host: str
    port: int
    version: int
    sender: str
    target: str
    password: str = field(repr=False)
    tls: SSLContext | None

    @property
    def address(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def only_link_keys(keys: Keys) -> Keys:
    return {key: text for key, text in keys.items() if key in LINK_KEYS}


def without_link_keys(keys: Keys) -> Keys:
    return {key: text for key, text in keys.items() if key not in LINK_KEYS}


def link_spec(venue: str, keys: Keys, home: str, folder: Path | None, secrets: bool) -> LinkSpec | None:
    """None for a simulated venue. Without `secrets`, no password or certificate is read."""
    locate_files(keys, folder)
    given = read_known(keys, LINK_KEYS)
    if not given:
        return None
    if "address" not in keys:
        key = next(key for key in keys if key in LINK_KEYS)
        raise BadKey(key, f"{key} is for a venue that is reached over FIX: give its address too")
    refuse_two_passwords(keys)
    if "tls-ca" in keys and given.get("tls") is False:
        raise BadKey("tls-ca", "tls-ca needs tls to be on")
    names = read_known({"sender-comp-id": home, "target-comp-id": venue} | keys, LINK_KEYS)
    password = take_password(read_known(keys, FIX_MEMBER_KEYS)).decode() if secrets else ""
    tls = _tls(keys.get("tls-ca")) if secrets and given.get("tls", "tls-ca" in keys) else None
    host, port = given["address"]
    version = given.get("fix_version", 50)
    return LinkSpec(
        venue, host, port, version, names["sender_comp_id"], names["target_comp_id"], password, tls
    )


def _tls(authorities: str | None) -> SSLContext:
    import ssl

    try:
        return ssl.create_default_context(cafile=authorities)
    except OSError as error:
        cause = "it holds no PEM certificate" if isinstance(error, ssl.SSLError) else error.strerror
        raise BadKey("tls-ca", f"tls-ca: cannot use {authorities}: {cause}") from None
