"""A replay across a restart."""

from random import Random

import pytest

from tests.intermarket.replay.checks import head_of
from tests.intermarket.replay.samples import BOOK, HEAD, MESSAGES, QUOTES
from tests.support.control import request
from tests.support.scripts import play

TRADES = "DATE,TIME_M,EX,SYM_ROOT,SIZE,PRICE\n" + "".join(
    f"20120621,10:00:{second:02},N,ABC,{100 + second},20.05\n" for second in (1, 1, 5, 9)
)
BOTH = HEAD + "symbol ABC\nreplay q.csv t.csv\n"


@pytest.fixture
def folder(tmp_path):
    files = {"q": QUOTES, "t": TRADES, "XYZ_2012-06-21_m": MESSAGES, "XYZ_2012-06-21_b": BOOK}
    for name, text in files.items():
        (tmp_path / f"{name}.csv").write_text(text)
    return tmp_path


def events_of(head, lines, between, folder):
    """A resumed LOBSTER replay tells the home quote again, so those events are left out."""
    run = play(head + between.join(lines), folder / "test.scn")
    return [event for event in run.events if event["event"] != "recorded"]


def test_a_restart_after_every_line_changes_no_event(folder):
    lines = ["at 10:00:01", "buy B1 ALPHA 100 XYZ 10.00", "buy B2 ALPHA 400 XYZ 10.03"]
    lines += ["buy B3 ALPHA 100 XYZ 9.98", "buy B4 ALPHA 100 ABC 20.10", *["wait 1s"] * 15, "at 15:00:00"]
    lines += ["expect order B1 filled=100", "expect nbbo ABC bid=21.00"]
    assert events_of(BOTH, lines, "\nrestart\n", folder) == events_of(BOTH, lines, "\n", folder)


def test_so_it_is_with_members_in_the_real_flow(shared, tmp_path):
    files = [head_of(path, 700, tmp_path).name for path in sorted((shared / "data/lobster").glob("AMZN_*"))]
    head, draw = f"start 09:30:00\nsymbol AMZN\nreplay {' '.join(files)}\n", Random(2)
    lines = [
        f"wait 5s\n{draw.choice(['buy', 'sell'])} O{number} ALPHA 150 AMZN {draw.uniform(223.6, 224.3):.2f}"
        for number in range(12)
    ]
    assert events_of(head, lines, "\nrestart\n", tmp_path) == events_of(head, lines, "\n", tmp_path)


@pytest.mark.parametrize("ending", ["at 15:00:00", HEAD.splitlines()[-1] + "\nat 15:00:00"])
def test_a_replay_that_has_ended_leaves_nothing_to_resume(folder, ending):
    run = play(f"{BOTH}at 10:00:03\n{ending}\nrestart", folder / "test.scn")
    assert not [note for note in run.notes if "resum" in note]
    sections = run.stage.market.ledger.records.sections
    assert not any(sections.get(name) for name in ("replays", "rows played", "recorded in XYZ"))


def test_a_killed_server_resumes_what_is_unchanged_and_warns_of_the_rest(serve, folder):
    script = BOTH.replace("replay ", f"replay {folder}/").replace(".csv ", f".csv {folder}/")
    server = serve("", script=script + "pause\nat 10:00:02\n", data=folder / "data")
    server.wait_for("script finished")
    server.kill()
    (folder / "t.csv").write_text(TRADES + "\n")
    server.args = server.args[: server.args.index("--script")]
    server.start()
    assert "t.csv: the file has changed" in server.log and "_m.csv after 2 rows" in server.log
    _, result = request(server, "/script", "pause\nat 15:00:00\nexpect bbo XYZ bid=- ask=300@10.01")
    assert result["ok"] and "away-trade" not in [event["event"] for event in result["events"]]
