"""Things to be seen to later, by the wall clock. The link looks at them several times a second."""

from time import monotonic
from typing import Generic, TypeVar

Item = TypeVar("Item")


class Deadlines(Generic[Item]):
    def __init__(self) -> None:
        self._times: dict[Item, float] = {}

    def __contains__(self, item: Item) -> bool:
        return item in self._times

    def set(self, item: Item, seconds: float) -> None:
        self._times[item] = monotonic() + seconds

    def discard(self, item: Item) -> None:
        self._times.pop(item, None)

    def clear(self) -> None:
        self._times.clear()

    def any_due(self) -> bool:
        return bool(self._times) and min(self._times.values()) <= monotonic()

    def take_due(self) -> list[Item]:
        now = monotonic()
        due = [item for item, time in self._times.items() if time <= now]
        for item in due:
            del self._times[item]
        return due
