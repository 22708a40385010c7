from tests.support.fixwire import stamp


def test_each_refusal_gives_its_reason_and_is_logged(floor):
    client = floor.logon("FIX.4.4")
    for kind, fields, reason in [
        ("H", "11=A|55=XYZ|54=1", "unknown-order"),
        ("AF", "584=M|585=3", "unsupported"),
        ("q", f"11=Q|530=1|55=NOPE|60={stamp()}", "unknown-symbol"),
        ("c", "320=C|321=2", "unsupported"),
        ("c", "320=C|321=0|55=NOPE", "unknown-symbol"),
        ("e", "324=S|55=NOPE|263=0", "unknown-symbol"),
    ]:
        client.send(kind, fields)
        (answer,) = client.sync()
        assert answer[58].startswith(f"{reason}: ")
        assert answer[58] in floor.notices[-1]
