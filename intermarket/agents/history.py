"""A value with its recent past, so that each agent sees it as late as its delay."""

from collections import deque
from typing import Generic, TypeVar

T = TypeVar("T")


class History(Generic[T]):
    def __init__(self, first: T, span: int) -> None:
        """It answers for the last `span` nanoseconds. `first` is the value until the first change."""
        self._span = span
        self._changes = deque([(0, first)])

    @property
    def latest(self) -> T:
        return self._changes[-1][1]

    def add(self, time: int, value: T) -> None:
        changes = self._changes
        changes.append((time, value))
        while changes[1][0] <= time - self._span:
            changes.popleft()

    def at(self, time: int) -> T:
        for since, value in reversed(self._changes):
            if since <= time:
                return value
        return self._changes[0][1]
