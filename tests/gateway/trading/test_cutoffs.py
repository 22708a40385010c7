"""The kill switch, and cancel on disconnect."""


def test_the_kill_switch_cancels_and_refuses(floor, alpha):
    alpha.rest("A", 1, 100, "10.00")
    floor.play("member ALPHA kill-switch=yes")
    alpha.expect("8", "11=A|150=4|58=kill-switch")
    alpha.order("B", 1, 100, "10.00")
    assert "kill-switch" in alpha.expect("8", "150=8")[58]
    floor.play("member ALPHA kill-switch=no")
    alpha.rest("C", 1, 100, "10.00")


def test_cancel_on_disconnect_is_a_member_s_setting(floor, alpha, version):
    floor.play("member BETA cancel-on-disconnect=yes")
    watcher = floor.logon(version, "GAMMA")
    beta = floor.logon(version, "BETA")
    alpha.rest("A", 1, 100, "10.00")
    beta.rest("B", 1, 100, "10.01")
    watcher.subscribe("W", "0", depth=1)
    watcher.expect("W", "270=10.01")
    alpha.logout()
    beta.close()
    assert watcher.expect("X").all(270) == ["10.01", "10.00"]
    floor.play("expect cancelled order=BETA/B reason=disconnect\nexpect order ALPHA/A status=open")
