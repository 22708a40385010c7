import pytest

from tests.gateway.trading.floor import BUY


def test_an_order_is_swept_away_and_trades_at_home(floor, alpha, version):
    floor.play("away EAST XYZ 100@9.98 200@10.01\nsell S1 BETA 500 XYZ 10.02")
    ack = alpha.rest("B1", BUY, 600, "10.02", "1=ACCT")
    home = alpha.fill("11=B1|1=ACCT|39=1|32=400|31=10.02|30=IMKT|151=200|14=400|6=10.02")
    floor.play("wait 5ms\nexpect order ALPHA/B1 filled=600")
    away = alpha.fill("11=B1|39=2|32=200|31=10.01|30=EAST|151=0|14=600|6=10.016667|38=600|44=10.02")
    assert home[17] == f"{ack[37]}-T1"
    assert len({ack[17], home[17], away[17]}) == 3
    assert [home.get(851), away.get(851)] == ([None, None] if version == "FIX.4.2" else ["2", "3"])
    assert b"BETA" not in home.raw


def test_the_old_ways_to_mark_a_customer_work_in_every_version(floor, alpha, version):
    for id, field in enumerate(["47=A", "204=0"]):
        ack = alpha.rest(id, BUY, 100, "10.00", field)
        assert floor.market.home.orders[f"ALPHA/{id}"].terms.customer
        assert version == "FIX.4.2" or not {47, 204} & ack.keys()


def test_numbers_may_be_padded(alpha):
    alpha.order("A", BUY, "100.00", "010.5")
    alpha.expect("8", "150=0|38=100|44=10.50")


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        ("38=", "quantity"),
        ("38=0", "quantity"),
        ("38=-5", "quantity"),
        ("38=1.5", "quantity"),
        ("38=" + "9" * 17, "quantity"),
        ("44=", "price"),
        ("44=0", "price"),
        ("44=10.0000001", "price"),
        ("44=10.001", "tick"),
        ("40=1", "not-eligible"),
        ("59=3|18=6", "not-eligible"),
        ("100=EAST", "unsupported"),
        ("11=" + "x" * 65, "over-limit"),
        ("40=P|18=R|44=", "not-eligible"),
    ],
)
def test_a_bad_order_is_rejected_with_its_reason(floor, more, reason):
    client = floor.logon("FIX.4.2")
    client.order("A", 1, 100, "10.00", more)
    report = client.expect("8", "150=8|39=8|151=0")
    assert report[58].startswith(reason + ": ")
    assert reason in floor.notices[-1]
    floor.play("expect bbo XYZ bid=-")
