import copy
import json
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from random import Random

import pytest

from intermarket.audit import Auditor, audit, explain, read_events
from intermarket.errors import InputError
from intermarket.export.staging import Staging
from intermarket.export.tables import TABLES
from intermarket.reports import REPORTS
from tests.intermarket.audit.recorded import SWEEP, record, save, violations
from tests.support.scripts import play

FOLDER = Path(__file__).resolve().parents[3] / "scenarios"
SCENARIOS = sorted(FOLDER.rglob("*.scn"))


@pytest.fixture(scope="module")
def examples():
    return {path: json.loads(json.dumps(play(path.read_text(), path).events)) for path in SCENARIOS}


def test_the_examples_break_no_rule_but_those_that_they_show(examples, tmp_path):
    for path, events in examples.items():
        script = path.read_text()
        # An ISO whose sender swept nothing, and a market without Rule 611, are what those examples show.
        allowed = {"iso-sweep"} if " iso" in script else set()
        allowed |= {"trade-through"} if "order-protection=no" in script else set()
        assert [each for each in violations(events, tmp_path) if each.kind not in allowed] == [], path


def test_a_trade_through_is_found_with_order_protection_off(tmp_path):
    (found,) = violations(record(SWEEP.replace("XYZ;", "XYZ order-protection=no;", 1)), tmp_path)
    assert (found.kind, found.party, found.orders) == ("trade-through", "IMKT", ("B1", "S1"))
    assert found.text.endswith("went through EAST's offer of 200@10.01: order protection is off")


def test_the_auditor_imports_nothing_that_it_checks():
    probe = (
        "import sys, intermarket.commands.audit, intermarket.journal.history;"
        "print([name for name in sys.modules if name.split('.')[0] in ('exchange', 'router', 'gateway')])"
    )
    assert subprocess.check_output([sys.executable, "-c", probe], text=True) == "[]\n"


def test_a_record_that_begins_midway_gives_no_false_violation(tmp_path):
    events = record(SWEEP + "; sell S2 B 100 XYZ 10.03; buy B2 A 300 XYZ 10.03")
    first = next(index for index, event in enumerate(events) if event.get("order") == "B1")
    assert violations(events[first:], tmp_path) == []
    declarations, pruned = events[:3], {"event": "pruned", "time": events[0]["time"]}
    assert violations([*declarations, pruned, *events[first:]], tmp_path) == []
    assert violations([*declarations, *events[first:]], tmp_path) != []


def test_only_open_orders_are_kept(tmp_path):
    pairs = "".join(f"sell S{n} B 100 XYZ 10.00; buy B{n} A 150 XYZ 10.00; cancel B{n};" for n in range(50))
    auditor = Auditor()
    events = read_events(save(record(f"symbol XYZ; {pairs} buy LAST A 100 XYZ 9.00"), tmp_path / "run"))
    assert list(audit(events, auditor)) == []
    assert (auditor.trades, list(auditor.market.orders["IMKT"])) == (50, ["LAST"])


def test_a_garbled_record_never_ends_in_a_traceback(examples, tmp_path):
    random = Random(1)
    for events in examples.values():
        garbled = copy.deepcopy(events)
        for _ in range(3):
            event, other = random.choice(garbled), random.choice(events)
            key = random.choice([key for key in event if key != "event"])
            how = random.randrange(4)
            if how == 0:
                garbled.remove(event)
            elif how == 1:
                garbled.insert(random.randrange(len(garbled)), dict(event))
            else:
                event[key] = other.get(key, event[key]) if how == 2 else random.choice([0, -1, None, "0", []])
        try:
            recorded = list(read_events(save(garbled, tmp_path / "run")))
        except InputError:
            continue
        assert all(str(violation) for violation in audit(recorded))
        assert all(story.as_json() for story in explain(recorded, "B1"))
        for report in REPORTS.values():
            assert all(len(row) == len(report.columns) for row in report.rows(recorded))
        with closing(Staging()) as staging:
            staging.take(recorded)
            assert all(len(row) == len(TABLES["orders"]) for page in staging.pages("orders") for row in page)
