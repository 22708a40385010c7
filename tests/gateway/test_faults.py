"""The faults that users of FIX engines report, over real sockets and in every version."""

import pytest

from tests.gateway.rig import PASSWORD, order, report, until
from tests.support.fixwire import stamp


@pytest.fixture
def client(served, begin):
    client = served.client(begin)
    client.logon()
    return client


def again():
    return f"43=Y|122={stamp(-1)}"


def test_a_range_that_ends_in_admin_messages_ends_in_one_gap_fill(client):
    client.send("D", order())
    client.sync()
    client.sync()
    client.send("2", "7=2|16=0")
    client.expect("8", "34=2|43=Y")
    client.expect("4", "34=3|43=Y|123=Y|36=5")
    client.send("1", "112=next")
    client.expect("0", "34=5")


def test_both_sides_ask_for_a_resend_at_once(client):
    client.send_raw(client.encode("D", order()) + client.encode("2", "7=2|16=2", seq=5))
    client.expect("8", "34=2")
    client.expect("8", "34=2|43=Y")
    client.expect("2", "7=3|16=0")
    client.send("4", "123=Y|36=5", seq=3, header=again())
    client.next_out = 6
    assert client.sync() == []


def test_the_timers_run_while_a_gap_is_open(rig, begin):
    client = rig.logged_on(begin, heartbeat=2)
    client.send("2", "7=1|16=0", seq=5)
    rig.wait(5)
    assert [message.type for message in client.drain()] == ["4", "2", "0", "1", "5"]


def test_a_replay_is_the_same_message(client):
    client.send("D", order())
    first = client.expect("8")
    client.send("2", "7=2|16=2")
    second = client.expect("8", {43: "Y", 122: first[52]})

    def lasting(message):
        return [pair for pair in message.pairs if pair[0] not in (9, 10, 43, 52, 122)]

    assert lasting(second) == lasting(first)
    assert second.all(375) == ["B", "A"]


@pytest.mark.parametrize("fault", ["password", "clock", "tag", "duplicate"])
def test_a_refused_logon_resets_nothing(served, begin, fault):
    client = served.client(begin, "LOCKED")
    client.logon(password=PASSWORD)
    client.send("D", order())
    client.expect("8")
    if fault != "duplicate":
        client.logout()
    other = served.client(begin, "LOCKED")
    body = f"98=0|108=30|141=Y|554={'guess' if fault == 'password' else PASSWORD}|"
    body += "55=X|" * (fault == "tag") + "1137=9" * (begin == "FIXT.1.1")
    other.send("A", body, header={52: stamp(-999 if fault == "clock" else 0)})
    assert other.expect("5")[58]
    other.expect_close()
    if fault != "duplicate":
        client.connect()
        assert client.logon(reset=False, password=PASSWORD).seq == 4
    client.send("2", "7=2|16=2")
    client.expect("8", "34=2|43=Y")


def test_a_logout_over_a_gap_leaves_the_gap_for_next_time(client):
    client.next_out = 7
    client.logout()
    client.connect()
    client.logon(reset=False)
    client.expect("2", "7=2|16=0")


@pytest.mark.parametrize("decimals", ["", ".123", ".123456", ".123456789"])
def test_stamps_of_any_precision(client, decimals):
    time = stamp()[:17] + decimals
    client.send("D", f"11=A|21=1|55=XYZ|54=1|60={time}|38=100|40=1", header={52: time})
    client.expect("8")


def test_no_heartbeats_when_the_interval_is_zero(rig, begin):
    client = rig.client(begin)
    assert client.logon(heartbeat=0)[108] == "0"
    rig.wait(200)
    assert client.drain() == []
    client.send("1", "112=there")
    client.expect("0", "112=there")


def test_a_read_cut_at_any_byte_and_soh_inside_data(rig, begin):
    client = rig.logged_on(begin)
    data = "a\x0110=000\x018=FIX.4.4\x019=5\x01\xff"
    for extra in ([], [(354, len(data)), (355, data)]):
        fields = [field.split("=") for field in order().split("|") if field] + extra
        for place in range(1, len(client.encode("D", fields, seq=client.next_out))):
            raw = client.encode("D", fields)
            client.send_raw(raw[:place])
            assert not client.buffer
            client.send_raw(raw[place:])
            client.expect("8", "11=A1")
            assert rig.application.messages[-1].get(355) == (data if extra else "")


