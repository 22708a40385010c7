def test_solicitations_reach_only_those_who_ask(floor, alpha, version):
    floor.play("away EAST XYZ 100@10.00 100@10.04\nmember GAMMA solicitations=yes")
    askers = [floor.logon(version, "BETA", fields="7010=Y"), floor.logon(version, "GAMMA")]
    other = floor.logon(version, "DELTA")
    alpha.rest("A", 1, 2000, None, "40=P|18=M|111=0|7001=Y")
    for asker in askers:
        news = asker.expect("B", {148: "Solicitation of interest", 46 if version == "FIX.4.2" else 55: "XYZ"})
        assert not {54, 38, 44} & news.keys()
    assert other.sync() == alpha.sync() == []
    alpha.cancel("B", "A")
    assert "soi-lock" in alpha.expect("9")[58]
