from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from intermarket.config import Config
from intermarket.errors import InputError
from intermarket.scenario.runner import run_script
from tests.conftest import ROOT
from tests.support.scripts import Recorder, play

HEAD = "symbol XYZ\nbuy B1 ALPHA 100 XYZ 10.00\n"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("by B2 ALPHA 100 XYZ 10", "did you mean 'buy'"),
        ("buy B2 ALPHA 100 XYZ", "PRICE is missing"),
        ("buy B2 ALPHA 1_0 XYZ 10", "not a whole number"),
        ("buy B2 ALPHA 100 XYZ NaN", "not a price"),
        ("buy B2 ALPHA 100 XYZ 1e400", "not a price"),
        ("buy B2 ALPHA 100 XYZ " + "9" * 5000, "not a price"),
        ("buy B2 ALPHA 100 XYZ 10 postonly", "did you mean 'post-only'"),
        ("buy B2 ALPHA 100 XYZ 10 display", "needs a value"),
        ("buy B2 ALPHA 100 XYZ 10 venue=EAST VENUE=WEST", "venue is given twice"),
        ("cross X1 ALPHA buy 100 XYZ 10 contra=5 contra=6", "contra is given twice"),
        ("bust B1", "there is no trade B1"),
        ("expect no print", "unknown event 'print'"),
        ("expect no state state=haltd", "not one of"),
        ("symbol ABC primary=none", "leave the key out"),
        ("buy B2 ALPHA 100 XYZ 10 day", "leave out `day`"),
        ("cancel B2", "unknown order 'B2'"),
        ("cancel B1 now", "one word too many"),
        ("replace B1 size=5", "unknown key 'size'"),
        ("symbol ABC rulebok=ise", "did you mean 'rulebook'"),
        ("symbol XYZ lot=10", "declared already"),
        ("venue EAST latency=5", "not a duration"),
        ("away EAST ABC - -", "'ABC' is not declared"),
        ("away IMKT XYZ - -", "home venue"),
        ("away EAST XYZ 100 -", "QTY@PRICE"),
        ("fault EAST sleepy", "not one of"),
        ("at 09:59:59", "cannot go back"),
        ("at 25:00:00", "not a time"),
        ("start 09:00:00", "before any action"),
        ("expect trad buy=B1", "did you mean 'trade'"),
        ("expect no trade buyer=B1", "did you mean 'buy'"),
        ("expect no fill order=B9", "unknown order 'B9'"),
        ("expect order B1 status=done", "not one of"),
        ("expect bbo ABC bid=-", "not declared"),
        ("replay absent.csv", "there is no file"),
    ],
)
def test_an_error_names_its_line_and_nothing_plays(line, cause):
    recorder = Recorder()
    with pytest.raises(InputError, match=r"^test\.scn:3: ") as raised:
        run_script(HEAD + line, Path("test.scn"), Config(), recorder)
    assert cause in raised.value.cause
    assert len(raised.value.cause) < 400
    assert recorder.events == []


def test_keywords_ignore_case_and_prices_compare_as_numbers():
    events = play(
        "SYMBOL xyz Rulebook=ISE\r\nBuy b1 Alpha 100 xyz 10.1 No-Route # a comment\r\n\r\n"
        "EXPECT Accepted ORDER=b1 Side=BUY price=10.100\rExpect BBO xyz BID=100@010.10"
    ).named("accepted")
    assert [(event["symbol"], event["options"]) for event in events] == [("xyz", ["no-route"])]


SCRIPTS = [path.read_text() for path in sorted((ROOT / "scenarios").rglob("*.scn"))]
ODD_WORDS = [
    "",
    "-",
    "0",
    "-1",
    "=",
    "@",
    "0@0",
    "1@-1",
    "9" * 29,
    "market",
    "B1",
    "XYZ",
    "IMKT",
    "qty=-5",
    "price=0",
]


@settings(max_examples=300, deadline=None, derandomize=True, database=None)
@given(st.data())
def test_a_garbled_script_is_refused_or_plays_but_never_crashes(data):
    script = data.draw(st.sampled_from(SCRIPTS))
    lines = [words for line in script.splitlines() if (words := line.partition("#")[0].split())]
    lines = [words for words in lines if words[0] != "expect"]
    others = st.sampled_from([word for words in lines for word in words])
    for _ in range(data.draw(st.integers(1, 2))):
        words = data.draw(st.sampled_from(lines))
        at = data.draw(st.integers(0, len(words) - 1))
        key = words[at][: words[at].find("=") + 1]
        words[at] = key + data.draw(st.sampled_from(ODD_WORDS) | others | st.text(max_size=5))
    with suppress(InputError):
        recorder = Recorder()
        run_script("\n".join(map(" ".join, lines)), Path("test.scn"), Config(), recorder)
        assert recorder.events[0]["event"] == "start"
