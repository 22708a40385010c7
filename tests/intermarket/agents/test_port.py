import pytest

from intermarket.errors import InputError
from tests.support.scripts import play

MINE = """
from decimal import Decimal
from intermarket import Agent

class Lifter(Agent):
    keys = {"below": Decimal}

    def on_quote(self, quote):
        if quote.ask is not None and quote.ask < self.below:
            self.buy(quote.ask_qty, quote.ask, "iso", quote.venue)

    def on_fill(self, order, fill):
        self.sell(self.position, -self.cash / self.position + 1)
"""


def test_a_users_agent_hears_and_acts_as_late_as_its_delays(tmp_path):
    (tmp_path / "mine.py").write_text(MINE)
    run = play(
        """
        symbol XYZ
        venue EAST feed=1s
        agent ME class=mine.py:Lifter symbols=XYZ delay=2ms,EAST:5ms below=10.05
        wait 1s
        away EAST XYZ - 300@10.01
        wait 100ms
        expect bbo XYZ ask=300@11.01
        agent ME active=no
        expect bbo XYZ ask=-
        """,
        tmp_path / "test.scn",
    )
    assert run.named("away-match")[0]["time"].startswith("2006-10-02T10:00:01.010000")
    assert run.named("accepted")[0]["time"].startswith("2006-10-02T10:00:01.017000")


@pytest.mark.parametrize(
    ("call", "error"),
    [
        ("value()", "no news"),
        ("round_price(10, 'BUY')", "not 'BUY'"),
        ("buy(10**30, 10)", "too large"),
        ("buy(100, -(10**12))", "too large"),  # which is what stands for no price
    ],
)
def test_an_agents_fault_names_its_own_line(tmp_path, call, error):
    code = f"from intermarket import Agent\nclass Mine(Agent):\n  def on_start(self): self.{call}"
    (tmp_path / "mine.py").write_text(code)
    with pytest.raises(InputError, match=f"mine.py:3: the agent ME raised ValueError: .*{error}"):
        play("symbol XYZ\nagent ME class=mine.py:Mine symbols=XYZ", tmp_path / "test.scn")


WATCHER = """
from intermarket import Agent

class Watcher(Agent):
    def on_start(self):
        self.order = self.buy(100, 10)
        self.wake_after(0.1)

    def on_wake(self):
        self.wake_after(0.1)
        if self.state == "halted" and self.order.qty == 100:
            self.replace(self.order, qty=200)
        elif self.order.qty == 200 and self.order.price == 10:
            self.replace(self.order, price="9.99")
"""


def test_an_agent_learns_of_a_halt_late_and_replaces_one_term_at_a_time(tmp_path):
    (tmp_path / "mine.py").write_text(WATCHER)
    run = play(
        "symbol XYZ\nagent ME class=mine.py:Watcher symbols=XYZ delay=1s\nwait 5s\nhalt XYZ\nwait 5s",
        tmp_path / "test.scn",
    )
    first, *_, last = [(each["time"][17:21], each["qty"], each["price"]) for each in run.named("replaced")]
    assert (first, last[1:]) == (("07.0", 200, "10.00"), (200, "9.99"))
