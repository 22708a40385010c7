"""Keys and their values as text, whether a script or a TOML file gave them."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from intermarket.settings.values import unknown

Keys = dict[str, str]
KeyTable = Mapping[str, Callable[[str], Any]]  # each key with the reader of its value

_FILE_KEYS = ("password-file", "tls-ca")


class BadKey(ValueError):
    """Names the key, so that a configuration file's error can name its line."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(cause)
        self.key = key


def python_name(key: str) -> str:
    return key.replace("-", "_")


def file_in(folder: Path, name: str) -> Path:
    """A name may be a whole path, or begin with ~."""
    return folder / os.path.expanduser(name)  # noqa: PTH111 (Path's own raises for an unknown user)


def locate_files(keys: Keys, folder: Path | None) -> None:
    """Give each file in `keys` its whole path, because they are stored and read again from elsewhere."""
    for key in _FILE_KEYS:
        if folder is not None and key in keys:
            keys[key] = str(file_in(folder, keys[key]).absolute())


def refuse_unknown(keys: Keys, *tables: KeyTable) -> None:
    known = [key for table in tables for key in table]
    for key in keys:
        if key not in known:
            raise BadKey(key, str(unknown("key", key, known)))


def read_known(keys: Keys, table: KeyTable) -> dict[str, Any]:
    """The values of the keys that are in `table`, by their Python names."""
    values = {}
    for key, text in keys.items():
        if key in table:
            try:
                values[python_name(key)] = table[key](text)
            except ValueError as error:
                raise BadKey(key, f"{key}: {error}") from None
    return values


def read_keys(keys: Keys, table: KeyTable) -> dict[str, Any]:
    refuse_unknown(keys, table)
    return read_known(keys, table)
