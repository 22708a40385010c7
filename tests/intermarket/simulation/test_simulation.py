import re
from collections import Counter

import pytest
import typer

from intermarket.audit.market.quotations import Quotation
from intermarket.scenario.options import FLAGS, VALUED
from intermarket.simulation.__main__ import simulate
from intermarket.simulation.scripts import RULEBOOKS, script_for
from intermarket.simulation.trial import try_script
from tests.support.scripts import play

COMMON = "trade routed returned cancelled replaced triggered lifted state"
MUST_HAPPEN = {
    "ise": f"{COMMON} soi bands",
    "stoc": f"{COMMON} flash regenerated rung",
    "hybrid": f"{COMMON} auction quote-lock fee directed",
}


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_random_scripts_break_no_rule(rulebook):
    events, restarts = Counter(), 0
    for seed in range(60):
        if seed >= 12 and restarts and all(events[name] for name in MUST_HAPPEN[rulebook].split()):
            break
        trial = try_script(script_for(seed, rulebook))
        assert not trial.fault, (
            f"{trial.text}\npython -m intermarket.simulation --rulebook {rulebook} --seed {seed}"
        )
        events += trial.events
        restarts += trial.lines.count("restart")
    assert restarts
    assert [name for name in MUST_HAPPEN[rulebook].split() if not events[name]] == []


def test_the_scripts_use_every_order_option_and_are_the_same_each_time():
    scripts = [script_for(seed) for seed in range(60)]
    words = {word.partition("=")[0] for script in scripts for line in script for word in line.split()}
    assert {*FLAGS, *VALUED} - words == set()
    assert {"halt", "resume", "fault", "restart", "bust", "quote", "cross"} <= words
    assert scripts[:5] == [script_for(seed) for seed in range(5)]


def test_a_failing_seed_is_printed_as_a_short_script(monkeypatch, capsys):
    # The market may be compiled, so the fault goes into the auditor: it forgets every sweep.
    monkeypatch.setattr(Quotation, "left", lambda self, now: self.qty)
    monkeypatch.setattr("intermarket.simulation.__main__._try_patiently", try_script)
    with pytest.raises(typer.Exit) as stopped:
        simulate(commands=5000, seed=1, rulebook="ise", show=False)
    printed = capsys.readouterr().out
    assert stopped.value.exit_code == 1
    assert re.match(r"# seed \d+\n# .* (lock|trade-through) ", printed)
    assert len(printed.splitlines()) <= 10
    assert play(printed).named("routed")
