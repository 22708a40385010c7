def test_review_correction_and_bust(floor, alpha, version):
    old = version == "FIX.4.2"
    beta, feed = floor.logon(version, "BETA"), floor.logon(version, venue="SIP")
    beta.rest("B", 2, 300, "10.00")
    alpha.rest("A", 1, 200, "10.00")
    fill, theirs = alpha.fill("39=2"), beta.fill("39=1")
    feed.subscribe("T", "2")
    feed.expect("W", "269=2|270=10.00|271=200")
    alpha.send("Q", f"37={fill[37]}|17={theirs[17]}|127=D|55=XYZ|54=1")
    alpha.expect("j", "380=1")
    alpha.send("Q", f"37={fill[37]}|17={fill[17]}|127=D|55=XYZ|54=1")
    alpha.expect("B", {148: f"Review requested: {fill[17]}"})
    floor.play("decline T1\nadjust T1 price=9.50\nbust T1")
    alpha.expect("B", {148: f"Review declined: {fill[17]}"})
    for client, first, leaves in ((alpha, fill, 0), (beta, theirs, 100)):
        change = client.expect("8", f"{'20=2' if old else '150=G'}|19={first[17]}|31=9.50|14=200|6=9.50")
        client.expect("8", f"{'20=1' if old else '150=H'}|19={change[17]}|32=200|14=0|151={leaves}")
    feed.expect("X", "279=1|269=2|278=T1|270=9.50")
    feed.expect("X", "279=2|269=2|278=T1")
    feed.subscribe("U", "2", how=0)
    feed.expect("W", "268=0")
    alpha.send("Q", f"37={fill[37]}|17={fill[17]}|127=D|55=XYZ|54=1")
    assert "too-late" in alpha.expect("j")[58]
