"""Checks a market's recorded events against the rules. It shares no code with the market.

`sources` reads the events, `market` rebuilds the books and the feed from them, and `checks` judges each event
against that. `story` tells what happened to one order. Where the events leave a fact open, a check says
nothing: the auditor may miss a violation, but is never to report a false one.
"""

from intermarket.audit.auditor import Auditor, audit
from intermarket.audit.sources import read_events
from intermarket.audit.story import Step, Story, explain
from intermarket.audit.violation import KINDS, Violation

__all__ = ["KINDS", "Auditor", "Step", "Story", "Violation", "audit", "explain", "read_events"]
