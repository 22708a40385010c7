import random

import pytest

from intermarket.journal import snapshots
from tests.conftest import ROOT
from tests.intermarket.journal.markets import change, market_in, run
from tests.support import scripts


def test_every_scenario_restarts_from_snapshots_too(frequent_snapshots):
    for path in sorted((ROOT / "scenarios").rglob("*.scn")):
        lines = path.read_text().splitlines()
        if not any(line.startswith(("replay", "agent")) for line in lines):
            restarted = [
                line + "\nrestart" * line.startswith(("wait", "at ", "sell", "cancel")) for line in lines
            ]
            assert (
                scripts.play("\n".join(restarted), path).events == scripts.play(path.read_text(), path).events
            )


def random_flow(chance, count):
    """A deep book that keeps changing, with shares away and a day's end."""
    lines = ["symbol XYZ", "away EAST XYZ 100@9.00 900000@10.06"]
    for n in range(count):
        side = chance.choice(["buy", "sell"])
        cents = chance.randint(970, 1007) if side == "buy" else chance.randint(1000, 1040)
        options = chance.choice(["", "gtc", "gtc display=100"])
        lines.append(f"{side} O{n} A {chance.randint(1, 5)}00 XYZ {cents / 100:.2f} {options}")
        earlier = f"O{chance.randint(0, n)}"
        lines += chance.choice([[], [], [f"cancel {earlier}"], [f"replace {earlier} qty=300"], ["wait 1ms"]])
        lines += ["wait 24h"] * (n == count * 2 // 3)
    return [*lines, "sell LAST B 1000000 XYZ 9.01 ioc", "buy END B 1000000 XYZ 11 iso"]


@pytest.mark.parametrize("seed", range(2))
def test_a_snapshot_that_takes_many_batches_restores_the_same_market(frequent_snapshots, monkeypatch, seed):
    monkeypatch.setattr(snapshots, "SLICE", 1)
    chance = random.Random(seed)
    lines = random_flow(chance, 400)
    restarted = [line + "\nrestart" * (chance.random() < 0.03) for line in lines]
    assert scripts.play("\n".join(restarted)).events == scripts.play("\n".join(lines)).events


def test_no_batch_waits_for_a_whole_deep_book(tmp_path, monkeypatch):
    run(tmp_path, "symbol XYZ\n" + "".join(f"buy B{n} A 100 XYZ 9.00\n" for n in range(100)))
    monkeypatch.setattr(snapshots, "SNAPSHOT_BYTES", 1000)
    monkeypatch.setattr(snapshots, "SLICE", 10)
    with market_in(tmp_path) as stage:
        for seq in range(1, 12):
            written = bool(change(tmp_path, "SELECT part FROM snapshot"))
            assert written == (seq == 11)
            stage.journal.sessions.save("ours", 1, seq + 1, seq, b"<%d>" % seq)
            stage.journal.commit()
    with market_in(tmp_path) as stage:
        assert stage.journal.sessions.fetch("ours", 1, 11) == b"".join(b"<%d>" % seq for seq in range(1, 12))
    run(tmp_path, "expect bbo XYZ bid=10000@9.00")
