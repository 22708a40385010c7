import pytest

from tests.support.fixwire import VERSIONS, stamp

later_versions = pytest.mark.parametrize("version", VERSIONS[1:])


def test_order_status_follows_any_of_the_order_s_ids(floor, alpha, version):
    alpha.rest("A", 1, 300, "10.00")
    alpha.replace("B", "A", 1, 200, "10.00")
    alpha.expect("8", "150=5")
    floor.play("sell S BETA 50 XYZ 10.00")
    alpha.fill("14=50")
    for id in "AB":
        alpha.send("H", f"11={id}|55=XYZ|54=1")
        kind = "20=3|150=1" if version == "FIX.4.2" else "150=I"
        alpha.expect("8", f"{kind}|11=B|39=1|17=0|38=200|151=150|14=50|6=10.00")


@later_versions
def test_mass_status_and_mass_cancel(floor, alpha, version):
    floor.play("symbol ABC")
    beta = floor.logon(version, "BETA")
    beta.rest("A", 1, 100, "9.00")
    alpha.rest("A", 1, 100, "10.00")
    alpha.rest("B", 2, 100, "10.05")
    alpha.rest("C", 1, 100, "5.00", symbol="ABC")
    alpha.send("AF", "584=M|585=1|55=XYZ")
    assert [(r[11], r[584], r[911], r[912]) for r in alpha.sync()] == [
        ("A", "M", "2", "N"),
        ("B", "M", "2", "Y"),
    ]
    alpha.send("q", f"11=Q1|530=1|55=XYZ|54=2|60={stamp()}")
    alpha.expect("r", "11=Q1|531=1|533=1")
    alpha.expect("8", "11=B|150=4")
    for fields, code in (("530=1|55=NOPE", 1), ("530=1", 1), ("530=3", 0)):
        alpha.send("q", f"11=Q2|{fields}|60={stamp()}")
        alpha.expect("r", f"531=0|532={code}")
    alpha.send("q", f"11=Q3|530=7|60={stamp()}")
    assert [r.get(533) or r[11] for r in alpha.sync()] == ["2", "A", "C"]
    alpha.send("AF", "584=N|585=7")
    alpha.expect("8", "584=N|911=0|912=Y")
    floor.play("expect order BETA/A status=open")
