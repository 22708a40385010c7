import copy
import gzip
import json
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

from intermarket.audit import Auditor, audit, explain, read_events
from intermarket.errors import InputError
from intermarket.reports import REPORTS
from tests.intermarket.audit.recorded import change, record, save, violations
from tests.support.scripts import play
from tests.support.servers import intermarket

FOLDER = Path(__file__).resolve().parents[3] / "scenarios"
SCENARIOS = sorted(FOLDER.rglob("*.scn"))
SWEEP = (
    "symbol XYZ; away EAST XYZ 100@9.98 200@10.01; sell S1 BETA 500 XYZ 10.02; buy B1 ALPHA 600 XYZ 10.02;"
    "wait 5ms; bust T1"
)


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


def test_exit_status_and_output(tmp_path):
    clean, spoilt = record(SWEEP), record(SWEEP)
    change("trade", exception="none")(spoilt)
    done = intermarket("audit", "-", input=save(clean, tmp_path / "clean").read_text())
    assert (done.returncode, done.stdout.split(": ")[1]) == (0, "no violations.\n")

    path = tmp_path / "both.jsonl.gz"
    path.write_bytes(gzip.compress(save(clean + spoilt, tmp_path / "both").read_bytes()))
    done = intermarket("audit", path, "--json")
    (found,) = map(json.loads, done.stdout.splitlines())
    assert (done.returncode, found["kind"], found["run"], found["orders"]) == (
        1,
        "trade-through",
        2,
        ["B1", "S1"],
    )
    assert intermarket("audit", path, "--ignore", "trade-through").returncode == 0

    done = intermarket("audit", path, "--explain", "B1")
    assert done.returncode == 1
    assert "NBBO 9.98 x 10.01  routed 200@10.01 to EAST as an ISO" in done.stdout
    done = intermarket("audit", path, "--explain", "B9")
    assert (done.returncode, done.stderr) == (2, f"error: {path}: there is no order B9\n")


def test_a_story_has_the_nbbo_and_the_rule_at_each_step(tmp_path):
    (story,) = explain(read_events(save(record(SWEEP), tmp_path / "run")), "B1")
    assert [(step.event, step.bid, step.ask) for step in story.steps] == [
        ("accepted", 9_980_000, 10_010_000),
        ("routed", 9_980_000, 10_010_000),
        ("trade", 9_980_000, 10_010_000),
        ("fill", 9_980_000, 10_020_000),
        ("busted", 9_980_000, 10_020_000),
    ]
    assert story.steps[2].text == "bought 400@10.02 from S1 (T1)"
    assert "EAST's offer of 200@10.01" in story.steps[2].rule
    assert "Rule 611(b)(6)" in story.steps[2].rule
    assert all(step.rule for step in story.steps)


def test_the_auditor_imports_nothing_that_it_checks():
    probe = (
        "import sys, intermarket.commands.audit, intermarket.journal.history;"
        "print([name for name in sys.modules if name.split('.')[0] in ('exchange', 'router', 'gateway')])"
    )
    assert subprocess.check_output([sys.executable, "-c", probe], text=True) == "[]\n"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("symbol XYZ", "not one JSON object"),
        ('{"event": "trade", "time": "2006-10-02T10:00:00-04:00", "id"', "not one JSON object"),
        ("[1, 2]", 'no "event" key'),
        ('{"event": "soi", "time": "noon"}', "time must be like"),
        ('{"event": "triggered", "time": "2006-10-02T10:00:00Z"}', "the triggered event has no order"),
        ('{"event": "x", "time": "2006-10-02T10:00:00Z", "qty": "9"}', "qty must be a whole number, not '9'"),
        ('{"event": "x", "time": "2006-10-02T10:00:00Z", "price": "ten"}', "price must be a price"),
        ('{"event": "x", "time": "2006-10-02T10:00:00Z", "options": ["display"]}', "options must be a list"),
    ],
)
def test_bad_input_names_its_line(line, cause, tmp_path):
    path = save(record("symbol XYZ")[:2], tmp_path / "run")
    path.write_text(f"{path.read_text()}\n{line}\n")
    with pytest.raises(InputError) as error:
        list(read_events(path))
    assert str(error.value).startswith(f"{path}:4: ")
    assert cause in error.value.cause


def test_no_events_are_no_clean_bill(tmp_path):
    with pytest.raises(InputError, match="there is no event here"):
        list(read_events(save([], tmp_path / "run")))
    with pytest.raises(InputError, match="no data directory"):
        list(read_events(tmp_path))


def test_a_file_from_a_windows_shell_reads_the_same(tmp_path):
    path = save(record(SWEEP), tmp_path / "run")
    (tmp_path / "wide").write_bytes(path.read_text().replace("\n", "\r\n").encode("utf-16"))
    assert list(read_events(tmp_path / "wide")) == list(read_events(path))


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
