import pytest

from tests.gateway.rig import Rig, order


@pytest.mark.parametrize(
    ("extra", "reason", "tag", "cure"),
    [
        ("9999=1", 0, 9999, "has no tag 9999"),
        ("270=1", 2, 270, "not part of NewOrderSingle"),
        ("1=", 4, 1, "give one or leave it out"),
        ("59=Z", 5, 59, "one of: 0 1 2"),
        ("59=00", 6, 59, "one character"),
        ("18=f,h", 5, 18, "with spaces between"),
        ("114=y", 6, 114, "Y or N"),
        ("126=20240132-00:00:00", 6, 126, "YYYYMMDD-HH:MM:SS"),
        ("55=ABC", 13, 55, "send it once"),
        ("50=DESK", 14, 50, "the header's tags"),
        ("78=2|79=A", 16, 78, "the number of entries, 1"),
        ("78=x|79=A", 6, 78, "the number of entries"),
        ("355=abc", 1, 354, "just before EncodedText"),
        ("354=999|355=abc", 5, 354, "number of bytes"),
    ],
)
def test_a_reject_names_the_tag_and_the_cure(rig, begin, extra, reason, tag, cure):
    client = rig.logged_on(begin)
    client.send("D", order(extra=extra))
    reject = client.expect("3", {45: 2, 371: tag, 372: "D"})
    assert reject.get(373) == (None if begin == "FIX.4.2" and reason > 11 else str(reason))
    assert cure in reject[58]
    assert rig.application.notices == [("message rejected", f"message 2: {reject[58]}")]
    assert client.sync() == []


def test_sweep_and_do_not_route_are_accepted_in_every_version(rig, begin):
    client = rig.logged_on(begin)
    client.send("D", order(extra="18=f h 6"))
    client.expect("8")


@pytest.mark.parametrize("msg_type", ["E", "8", "U1"])
def test_a_type_that_is_not_taken_gets_a_business_reject(rig, begin, msg_type):
    client = rig.logged_on(begin)
    client.send(msg_type, "58=x|9999=y", header="50=DESK")
    assert "these are: " in client.expect("j", {372: msg_type, 380: 3, 57: "DESK"})[58]


def test_unknown_tags_can_be_ignored_even_inside_a_group(begin):
    rig = Rig(ignore_unknown_tags=True)
    client = rig.logged_on(begin)
    for _ in range(40):
        client.send("D", order(extra="9999=1|270=x|78=2|79=A|9998=1|80=1|79=B|59=0"))
        message = rig.application.messages.pop()
        assert [(entry.get(79), entry.get(80)) for entry in message.group(78)] == [("A", "1"), ("B", "")]
        assert message.tags()[-4:] == [44, 78, 59, 10]
        assert (message.get(9999), message.get(79), message.get(59)) == ("", "", "0")


def test_nested_groups(rig):
    client = rig.logged_on()
    client.send("D", order(extra="453=2|448=A|452=1|802=2|523=x|523=y|448=B|452=3"))
    parties = rig.application.messages[0].group(453)
    assert [(p.get(448), [sub.get(523) for sub in p.group(802)]) for p in parties] == [
        ("A", ["x", "y"]),
        ("B", []),
    ]
