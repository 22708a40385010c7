from pathlib import Path

import pytest

from intermarket.config import Config
from intermarket.scenario.records import as_text, record
from intermarket.scenario.runner import Audience, run_script
from tests.support.scripts import Recorder, play

HEAD = "symbol XYZ\nbuy B1 ALPHA 100 XYZ 10.00\n"


@pytest.mark.parametrize(
    "line",
    [
        "expect accepted order=B1 price=10.01",
        "expect accepted order=B1 price=market",
        "expect accepted member=alpha",
        "expect accepted\nexpect accepted",
        "expect no accepted",
        "expect trade",
        "expect no listed short-sale-rule=false",
        "expect no accepted options=-",
        "expect order B1 leaves=99",
        "expect order B1 status=filled",
        "expect bbo XYZ bid=100@10.01",
        "expect bbo XYZ bid=-",
        "expect nbbo XYZ ask=10",
    ],
)
def test_each_kind_of_expectation_can_fail(line):
    failures = run_script(HEAD + line, Path("test.scn"), Config(), Recorder())
    assert [failure.statement.text for failure in failures] == line.splitlines()[-1:]


def test_an_event_can_be_expected_in_the_words_in_which_it_is_shown():
    script = """
        symbol C rulebook=hybrid underlying=XYZ type=call strike=50 makers=MM sal=1s
        quote Q MM C 50@1.00 50@1.20
        buy B A 10 C 1.20 customer
        wait 2s
    """
    expects = _Expects()
    run_script(script, Path("test.scn"), Config(), expects)
    assert any("member=-" in line for line in expects.lines)
    play(script + "\n".join(expects.lines))


class _Expects(Audience):
    def __init__(self):
        self.lines = []

    def on_events(self, rows):
        self.lines += [f"expect {as_text(record(row, 'IMKT'))}" for row in rows]
