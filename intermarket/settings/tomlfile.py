"""TOML as people write it: any letter case, `_` for `-`, and errors that name their line."""

import re
from pathlib import Path
from typing import Any

from intermarket.errors import InputError
from intermarket.settings.keys import BadKey, Keys

_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    """A number with a point stays text, so that no float ever holds a price."""
    import tomllib

    try:
        return tomllib.loads(text, parse_float=str)
    except (ValueError, RecursionError) as error:
        place = _PLACE.search(str(error))
        line = int(place[1] or len(text.splitlines())) if place else 0
        raise InputError(path, line, f"not valid TOML: {_PLACE.sub('', str(error))}") from None


def spelled(key: str) -> str:
    """As the manual spells it."""
    return key.lower().replace("_", "-")


def as_keys(table: Any) -> Keys:
    """A table's keys and values, as a script would write them."""
    if not isinstance(table, dict):
        raise ValueError("this is a table: write its name in single brackets, and its keys below")
    keys: Keys = {}
    for key, value in table.items():
        if spelled(key) in keys:
            raise BadKey(key, f"{spelled(key)} is given twice, the second time as {key}")
        keys[spelled(key)] = as_text(key, value)
    return keys


def as_text(key: str, value: Any) -> str:
    if isinstance(value, dict):
        raise BadKey(key, f'{key} is a table, not a value: put a name with a dot in quotes, as in "BRK.B"')
    if isinstance(value, list):
        return ",".join(as_text(key, item) for item in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value)


def line_of(text: str, steps: list[str]) -> int:
    """The line of a table or key such as ["symbol", "XYZ", "lot"], or 0. tomllib keeps no places."""
    code = re.sub(r"(?m)^[ \t]*#.*$", "", text)
    names = [re.escape(step).replace(r"\-", "[-_]") for step in steps]
    dotted = r"[\"']?\s*\.\s*[\"']?".join(names[:2])
    at = _follow(code, [dotted, *names[2:]])
    if at is None:
        at = _follow(code, names)
    return 0 if at is None else code.count("\n", 0, at) + 1


def _follow(code: str, names: list[str]) -> int | None:
    """Look for each name after the one before. Returns where the last that was found begins."""
    at = None
    for name in names:
        found = re.compile(rf"(?i)(?<![\w-]){name}[\"']?\s*[]=.]").search(code, at or 0)
        if found is None:
            break
        at = found.start()
    return at
