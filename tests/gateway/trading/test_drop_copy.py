def test_drop_copy_is_read_only_and_in_its_own_version(floor, version):
    floor.play("member COPY drop-copy=ALPHA")
    copy = floor.logon(version, "COPY")
    alpha, beta = floor.logon("FIX.4.4"), floor.logon("FIX.4.4", "BETA")
    beta.rest("B", 2, 100, "10.00")
    alpha.rest("A", 1, 100, "10.00")
    fill = alpha.fill("39=2")
    copy.expect("8", f"11=A|150=0|{76 if version == 'FIX.4.2' else 448}=ALPHA")
    copy.fill(f"11=A|17={fill[17]}")
    copy.order("C", 1, 100, "10.00")
    assert "read-only" in copy.expect("j")[58]
    copy.logout()
    missed = copy.last_seq + 1
    alpha.rest("A2", 1, 100, "9.00")
    copy.connect()
    copy.logon(reset=False)
    copy.send("2", f"7={missed}|16=0")
    copy.expect("8", "11=A2|43=Y")
