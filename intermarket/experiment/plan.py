"""An experiment's file: a script with blanks, and the grid of settings that fills them."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from exchange import eastern
from intermarket import shipped
from intermarket.config import Config
from intermarket.errors import InputError
from intermarket.experiment.measures import MEASURES
from intermarket.experiment.trial import Trial
from intermarket.replay.files import digest
from intermarket.scenario.clock import DEFAULT_DAY, DEFAULT_TIME
from intermarket.scenario.scope import Scope
from intermarket.scenario.script import parse
from intermarket.settings import values
from intermarket.settings.keys import BadKey, KeyTable, read_keys
from intermarket.settings.tomlfile import as_text, parse_toml, spelled
from intermarket.textfile import read_text
from intermarket.version import VERSION

MAX_SETTINGS = 1_000
MAX_RUNS = 1_000_000

_BLANK = re.compile(r"\{([^{}\s]*)\}")
_KEYS: KeyTable = {
    "title": str,
    "about": str,
    "script": str,
    "seeds": values.between(1, MAX_RUNS),
    "symbol": values.name,
    "members": values.list_of(values.name),
    "warm-up": values.duration,
}

Setting = tuple[str, ...]  # a value for each key of the grid


@dataclass(frozen=True)
class Plan:
    path: Path
    title: str
    about: str
    script: str
    grid: dict[str, list[str]]
    seeds: range
    trials: dict[Setting, Trial]


def load_plan(path: Path, seeds: int | None = None) -> Plan:
    """Every setting's script is parsed here, so that a mistake is found before any run."""
    ours = shipped.config_folder() / "experiments" / f"{path.name}.toml"
    if not path.is_file() and len(path.parts) == 1 and ours.is_file():
        path = ours
    text = read_text(path)
    tables = {spelled(key): value for key, value in parse_toml(text, path).items()}
    try:
        return _plan(path, text, tables, seeds)
    except BadKey as error:
        raise InputError(path, _line_of(error.key, text), str(error)) from None


def _plan(path: Path, text: str, tables: dict[str, Any], seeds: int | None) -> Plan:
    grid = _grid(tables.pop("grid", {}))
    given = read_keys({key: _text(key, value) for key, value in tables.items()}, _KEYS)
    if "script" not in given:
        raise BadKey("script", 'the script is missing: write script = """...""" above [grid]')
    count, script = seeds or given.get("seeds", 20), given["script"]
    settings = prod(map(len, grid.values()))
    if settings > MAX_SETTINGS or settings * count > MAX_RUNS:
        raise BadKey("grid", f"the limits are {MAX_SETTINGS:,} settings and {MAX_RUNS:,} runs")
    code = _padding(text) + re.sub(r"#.*", "", script)
    _check_blanks(code, grid, path)
    digest_of = cache(digest)
    trials = {
        setting: _trial(_fill(code, dict(zip(grid, setting, strict=True))), path, given, digest_of)
        for setting in product(*grid.values())
    }
    title, about = given.get("title", path.stem), given.get("about", "")
    return Plan(path, title, about, script, grid, range(1, count + 1), trials)


def _padding(text: str) -> str:
    """Blank lines that give each statement of the script the number of its line in the file."""
    opens_with_break = re.search(r"""(?im)^\s*script\s*=\s*("{3}|'{3})\n""", text) is not None
    return "\n" * (_line_of("script", text) - 1 + opens_with_break)


def _trial(script: str, path: Path, given: dict[str, Any], digest_of: Callable[[Path], str]) -> Trial:
    scope = Scope(Config().home, eastern.instant(DEFAULT_DAY, DEFAULT_TIME), path.parent)
    start = parse(script, str(path), scope).start
    symbol, members = _symbol(given.get("symbol"), scope), _members(given.get("members", ()), scope)
    warm_up = given.get("warm_up", 0)
    if scope.now <= start + warm_up:
        raise BadKey("script", "the script ends before anything is measured: end it with a longer `wait`")
    digests = [digest_of(file) for file in _files(script, path.parent)]
    inputs = (VERSION, *MEASURES, script.split(), digests, symbol, members, warm_up)
    mark = hashlib.sha256(repr(inputs).encode()).hexdigest()[:20]
    return Trial(mark, script, str(path.absolute()), symbol, members, warm_up)


def _grid(table: Any) -> dict[str, list[str]]:
    if not isinstance(table, dict):
        raise BadKey("grid", "the grid is a table: write [grid], and below it NAME = [VALUE, ...]")
    grid = {}
    for key, items in table.items():
        if not isinstance(items, list):
            hint = "goes above [grid]" if key in _KEYS else 'takes a list, as in ["1ms", "5ms"]'
            raise BadKey(key, f"{key} {hint}")
        texts = grid[key] = [_text(key, item) for item in items]
        if not texts or len(set(texts)) < len(texts) or not all(each.isprintable() for each in texts):
            raise BadKey(key, f"{key} needs one value or more, each on one line and each different")
        if key == "seed" or key in MEASURES:
            raise BadKey(key, f"{key} is the name of a column of the results: choose another")
    return grid


def _text(key: str, value: Any) -> str:
    if isinstance(value, dict):
        raise BadKey(key, str(values.unknown("table", key, ["grid"])))
    return as_text(key, value)


def _fill(code: str, setting: dict[str, str]) -> str:
    return _BLANK.sub(lambda blank: setting[blank[1]], code)


def _check_blanks(code: str, grid: dict[str, list[str]], path: Path) -> None:
    for blank in _BLANK.finditer(code):
        if blank[1] not in grid:
            cause = str(values.unknown("key of the grid", blank[1], grid))
            if blank[1] == "seed":
                cause = "leave {seed} out: each run's seed reaches every agent by itself"
            raise InputError(path, code.count("\n", 0, blank.start()) + 1, cause)
    for key in grid:
        if f"{{{key}}}" not in code:
            raise BadKey(key, f"the script has no {{{key}}}, so this key would change nothing")


def _symbol(given: str | None, scope: Scope) -> str:
    if given in scope.symbols or (given is None and len(scope.symbols) == 1):
        return given or next(iter(scope.symbols))
    raise BadKey("symbol", 'give symbol = "NAME": the one of the script\'s symbols that is measured')


def _members(given: tuple[str, ...], scope: Scope) -> tuple[str, ...]:
    for member in given:
        if member not in scope.members:
            raise BadKey("members", str(values.unknown("member", member, sorted(scope.members))))
    return given


def _files(script: str, folder: Path) -> list[Path]:
    """The recordings and agents' classes that it names, for a run depends on them too."""
    names = re.findall(r"(?i)\bclass=(\S+):", script)
    names += " ".join(re.findall(r"(?im)^\s*replay\s(.*)", script)).split()
    return [folder / name for name in names if (folder / name).is_file()]


def _line_of(key: str, text: str) -> int:
    """A key begins its line, which tells it from the same word within the script."""
    name = re.escape(key).replace(r"\-", "[-_]")
    found = re.search(rf"""(?im)^[ \t]*\[?["']?{name}["']?[ \t]*[]=]""", text)
    return text.count("\n", 0, found.start()) + 1 if found else 0
