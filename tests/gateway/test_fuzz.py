from functools import cache

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.gateway.fuzzing import BODIES, both_paths_agree, converse, text_of, warm_reader
from tests.support.fixwire import VERSIONS, frame

quick = settings(
    max_examples=120, deadline=None, derandomize=True, database=None, suppress_health_check=list(HealthCheck)
)
versions = st.sampled_from(VERSIONS)
AWKWARD = ["", "0", "-1", "Y", "NaN", "1e400", "1_0", "9" * 18, "9" * 5000, "\xb2"]
AWKWARD += ["|", "|10=000|", "8=FIX", "\n"]
values = st.sampled_from(AWKWARD) | st.text(st.characters(max_codepoint=255), max_size=4)
tags = (
    st.sampled_from(["7", "16", "34", "35", "36", "43", "78", "95", "96", "108", "115", "122", "789"])
    | values
)


@st.composite
def damaged(draw, text):
    fields = [field.partition("=")[::2] for field in text.split("|")[:-1]]
    for _ in range(draw(st.integers(0, 2))):
        place = draw(st.integers(0, len(fields) - 1))
        change = draw(st.sampled_from(["value", "value", "insert", "delete"]))
        if change == "value":
            fields[place] = (fields[place][0], draw(values))
        elif change == "insert":
            fields.insert(place, (draw(tags), draw(values)))
        else:
            del fields[place]
    return "".join(f"{tag}={value}|" for tag, value in fields)


@st.composite
def steps(draw, version):
    result = []
    for seq in range(2, draw(st.integers(3, 9))):
        seq += draw(st.sampled_from([0, 0, 0, 0, -1, 2]))
        extra = draw(st.sampled_from(["", "", "43=Y|122=20240102-09:30:00|"]))
        raw = frame(version, draw(damaged(text_of(draw(st.sampled_from(list(BODIES))), seq, extra))))
        place = draw(st.integers(0, len(raw)))
        result += [raw[:place], draw(st.sampled_from([0, 0, 0, 0, 3, b"\x01", b"8=FIX"])), raw[place:]]
    return result


@quick
@given(st.data(), versions)
def test_a_session_survives_damaged_messages(data, version):
    converse(version, data.draw(steps(version)))


@quick
@given(st.data(), versions, st.binary(max_size=8))
def test_a_stranger_may_send_anything(data, version, junk):
    logon = text_of("A", 1) + "1137=9|" * (version == "FIXT.1.1")
    converse(version, [frame(version, data.draw(damaged(logon))), junk, 1], log_on=False)


@settings(quick, max_examples=300)
@given(st.data(), versions)
def test_the_compiled_path_agrees_with_the_general_one(data, version):
    both_paths_agree(*warmed(version), frame(version, data.draw(damaged(text_of("D", 1)))))


warmed = cache(warm_reader)
