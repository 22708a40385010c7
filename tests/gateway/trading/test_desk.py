from gateway.dictionary.accepted import TAKEN
from tests.gateway.trading.floor import BUY
from tests.support.fixwire import stamp


def test_the_target_picks_the_venue(floor, version):
    east = floor.logon(version, venue="EAST")
    floor.play("away EAST XYZ - 100@10.01")
    east.rest("A", BUY, 100, "10.01")
    east.fill("39=2|30=EAST")


def test_other_messages_get_a_business_reject(floor, alpha, version):
    alpha.send("B", "148=Hello|33=1|58=there")
    alpha.expect("j", "380=3|372=B")
    feed = floor.logon(version, venue="SIP")
    feed.send("D", f"11=A|21=1|55=XYZ|54=1|60={stamp()}|38=100|40=1")
    assert "market data only" in feed.expect("j", "372=D|379=A")[58]


def test_each_type_that_the_session_takes_has_a_service(floor):
    assert floor.desk._trading.keys() | floor.desk._queries.keys() == TAKEN - {"j"}  # the session logs those
