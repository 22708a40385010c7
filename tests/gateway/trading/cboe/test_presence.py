def test_a_forced_logout(pit, version):
    maker = pit.logon(version, "MM2")
    maker.quoted("Q", "500@19.95", None)
    maker.rest("A", 1, 100, "19.00", symbol="ABC")
    pit.play("force-logout MM2 CLEARER")
    maker.expect("8", "11=Q|150=4|58=logged-out")
    maker.expect("8", "11=A|150=4|58=logged-out")
    assert "CLEARER" in maker.expect("5")[58]
    maker.send("5")
    maker.expect_close()
    maker.connect()
    maker.send_logon()
    assert "reinstated" in maker.expect("5")[58]
    pit.play("reinstate MM2")
    pit.logon(version, "MM2").quoted("Q", "500@19.95", None)
