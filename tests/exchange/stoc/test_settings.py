"""The declarations and statements that STOC refuses."""

import pytest

from intermarket.errors import InputError
from tests.support.scripts import play


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("entitlement=41", r"at most 40% \(CBOE Rule 52.1"),
        ("overlays=entitlement", r"customer must come before entitlement.*Rule 52.1"),
        ("overlays=entitlement,customer allocation=pro-rata", "customer must come before entitlement"),
        ("overlays=customer,customer", "once"),
        ("flash=3001ms", r"at most 3s \(CBOE Rules 52.6"),
        ("allocation=uma", "price-time, pro-rata"),
        ("dpm-action=step-up", "needs a dpm"),
        ("dpm=A lmms=B", "only where there is no DPM"),
        ("rfq-percent=74", "at least 75%"),
        ("end-of-day=15:00", "before the close"),
    ],
)
def test_what_the_filing_forbids_is_refused_with_the_rule(keys, cause):
    with pytest.raises(InputError, match=cause):
        play(f"symbol XYZ rulebook=stoc {keys}")


def test_pro_rata_puts_customers_first_by_itself():
    play("symbol XYZ rulebook=stoc allocation=pro-rata overlays=entitlement flash=3s\nexpect listed")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("symbol C flash=1s", "needs rulebook=stoc"),
        ("strategy S +1 A", "from 2 to 8 legs"),
        ("strategy S +1 A -1 A", "only one of the legs"),
        ("strategy S +1 A 0 B", "ratio of B"),
        ("strategy S +1 A -1 C", "leg C is not a declared symbol"),
        ("strategy A +1 A -1 B", "declared already"),
        ("appoint MM1 B", "no market makers"),
        ("suspend MM1 A", "is the DPM"),
        ("non-firm B", "always firm"),
    ],
)
def test_a_statement_that_cannot_apply_is_a_script_error(line, cause):
    with pytest.raises(InputError, match=cause):
        play(f"symbol A rulebook=stoc dpm=MM1\nsymbol B\n{line}")
