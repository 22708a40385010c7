"""What must hold whatever a client sends. test_fuzz.py and tools/fuzz_fix.py both drive this."""

from gateway.parser import SIGHTINGS_TO_COMPILE, Parser
from gateway.reader import Reader, Unreadable
from gateway.versions import BY_BEGIN_STRING
from tests.gateway.rig import Rig, order
from tests.support.fixwire import frame, stamp

BODIES = {
    "D": order(extra="18=f h|78=2|79=A|80=1|79=B|59=0|"),
    "F": f"41=A|11=B|55=XYZ|54=1|60={stamp()}|38=1|354=3|355=a|b|",
    "V": "262=M|263=1|264=0|267=2|269=0|269=1|146=1|55=XYZ|",
    "0": "",
    "1": "112=T|",
    "2": "7=1|16=0|",
    "3": "45=1|",
    "4": "123=Y|36=5|",
    "5": "58=bye|",
    "A": "98=0|108=1|141=Y|",
}


def text_of(msg_type, seq, extra=""):
    return f"35={msg_type}|34={seq}|49=ALPHA|56=IMKT|52=20240102-09:30:00|{extra}{BODIES[msg_type]}"


def converse(version, steps, log_on=True):
    """Play bytes, and numbers of seconds to wait. Every answer must be a valid message, in sequence."""
    rig = Rig(max_clock_skew=0)
    rig.tap.keep_recent(4)
    bystander = rig.logged_on(version, "BYSTANDER", heartbeat=0)
    client = rig.client(version)
    last = client.logon(heartbeat=2).seq if log_on else 0
    judge = Parser(BY_BEGIN_STRING[version], True, False)
    for step in steps:
        if isinstance(step, bytes):
            client.send_raw(step)
        else:
            rig.wait(step)
        while client.buffer:
            answer = client.receive()
            if answer[8] == version:
                fault = judge.parse(answer.raw.decode("latin-1")).fault
                assert fault is None, f"{fault.text}: {answer}"
            if answer.get(43) != "Y":
                assert answer.seq == (1 if answer.get(141) == "Y" else last + 1), answer
                last = answer.seq
    if sum(event[0] == "logon" for event in rig.application.events) == 2:
        delivered = [message.seq for message in rig.application.messages]
        assert delivered == sorted(set(delivered))
    assert bystander.sync() == []


def warm_reader(version):
    """A reader and parser that have compiled the usual order."""
    reader, parser = Reader(100_000), Parser(BY_BEGIN_STRING[version], False, False)
    for _ in range(SIGHTINGS_TO_COMPILE):
        reader.feed(frame(version, text_of("D", 1)))
        message = reader.next_message(parser)
    assert message.shape.match is not None
    return reader, parser


def both_paths_agree(reader, parser, raw):
    """The compiled expression accepts nothing that the general path would refuse, or read otherwise."""
    reader.feed(raw)
    try:
        fast = reader.next_message(parser)
    except Unreadable:
        return
    slow = parser.parse(raw.decode("latin-1"))
    assert (fast.seq, fast.values, fast.tags(), fast.fault is None) == (
        slow.seq,
        slow.values,
        slow.tags(),
        slow.fault is None,
    )
