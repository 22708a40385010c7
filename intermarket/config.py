"""A configuration file: its tables as keys of text, with the line of each for errors."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from intermarket.errors import InputError
from intermarket.scenario.declarations import KINDS, declaration
from intermarket.settings import values
from intermarket.settings.keys import BadKey, Keys, file_in, locate_files, read_keys
from intermarket.settings.server import SECTIONS
from intermarket.settings.tomlfile import as_keys, line_of, parse_toml, spelled
from intermarket.textfile import read_text

if TYPE_CHECKING:
    from intermarket.scenario.scope import Scope
    from intermarket.scenario.statement import Action


@dataclass
class Config:
    path: Path = Path("configuration")
    text: str = ""
    sections: dict[str, Keys] = field(default_factory=dict)  # such as "fix"
    named: dict[tuple[str, str], Keys] = field(default_factory=dict)  # such as ("symbol", "XYZ")

    @property
    def home(self) -> str:
        name: str = self.section("home").get("name", "IMKT")
        return name

    def section(self, name: str) -> dict[str, Any]:
        """The values that the file gives, by their Python names."""
        with self.placed(name):
            return read_keys(self.sections.get(name, {}), SECTIONS[name])

    def file(self, name: str) -> Path:
        """A file that the configuration names lies relative to it."""
        return file_in(self.path.parent, name)

    def tables(self) -> list[tuple[str, str, Keys]]:
        """Each declaration's kind, name and keys, in the order in which they are made."""
        return [
            (kind, name, keys)
            for wanted in KINDS
            for (kind, name), keys in self.named.items()
            if kind == wanted
        ]

    def declarations(self, scope: Scope) -> list[Action]:
        """Check each, enter its name in `scope`, and return what declares it."""
        actions = []
        folder, scope.folder = scope.folder, self.path.parent
        for kind, name, keys in self.tables():
            with self.placed(kind, name):
                actions.append(declaration(kind, values.name(name), keys, scope))
        scope.folder = folder
        return actions

    @contextmanager
    def placed(self, *table: str) -> Iterator[None]:
        """Give a ValueError about this table its file and line."""
        try:
            yield
        except ValueError as error:
            line = line_of(self.text, [*table, error.key] if isinstance(error, BadKey) else [*table])
            raise InputError(self.path, line, f"[{'.'.join(table)}] {error}") from None


def load_config(path: Path) -> Config:
    """Read a file, and check the server's own tables. `declarations` checks the others."""
    config = Config(path, read_text(path))
    for title, table in parse_toml(config.text, path).items():
        with config.placed(title):
            if title.lower() in SECTIONS:
                _take_section(config, title.lower(), table)
            elif title.lower() in KINDS:
                _take_declarations(config, title.lower(), table)
            else:
                raise _stray(title, table)
    return config


def _take_section(config: Config, title: str, table: Any) -> None:
    if title in config.sections:
        raise ValueError("this table is given twice")
    config.sections[title] = keys = as_keys(table)
    if "port" in keys and title in ("fix", "http"):
        raise BadKey("port", f"the port is given on the command line, with --{title}-port")
    config.section(title)


def _take_declarations(config: Config, kind: str, tables: Any) -> None:
    if not isinstance(tables, dict) or not all(isinstance(each, dict) for each in tables.values()):
        raise ValueError(f"each {kind} has a table of its own: write [{kind}.NAME]")
    for name, table in tables.items():
        with config.placed(kind, name):
            if (kind, name) in config.named:
                raise ValueError("this table is given twice")
            config.named[kind, name] = keys = as_keys(table)
            locate_files(keys, config.path.parent)


def _stray(title: str, value: Any) -> ValueError:
    owners = [name for name, keys in SECTIONS.items() if spelled(title) in keys]
    if owners and not isinstance(value, dict):
        return ValueError(f"this key belongs under [{owners[0]}]")
    return values.unknown("table", title, [*SECTIONS, *KINDS])
