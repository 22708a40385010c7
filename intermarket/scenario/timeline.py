"""The two ways in which `run` shows a scenario: a timeline for people, and JSON lines for programs."""

import json
import sys

from exchange.events import Row
from intermarket.scenario.records import as_json, as_text, clock_time, name_of, record
from intermarket.scenario.runner import Audience
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Statement

# They repeat a statement or keep books, or come by the hundred thousand from a recording.
_NOT_SHOWN = frozenset(
    {
        "start",
        "declared",
        "listed",
        "answered",
        "recorded",
        "away-listed",
        "away-quote",
        "away-trade",
        "away-print",
        "away-match",
    }
)


def _is_replayed(row: Row) -> bool:
    """A trade between two recorded orders."""
    return bool(row[0] == "trade" and row[5] == row[6] == "(lobster)")


class Notes(Audience):
    """It prints only the notes, as `--quiet` does."""

    def on_start(self, stage: Stage) -> None:
        self.home = stage.market.home.name

    def on_note(self, level: str, text: str) -> None:
        print(f"{level}: {text}", file=sys.stderr)


class Timeline(Notes):
    def on_statement(self, statement: Statement) -> None:
        print(f"{statement.line:4}  {statement.text}")

    def on_expect(self, statement: Statement, holds: bool) -> None:
        print(f"{statement.line:4}  {statement.text}  ... {'ok' if holds else 'FAILED'}")

    def on_events(self, rows: list[Row]) -> None:
        for row in rows:
            if name_of(row, self.home) not in _NOT_SHOWN and not _is_replayed(row):
                print(f"        {clock_time(row[1])}  {as_text(record(row, self.home))}")


class JsonLines(Notes):
    def on_events(self, rows: list[Row]) -> None:
        sys.stdout.write("".join([json.dumps(as_json(record(row, self.home))) + "\n" for row in rows]))
