"""The `trouble` statement, and the keeping of what it has made across a restart."""

from __future__ import annotations

from typing import TYPE_CHECKING

from exchange.records import DECLARED, Records
from intermarket.scenario.line import Line
from intermarket.scenario.stage import Player, Stage
from intermarket.scenario.statement import Action, Syntax
from intermarket.settings.trouble import LASTING, Changes, make_trouble, read_trouble

if TYPE_CHECKING:
    from gateway.hub import Hub

_SECTION = "trouble"  # of the records: by member, what is left of its trouble, and its `trouble` key then


class _Keeper(Player):
    """Counts such as `reject=3` run down in the gateway. This copies what is left into the records."""

    def __init__(self, hub: Hub, records: Records) -> None:
        self.members: set[str] = set()
        self._hub = hub
        self._records = records

    def look(self) -> None:
        for member in list(self.members):
            trouble, key = self._hub.trouble(member), _trouble_key(self._records, member)
            left = {kind: value for kind in LASTING if (value := getattr(trouble, kind))}
            record = {"left": left, "key": key} if left or key else None
            if record != self._records.section(_SECTION).get(member):
                self._records.put(_SECTION, member, record)
            if not left and not key:
                self.members.remove(member)


def _trouble_key(records: Records, member: str) -> str:
    key: str = records.section(DECLARED).get(f"member {member}", {}).get("trouble", "")
    return key


def _make(stage: Stage, member: str, changes: Changes) -> None:
    if stage.desk is None:
        stage.note("info", f"{member} has no FIX session to trouble outside `serve`")
        return
    keeper = next((player for player in stage.players if isinstance(player, _Keeper)), None)
    if keeper is None:
        keeper = _Keeper(stage.desk.hub, stage.market.ledger.records)
        stage.players.append(keeper)
    make_trouble(stage.desk.hub.trouble(member), changes)
    keeper.members.add(member)


def resume_trouble(stage: Stage) -> None:
    """Call it after a recovery. Where a member's `trouble` key has changed since, the key prevails."""
    records = stage.market.ledger.records
    for member, record in list(records.section(_SECTION).items()):
        if record["key"] == _trouble_key(records, member):
            _make(stage, member, [("clear", True), *record["left"].items()])
        else:
            records.put(_SECTION, member, None)


def _trouble(line: Line) -> Action:
    member = line.member()
    changes = read_trouble([line.word("the trouble"), *line.rest()])
    return lambda stage: _make(stage, member, changes)


SYNTAX: dict[str, Syntax] = {
    "trouble": Syntax(
        "trouble MEMBER drop|silent|clear|delay=DURATION|skip=N|duplicate=N|reject=N|throttle=N ...", _trouble
    )
}
