import pytest

from exchange.units import HOUR, SECOND
from intermarket.scenario import pace


@pytest.mark.parametrize(("step", "elapsed"), [(-HOUR, SECOND), (HOUR, HOUR + SECOND)])
def test_the_pace_follows_the_system_clock_forward_but_never_back(monkeypatch, step, elapsed):
    clocks = {"time_ns": 100 * HOUR, "monotonic_ns": 0}
    for name in clocks:
        monkeypatch.setattr(pace, name, lambda name=name: clocks[name])
    running = pace.Pace(0)
    clocks["time_ns"] += SECOND + step
    clocks["monotonic_ns"] += SECOND
    assert running.now() == elapsed
