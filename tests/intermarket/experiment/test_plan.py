import pytest

from intermarket.errors import InputError
from tests.intermarket.experiment.plans import BY_HAND, plan_of


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        ("members", "member", "2: unknown key 'member': did you mean 'members'"),
        ('"ALPHA"', '"ALPH"', "2: unknown member 'ALPH'"),
        ("{protection}", "{protect}", "4: unknown key of the grid 'protect'"),
        ("buy B1", "bye B1", "8: unknown statement 'bye'"),
        ("false]", "3]", "4: order-protection: '3' is neither yes nor no"),
        ("false]", "false]\nfeed = [1]", "19: the script has no {feed}"),
        ("false]", "false]\nseeds = 3", r"19: seeds goes above \[grid\]"),
        ("false]", "true]", "18: protection needs .* each different"),
        ("[grid]", "[grid", "17: not valid TOML"),
        ("wait 1s", "", "3: the script ends before anything is measured"),
    ],
)
def test_a_bad_file_names_its_line_before_any_run(tmp_path, old, new, error):
    with pytest.raises(InputError, match=f"plan.toml:{error}"):
        plan_of(BY_HAND.replace(old, new), tmp_path)
