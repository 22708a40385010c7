"""CBOE Rule 4.1: a pattern of ending auctions early. The filings give no number, so ours is a choice."""

from collections import Counter

from intermarket.audit.checks.base import CboeCheck
from intermarket.audit.market.events import Event

# The endings that a member's unrelated order or quote brings about.
UNRELATED = frozenset(
    {"limit-order", "marketable-order", "same-side", "quote-lock", "opposite-side", "better-price"}
)
PATTERN = 3  # endings in one day, which must also be
PATTERN_SHARE = 4  # one in this many of the day's auctions


class EarlyEndings(CboeCheck):
    def begin(self) -> None:
        self._auctions = 0
        self._endings: Counter[str] = Counter()
        self._last: dict[str, int] = {}

    def on_auction_ended(self, event: Event) -> None:
        self._auctions += 1
        member = event.values.get("member")
        if member and event.values["reason"] in UNRELATED:
            self._endings[member] += 1
            self._last[member] = event.time

    def on_day(self, event: Event) -> None:
        self.finish()

    def finish(self) -> None:
        for member, count in self._endings.items():
            if count >= PATTERN and count * PATTERN_SHARE >= self._auctions:
                text = (
                    f"its orders ended {count} of the day's {self._auctions} auctions early (CBOE Rule 4.1)"
                )
                self.blame("early-endings", member, self._last[member], "", text)
        self.begin()
