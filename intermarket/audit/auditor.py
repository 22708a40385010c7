"""Follows a market's events, with every check watching."""

from collections.abc import Iterable, Iterator

from intermarket.audit.checks import CHECKS
from intermarket.audit.market.follower import Follower
from intermarket.audit.sources import Recorded
from intermarket.audit.violation import Violation


class Auditor(Follower):
    """Call `see` with every event in order, then `finish`, and read `violations`."""

    def __init__(self) -> None:
        self.violations: list[Violation] = []
        super().__init__(lambda market: [check(market, self.violations) for check in CHECKS])

    def take_violations(self) -> list[Violation]:
        """Those found since the last call."""
        found = self.violations.copy()
        self.violations.clear()
        return found


def audit(events: Iterable[Recorded], auditor: Auditor | None = None) -> Iterator[Violation]:
    """Each violation, as soon as it is certain. Pass an auditor to read its totals afterwards."""
    auditor = auditor or Auditor()
    for event in events:
        auditor.see(*event)
        if auditor.violations:
            yield from auditor.take_violations()
    auditor.finish()
    yield from auditor.take_violations()
