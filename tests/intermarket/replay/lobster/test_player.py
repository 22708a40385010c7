import json
from collections import Counter
from random import Random

import pytest

from intermarket.audit import audit, read_events
from intermarket.errors import InputError
from tests.intermarket.replay.checks import check_lobster, head_of
from tests.intermarket.replay.samples import HEAD
from tests.support.scripts import play


@pytest.mark.parametrize(("ticker", "rows"), [("AMZN", 20_000), ("MSFT", 1_000)])
def test_the_home_book_equals_the_file_after_every_row(shared, tmp_path, ticker, rows):
    files = sorted((shared / "data/lobster").glob(f"{ticker}_*"))
    assert check_lobster(*(head_of(path, rows, tmp_path) for path in files)) == rows


def test_an_order_fills_only_when_the_queue_ahead_of_it_has_gone(replay):
    replay("""
        at 10:00:01
        buy B1 ALPHA 100 XYZ 10.00
        expect bbo XYZ bid=200@10.00 ask=300@10.02
        at 10:00:03
        expect no fill
        at 10:00:04
        expect trade buy=B1 qty=100 price=10.00
        expect trade qty=100
        expect trade qty=50
        expect bbo XYZ bid=50@10.00
    """)


def test_an_order_at_the_back_is_not_filled(replay):
    replay(
        "at 10:00:02\nbuy B1 ALPHA 100 XYZ 10.00\nat 10:00:13\nexpect no fill\nexpect bbo XYZ bid=100@10.00"
    )


def test_shares_that_were_taken_stay_gone_until_their_order_leaves(replay):
    replay("""
        at 10:00:01
        buy B1 ALPHA 400 XYZ 10.03
        expect order B1 filled=400 avg=10.0225
        at 10:00:07
        expect bbo XYZ ask=300@10.03
        at 10:00:09
        expect bbo XYZ ask=300@10.01
    """)


def test_a_hidden_execution_and_a_new_order_meet_members_first(replay):
    run = replay("""
        at 10:00:06
        sell S1 ALPHA 100 XYZ 10.01
        at 10:00:07
        expect order S1 filled=60
        cancel S1
        buy B1 ALPHA 100 XYZ 10.02 mpm
        at 10:00:08
        cancel B1
        buy B2 ALPHA 100 XYZ 10.02
        at 10:00:09
        expect fill order=B2 qty=100 price=10.02
        expect bbo XYZ ask=200@10.01
    """)
    assert run.named("recorded")[-1]["ask-qty"] == 200


def test_shares_that_come_into_sight_are_ahead(replay):
    run = replay("at 10:00:01\nbuy B1 ALPHA 100 XYZ 9.98\nat 10:00:16\nexpect order B1 filled=0")
    assert [(trade["qty"], trade["price"]) for trade in run.named("trade")][-3:] == [
        (900, "10.00"),
        (500, "9.99"),
        (700, "9.98"),
    ]


def test_a_halt_holds_orders_until_trading_resumes(replay):
    replay("""
        at 10:00:11
        expect state symbol=XYZ state=halted
        buy B1 ALPHA 100 XYZ 10.01
        expect no fill
        at 10:00:12
        expect state symbol=XYZ state=trading
        expect order B1 filled=100
    """)


def test_a_recording_opens_a_symbol_that_waits_for_away_quotes(replay):
    head = HEAD.replace("09:59:59", "09:00:00")
    replay("at 10:00:01\nbuy B1 ALPHA 100 XYZ market\nexpect order B1 avg=10.02", head=head)


def test_a_second_recording_takes_the_place_of_the_first(replay):
    replay(f"at 10:00:02\n{HEAD.splitlines()[-1]}\nexpect bbo XYZ bid=300@10.00 ask=300@10.02")


def test_the_symbol_is_never_guessed_among_several(replay):
    head = HEAD.replace("symbol XYZ", "symbol A\nsymbol B")
    with pytest.raises(InputError, match="add symbol=SYMBOL"):
        replay("", head=head)
    replay("at 10:00:00\nexpect bbo B bid=100@10.00", head=head.replace("b.csv", "b.csv symbol=B"))


def test_members_of_every_sort_trade_in_the_real_flow_and_pass_the_audit(shared, tmp_path):
    files = [head_of(path, 4_000, tmp_path).name for path in sorted((shared / "data/lobster").glob("AMZN_*"))]
    draw = Random(1)
    lines = ["start 09:30:00", "symbol AMZN", f"replay {' '.join(files)}", "agent N kind=noise symbols=AMZN"]
    for number in range(150):
        side, price = draw.choice(["buy", "sell"]), f"{draw.uniform(223.5, 224.5):.2f}"
        option = draw.choice(
            ["", "", "ioc", "display=100", "mpm", "peg=primary", "post-only", f"stop={price}"]
        )
        lines += ["wait 2s", f"{side} O{number} ALPHA {draw.choice([100, 250, 900])} AMZN {price} {option}"]
        lines += [f"cancel O{number - 5}"] if number >= 5 else []
    run = play("\n".join(lines), tmp_path / "test.scn")
    (tmp_path / "events").write_text("\n".join(map(json.dumps, run.events)))
    assert [str(each) for each in audit(read_events(tmp_path / "events"))] == []
    sides = Counter(
        trade[trade["aggressor"]][0] + trade["buy"][0] + trade["sell"][0]
        for trade in run.named("trade")
        if trade["aggressor"] != "none"
    )
    assert min(sides["(O("], sides["((O"], sides["OO("], sides["O(O"]) > 3  # the taker, the buyer, the seller
    for top in run.named("recorded"):
        assert None in (top["bid"], top["ask"]) or float(top["bid"]) < float(top["ask"])
