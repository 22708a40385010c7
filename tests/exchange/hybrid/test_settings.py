"""The declarations of series, classes and strategies."""

import pytest

from intermarket.config import load_config
from intermarket.errors import InputError
from intermarket.scenario.runner import run_script
from tests.exchange.chain import C50, C55, MARKET
from tests.support.scripts import Recorder, play


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("symbol S rulebook=hybrid sal=2001ms", "at most 2s"),
        ("symbol S rulebook=hybrid cross-entitlement=30", "20% or 40%"),
        ("symbol S rulebook=hybrid luld=1", "a rule for stocks"),
        ("symbol S rulebook=hybrid strike=1.0001", "three decimals"),
        ("symbol S rulebook=hybrid expiry=2006-13", "not a date"),
        ("symbol S rulebook=hybrid allocation=price-time overlays=entitlement", "customer must come before"),
        ("symbol S sal=1s", "needs rulebook=hybrid"),
        (f"strategy S +1 {C50} -1 {C55} coa=4s", "at most 3s"),
        ("strategy S +1 XYZ -1 ABC coa=1s", "needs a leg that is an option"),
        ("class NEW strikes=50", "needs its expiries"),
        ("class NEW strike=50", "did you mean 'strikes'"),
        ("class TOOLONG strikes=50 expiries=2006-10", "1 to 6 letters"),
        ("class XYZ strikes=60", "name its strikes and expiries again"),
        ("class XYZ sal=1s", "declared already, with other keys"),
        (f"class NEW expiries=2006-10 strikes={','.join(map(str, range(1, 5002)))}", "at most 10,000 series"),
        ("improve Q1", "price is missing"),
    ],
    ids=lambda text: text[:50],
)
def test_a_bad_declaration_names_its_cause(line, cause):
    with pytest.raises(InputError, match=cause):
        play(MARKET + line)


def test_a_configuration_declares_a_class_and_a_strategy(tmp_path):
    path = tmp_path / "market.toml"
    path.write_text(f"""
        [strategy.VERT]
        legs = ["+1 {C50}", "-1 {C55}"]
        [class.XYZ]
        strikes = [50, 55.0]
        expiries = [2006-10-21]
    """)
    script = "buy B1 A 1 VERT 1\nsell S1 B 1 VERT 1\nexpect trade symbol=VERT"
    assert not run_script(script, tmp_path / "test.scn", load_config(path), Recorder())
