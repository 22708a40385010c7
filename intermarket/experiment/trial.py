"""One run of one setting: what a worker does."""

from pathlib import Path
from time import process_time
from typing import NamedTuple

from exchange.events import Row
from intermarket.agents.floor import floor_of
from intermarket.audit import Auditor
from intermarket.config import Config
from intermarket.errors import InputError
from intermarket.experiment.meter import Meter
from intermarket.scenario.records import EVENT_KEYS
from intermarket.scenario.runner import Audience, run_script
from intermarket.scenario.stage import Stage
from intermarket.version import VERSION

Results = dict[str, float | None]


class Trial(NamedTuple):
    mark: str  # a digest of all that its results depend on, the seed aside
    script: str
    path: str
    symbol: str
    members: tuple[str, ...]
    warm_up: int


class Outcome(NamedTuple):
    results: Results
    seconds: float  # of CPU
    warnings: list[str]
    error: str = ""


class _Observer(Audience):
    def __init__(self, trial: Trial, seed: int) -> None:
        self.warnings: list[str] = []
        self._trial = trial
        self._seed = seed
        self._auditor = Auditor()

    def on_start(self, stage: Stage) -> None:
        trial = self._trial
        self._floor = floor_of(stage)
        self._floor.seed = self._seed
        self._meter = Meter(stage, trial.symbol, trial.members, stage.now + trial.warm_up)

    def on_events(self, rows: list[Row]) -> None:
        for name, time, venue, *values in rows:
            self._auditor.see(name, time, venue, dict(zip(EVENT_KEYS[name], values, strict=False)))

    def on_note(self, level: str, text: str) -> None:
        if level == "warning":
            self.warnings.append(text)

    def results(self) -> Results:
        self._auditor.finish()
        kinds = [violation.kind for violation in self._auditor.violations]
        fundamental, now = self._floor.fundamentals.get(self._trial.symbol), self._floor.stage.now
        return self._meter.results() | {
            "audit_trade_throughs": kinds.count("trade-through"),
            "audit_other": len(kinds) - kinds.count("trade-through"),
            "final_value": None if fundamental is None else fundamental.at(now, now),
        }


def run_trial(trial: Trial, seed: int, version: str = VERSION) -> Outcome:
    """Bad input comes back as text, which any two processes can exchange."""
    if version != VERSION:
        return Outcome({}, 0, [], f"a worker has Intermarket {VERSION}, and this is {version}")
    began, observer = process_time(), _Observer(trial, seed)
    try:
        failures = run_script(trial.script, Path(trial.path), Config(), observer)
    except InputError as error:
        return Outcome({}, 0, [], str(error))
    if failures:
        return Outcome({}, 0, [], f"an expect failed: {failures[0]}")
    return Outcome(observer.results(), process_time() - began, observer.warnings)
