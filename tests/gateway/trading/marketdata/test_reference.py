import pytest

from tests.support.fixwire import VERSIONS


@pytest.mark.parametrize("version", VERSIONS[1:])
def test_the_security_list_comes_in_fragments(floor, alpha):
    floor.play("\n".join(f"symbol S{n}" for n in range(120)))
    alpha.send("x", "320=L|559=4")
    parts = alpha.sync()
    assert [(part[393], part[893], len(part.all(55))) for part in parts] == [
        ("121", "N", 100),
        ("121", "Y", 21),
    ]
    alpha.send("x", "320=L|559=0|55=NOPE")
    alpha.expect("y", "560=2")


def test_security_definitions(floor, alpha):
    floor.play("symbol ABC")
    alpha.send("c", "320=L|321=3")
    assert [each[55] for each in alpha.sync()] == ["ABC", "XYZ"]
    alpha.send("c", "320=L|321=0|55=NOPE")
    alpha.expect("d", "323=6")
