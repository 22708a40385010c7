"""The events that no `expect` has claimed yet."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Container
from typing import TYPE_CHECKING, Any

from exchange.events import Row
from intermarket.scenario.records import NAME_KEYS, Record, name_of, record, value_text

if TYPE_CHECKING:
    from intermarket.scenario.recent import Recent


class Witness:
    def __init__(self, home: str) -> None:
        self._home = home
        self._wanted: Container[str] | None = None
        self._recent: Recent | None = None
        self._read = 0
        self._unclaimed: dict[str, deque[Record]] = defaultdict(deque)
        self._latest: deque[Row] = deque(maxlen=200)

    def keep_only(self, names: Container[str]) -> None:
        """Where all expects are known beforehand: keep every event of these names, and no other."""
        self._wanted = names

    def read_from(self, recent: Recent, most: int) -> None:
        """On a live market: see nothing until an expect asks, and keep the `most` recent of each name."""
        self._recent = recent
        self._unclaimed = defaultdict(lambda: deque(maxlen=most))

    def see(self, rows: list[Row]) -> None:
        self._latest.extend(rows)
        for row in rows:
            if self._wanted is None or name_of(row, self._home) in self._wanted:
                event = record(row, self._home)
                self._unclaimed[event.name].append(event)

    def unclaimed(self, name: str) -> deque[Record]:
        if self._recent is not None:
            self.see(self._recent.after(self._read))
            self._read = self._recent.count
        return self._unclaimed[name]

    def find(self, name: str, wanted: dict[str, Any]) -> Record | None:
        return next((event for event in self.unclaimed(name) if not differences(event, wanted)), None)

    def claim(self, event: Record) -> None:
        self._unclaimed[event.name].remove(event)

    def latest(self) -> list[Record]:
        return [record(row, self._home) for row in self._latest]


def differences(event: Record, wanted: dict[str, Any]) -> list[str]:
    """The keys whose values are not the wanted ones."""
    return [key for key, value in wanted.items() if not _same(key, event.values.get(key), value)]


def _same(key: str, found: Any, wanted: Any) -> bool:
    if found == wanted:
        return True
    if found is None:
        return bool(wanted == "-")
    if not isinstance(wanted, str) or key in NAME_KEYS:
        return False
    return value_text(key, found).lower() == wanted.lower()