def test_one_byte_at_a_time(client):
    for byte in client.encode("D", order()):
        client.send_raw(bytes([byte]))
    client.expect("8")


@pytest.mark.parametrize("warm", [0, 40], ids=["new shape", "compiled shape"])
@pytest.mark.parametrize("fault", ["checksum", "short", "long"])
def test_a_wrong_length_or_checksum_drops_the_frame(served, client, fault, warm):
    for _ in range(warm):
        client.send("D", order())
    client.sync()
    raw = client.encode("D", order("BAD"), seq=client.next_out)
    if fault == "checksum":
        raw = raw.replace(b"BAD", b"BAE")
    else:
        head, length, rest = raw[:-7].split(b"\x01", 2)
        raw = b"%s\x019=%d\x01%s" % (head, int(length[2:]) + (20 if fault == "long" else -20), rest)
        raw += b"10=%03d\x01" % (sum(raw) % 256)
    if fault == "long":
        raw += client.encode("D", order("LOST"), seq=client.next_out)
    client.send_raw(raw + client.encode("D", order("GOOD")))
    assert [message[11] for message in client.sync()] == ["GOOD"]
    ((what, text),) = served.application.notices
    assert what == "message dropped"
    assert ("CheckSum" if fault == "checksum" else "BodyLength") in text


@pytest.mark.parametrize(
    ("group", "misplaced"),
    [("78=1|80=100", 80), ("78=1|80=100|79=A", 80), ("78=2|79=A|80=50|80=50", 80), ("79=A", 79)],
)
def test_a_group_that_lacks_its_first_field(client, group, misplaced):
    client.send("D", order(extra=group))
    reject = client.expect("3", {371: misplaced})
    assert reject.get(373) == (None if client.version == "FIX.4.2" else "15")
    assert f"({misplaced})" in reject[58]


def test_a_group_member_out_of_order(client):
    client.send("V", "262=M|263=0|264=0|267=1|269=0|146=1|55=XYZ|167=CS|48=X")
    reject = client.expect("3", {371: 48})
    assert reject.get(373) == (None if client.version == "FIX.4.2" else "15")
    assert "before SecurityType (167)" in reject[58]


def test_numbers_with_spare_zeros_reach_the_application(served, client):
    client.send("D", f"11=A|21=1|55=XYZ|54=1|60={stamp()}|38=100.00|40=2|44=010.5")
    client.expect("8")
    assert [served.application.messages[0].get(tag) for tag in (38, 44)] == ["100.00", "010.5"]


def test_reports_made_while_disconnected_are_resent(served, client):
    session = served.session(client)
    client.close()
    until(lambda: not session.logged_on)
    served.call(report, session, "AWAY")
    served.call(session.send_live, "X", "262=M\x01")
    client.connect()
    assert client.logon(reset=False).seq == 3
    client.send("2", "7=2|16=0")
    client.expect("8", "34=2|43=Y|11=AWAY")
    client.expect("4", "34=3|36=4")


def test_a_number_too_low_after_a_restart_gets_both_numbers_and_the_cure(served, client):
    client.sync()
    client.logout()
    client.connect()
    client.next_out = 1
    client.send_logon(reset=False)
    text = client.expect("5")[58]
    assert "expecting 4 but received 1" in text
    assert "141=Y" in text
    client.expect_close()
    assert ("logon failed", text) in served.application.notices


@pytest.mark.parametrize(
    "price", ["NaN", "1e400", "1_0", "9" * 5000, "+1", " 1", "1.2.3", ".", "\xb2", "inf"], ids=lambda p: p[:8]
)
def test_numbers_that_python_would_take_are_refused(client, price):
    client.send("D", order().replace("10.00", price))
    assert len(client.expect("3", "371=44|373=6")[58]) < 200


@pytest.mark.parametrize("length", ["999999999999", "300000"])
def test_an_enormous_length_is_refused_at_once(client, length):
    client.send_raw(f"8={client.version}\x019={length}\x0135=D\x01".encode())
    assert "262144 bytes" in client.expect("5")[58]
    client.expect_close()
