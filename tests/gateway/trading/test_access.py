"""Who may log on, and the keys that say so."""

import pytest

from intermarket.errors import InputError
from tests.support.scripts import play


def refusal(floor, version, member="ALPHA", venue="IMKT", fields="", **options):
    client = floor.connect(version, member, venue)
    client.send_logon(fields, **options)
    text = client.expect("5")[58]
    client.expect_close()
    return text


def test_only_listed_members_with_their_passwords_log_on(open_floor, version, monkeypatch, tmp_path):
    monkeypatch.setenv("ALPHA_SECRET", "sesame")
    (tmp_path / "beta").write_text("open up\r\n", "utf-16")
    floor = open_floor(listed_only=True)
    floor.play(f"member ALPHA password-env=ALPHA_SECRET\nmember BETA password-file={tmp_path}/beta\nmember C")
    texts = {
        refusal(floor, version),
        refusal(floor, version, password="sesam"),
        refusal(floor, version, password="sesame", fields="553=BETA"),
        refusal(floor, version, "STRANGER", password="sesame"),
    }
    assert len(texts) == 1
    floor.logon(version, password="sesame")
    floor.logon(version, "BETA", password="open up")
    floor.logon(version, "C")
    assert "sesam" not in repr(
        [floor.notices, floor.market.ledger.records.sections, floor.desk.roster.listed("ALPHA")]
    )


def test_a_public_server_admits_nobody_without_a_password(open_floor):
    floor = open_floor(passwords_only=True)
    floor.play("member ALPHA")
    assert "password" in refusal(floor, "FIX.4.4")
    assert "password" in refusal(floor, "FIX.4.4", "BETA")


def test_comp_ids_are_checked(floor, version):
    assert "IMKT, EAST, WEST" in refusal(floor, version, venue="NOPE")
    floor.market.ledger.records.put("links", "FAR", True)
    assert "remote venue" in refusal(floor, version, venue="FAR")
    assert "/" in refusal(floor, version, "A/B")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("member A password=sesame", "password-env"),
        ("member A password-env=sesame", "environment variable"),
        ("member A password-file=no-such-file", "cannot read"),
        ("member A price-collar=-1", "below zero"),
        ("member A trouble=skipp=1", "did you mean 'skip'"),
        ("trouble A", "missing"),
        ("trouble A delay", "needs a value"),
        ("trouble A drop=3", "no value"),
    ],
)
def test_bad_member_keys_are_explained(line, cause):
    with pytest.raises(InputError, match=cause) as error:
        play(line)
    assert "sesame" not in str(error.value)
