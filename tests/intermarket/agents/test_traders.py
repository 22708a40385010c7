import pytest

from tests.support.scripts import play

CROWD = """
symbol XYZ close=20
venue EAST feed=2ms
fundamental XYZ volatility=10 seed={0}
agent M1 kind=maker symbols=XYZ seed={0}
agent M2 kind=maker symbols=XYZ venues=EAST seed={0}
agent N kind=noise symbols=XYZ every=500ms seed={0}
agent I kind=informed symbols=XYZ seed={0}
agent A kind=arbitrageur symbols=XYZ delay=50us seed={0}
wait 2m
"""


def members(run):
    trades = run.named("trade") + run.named("away-match")
    return {trade[side].partition(":")[0] for trade in trades for side in ("buy", "sell")}


def test_every_kind_trades_and_a_seed_gives_the_same_events():
    run = play(CROWD.format(1))
    assert members(run) == {"M1", "M2", "N", "I", "A", "(router)"}
    assert run.events == play(CROWD.format(1)).events
    assert run.named("trade") != play(CROWD.format(2)).named("trade")


@pytest.mark.parametrize(("delay", "wins"), [("100us", True), ("100us,EAST:3ms", False)])
def test_the_arbitrageur_wins_only_if_it_is_faster_than_the_stale_quote_moves(delay, wins):
    run = play(f"""
        symbol XYZ
        venue WEST feed=50ms
        away EAST XYZ 100@10.00 100@10.02
        away WEST XYZ 100@10.00 100@10.02
        agent A kind=arbitrageur symbols=XYZ delay={delay}
        wait 1s
        away WEST XYZ 100@10.05 100@10.07
        wait 1ms
        away EAST XYZ 100@10.05 100@10.07
        wait 1s
    """)
    assert [(trade["venue"], trade["price"]) for trade in run.named("away-match")] == [
        ("EAST", "10.02")
    ] * wins


def test_makers_open_a_symbol_and_the_others_wait_for_it():
    run = play("start 09:29:00" + CROWD.format(1))
    assert [state["state"] for state in run.named("state")] == ["pre-open", "opening", "trading"]
    assert run.named("trade") and not run.named("rejected")
