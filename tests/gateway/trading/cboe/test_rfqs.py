def test_requests_for_quotes_reach_the_other_makers(pit, version):
    broker, maker = pit.logon(version), pit.logon(version, "MM2")
    broker.send("R", "131=R1|146=2|55=ABC|54=1|38=500|55=NOPE")
    broker.expect("b", "131=R1|297=0")
    broker.expect(*(("b", "131=R1|297=5|300=1") if broker.old else ("AG", "131=R1|658=1|55=NOPE")))
    request = maker.expect("R", "55=ABC|38=500")
    assert 54 not in request
    assert b"ALPHA" not in request.raw
    maker.quoted("Q", "500@19.95", "500@20.00", f"131={request[131]}")
    pit.play("wait 31s\nexpect rfq-response id=ALPHA/R1 member=MM2 status=credited")
