"""The mapping from FIX fields to the exchange's options."""

import pytest

from gateway.trading.instructions import Instructions
from gateway.versions import FIX50


def read(fields):
    return Instructions(FIX50, f"|55=XYZ|54=1|40=2|{fields}".replace("|", "\x01"))


@pytest.mark.parametrize(
    ("fields", "options"),
    [
        ("59=0|18=1|15=USD|63=0|110=0|99=0|211=0|7002=N|204=1", {}),
        ("59=1", {"gtc": True}),
        ("59=2", {"opening": True}),
        ("59=3|18=f", {"ioc": True, "iso": True}),
        ("59=4", {"fok": True}),
        ("59=7", {"moc": True}),
        ("40=5", {"moc": True}),
        ("59=6|126=20300101-00:00:01.5", {"until": 1893456001_500_000_000}),
        ("59=6|432=20291231", {"until": (1893456000 + 5 * 3600) * 10**9}),
        ("168=20300101-00:00:00", {"from": 1893456000 * 10**9}),
        ("18=h 6 G", {"no-route": True, "post-only": True, "aon": True}),
        ("40=4|99=9.5", {"stop": 9_500_000}),
        ("40=P|18=R|211=-0.01", {"peg": "primary", "offset": -10_000}),
        ("40=P|18=P", {"peg": "market"}),
        ("40=P|1094=2|18=M", {"peg": "mid"}),
        ("40=P|18=M|111=0", {"mpm": True}),
        ("40=P|1094=2|1138=0|7001=Y", {"soi": True}),
        ("111=200|110=100.0", {"display": 200, "min": 100}),
        ("54=5|204=0", {"short": True, "customer": True}),
        ("54=6|47=A", {"short-exempt": True, "customer": True}),
        ("54=3|528=A", {"minus": True, "customer": True}),
        ("54=4", {"plus": True}),
        ("7002=Y|7003=O|7004=Y|7005=Y", {"no-mpm": True, "stp": "oldest", "its": True, "fee-exempt": True}),
        ("7006=A|7007=B|7008=100|7009=0.05", {"directed": "A", "preferred": "B", "scale": [100, 50_000]}),
    ],
)
def test_fields_become_options(fields, options):
    instructions = read(fields)
    assert instructions.refusal is None
    assert instructions.terms.options == options


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ("54=8", "54=8"),
        ("40=D", "40=D"),
        ("59=5", "59=5"),
        ("18=1 W", "18=W"),
        ("388=0", "388"),
        ("15=EUR", "15=USD"),
        ("836=2", "836=0"),
        ("152=1000", "152"),
        ("1094=7|40=P", "1094=7"),
        ("40=P", "18=R"),
        ("18=R", "40=P"),
        ("40=P|18=R P", "one peg"),
        ("18=g h", "routing"),
        ("40=3", "99"),
        ("99=10", "40=3"),
        ("59=6", "126"),
        ("432=20300101", "59=6"),
        ("59=6|432=20300231", "432"),
        ("59=6|126=99990101-00:00:00", "126"),
        ("111=100|1138=200", "differ"),
        ("111=1.5", "whole number"),
        ("7001=Y", "MidPoint"),
        ("7003=X", "7003=X"),
        ("7008=100", "7009"),
        ("1=" + "x" * 2000, "1,000 bytes"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(fields, named):
    assert named in read(fields).refusal.text


def test_a_suffix_is_part_of_the_symbol():
    assert read("55=BRK|65=B").symbol == "BRK.B"
