"""Markets on a journal, without a server."""

import sqlite3
from contextlib import closing, contextmanager

from intermarket.config import Config
from intermarket.journal.database import FILE_NAME
from intermarket.journal.journal import Journal
from intermarket.journal.recovery import empty_market, recover, start_journal
from intermarket.scenario.declarations import scope_of
from intermarket.scenario.runner import Audience, begin, play
from intermarket.scenario.script import parse
from intermarket.scenario.stage import Stage
from router.market import Market

MONDAY = 1_159_797_600 * 10**9  # 2006-10-02 10:00 Eastern
TRADES = "symbol XYZ\n" + "".join(f"buy B{n} A 200 XYZ 10.01\nsell S{n} B 100 XYZ 10.01\n" for n in range(20))


@contextmanager
def market_in(folder, config=None, notes=None, **options):
    config, notes = config or Config(), [] if notes is None else notes
    with closing(Journal(folder, **options)) as journal:
        stored = journal.read()
        stage = Stage(
            empty_market(stored) if stored else Market("IMKT", MONDAY), lambda _, text: notes.append(text)
        )
        if stored:
            recover(stage, journal, stored, config)
        else:
            start_journal(stage, journal, config)
            begin(stage, config.declarations(scope_of(stage)))
        yield stage


def run(folder, text, config=None, **options):
    with market_in(folder, config, **options) as stage:
        failures = play(parse(text, "test", scope_of(stage)), stage, Audience())
        assert not failures, "\n".join(map(str, failures))
        return stage


def change(folder, statement):
    with closing(sqlite3.connect(folder / FILE_NAME, isolation_level=None)) as database:
        return database.execute(statement).fetchall()
