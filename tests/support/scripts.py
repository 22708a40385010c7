"""Plays a script in the test's own process."""

from pathlib import Path

from intermarket.config import Config
from intermarket.scenario.records import as_json, record
from intermarket.scenario.runner import Audience, run_script


class Recorder(Audience):
    def __init__(self):
        self.events = []
        self.notes = []

    def on_start(self, stage):
        self.stage = stage

    def on_events(self, rows):
        self.events += [as_json(record(row, self.stage.market.home.name)) for row in rows]

    def on_note(self, level, text):
        self.notes.append(text)

    def named(self, name):
        return [event for event in self.events if event["event"] == name]


def play(text, path=Path("test.scn")):
    """Every expect must hold. Returns the recorder, with the events as `run --json` prints them."""
    recorder = Recorder()
    failures = run_script(text, path, Config(), recorder)
    assert not failures, "\n".join(map(str, failures))
    return recorder
