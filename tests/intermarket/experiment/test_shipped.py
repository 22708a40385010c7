import pytest

from intermarket import shipped
from intermarket.experiment.trial import run_trial
from tests.intermarket.experiment.plans import plan_of


@pytest.mark.parametrize("path", sorted((shipped.config_folder() / "experiments").glob("*.toml")), ids=str)
def test_the_shipped_experiments_pass_the_audit_on_one_price_path(path, tmp_path):
    plan = plan_of(path.read_text().replace("wait 5m", "wait 30s"), tmp_path)
    runs = {setting: run_trial(trial, 1).results for setting, trial in plan.trials.items()}
    for setting, run in runs.items():
        assert (run["audit_trade_throughs"] > 0) == (setting[0] == "no"), setting
        assert run["trades"] > 30 and run["audit_other"] == 0, setting
    (value,) = {run["final_value"] for run in runs.values()}
    assert run_trial(next(iter(plan.trials.values())), 2).results["final_value"] != value
