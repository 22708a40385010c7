def test_trading_status_is_sent_until_unsubscribed(floor, alpha):
    alpha.send("e", "324=S|55=XYZ|263=1")
    alpha.expect("f", "324=S|326=17|325=N")
    alpha.send("g", "335=T|263=1")
    alpha.expect("h", "335=T|340=2")
    floor.play("halt XYZ")
    alpha.expect("f", "324=S|326=2|325=Y")
    alpha.expect("h", "340=1")
    alpha.send("e", "324=S|55=XYZ|263=2")
    alpha.send("g", "335=T|263=2")
    alpha.send("e", "324=U|55=NOPE|263=0")
    alpha.expect("f", "326=20")
    floor.play("open XYZ")
    assert alpha.sync() == []
