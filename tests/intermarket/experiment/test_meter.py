import pytest

from intermarket.experiment.trial import run_trial
from tests.intermarket.experiment.plans import BY_HAND, plan_of


def test_measures_worked_by_hand(tmp_path):
    on, off = (run_trial(trial, 1).results for trial in plan_of(BY_HAND, tmp_path).trials.values())
    wanted = {
        # With protection, 100 go to EAST at 10.02 and 200 trade at home at 10.04. The midpoint is 10.01.
        "effective_spread": ((2 + 6 + 6) / 3, 6),
        "price_improvement": (-4 / 3, -2),
        "share_routed": (25, 0),
        "fill_rate": (80, 80),
        "passive_fill_rate": (50, 50),
        "passive_wait": (1, 1),
        "quoted_spread": ((2 + (0.001 * 2 + 0.999 * 4) + 2) / 3, 2),
        "locked_or_crossed": (25, 25),
        "trade_through_rate": (0, 50),
        "trade_through_cost": (0, 2 * 100 / 4),
        "audit_trade_throughs": (0, 1),
        "audit_other": (0, 0),
    }
    for name, pair in wanted.items():
        assert (on[name], off[name]) == pytest.approx(pair), name
