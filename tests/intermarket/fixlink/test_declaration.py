"""The keys of a remote venue, and what a change to them does to a stored market."""

import shutil
import ssl
import subprocess

import pytest

from intermarket.config import load_config
from intermarket.errors import InputError
from intermarket.server.opening import new_scope
from intermarket.settings.link import link_spec
from tests.intermarket.fixlink.markets import Market, home_config
from tests.intermarket.fixlink.venue import Venue
from tests.support.servers import intermarket

ADDRESS = 'address = "east:9878"\n'


@pytest.mark.parametrize(
    ("keys", "line", "cause"),
    [
        ('address = "east"', 2, "'east' is not HOST:PORT"),
        ('address = "tcp://east:9878"', 2, "is not HOST:PORT"),
        ('address = "east:0"', 2, "is not HOST:PORT"),
        ('address = "a..b:1"', 2, "is not HOST:PORT"),
        ('adress = "east:9878"', 2, "did you mean 'address'"),
        ("tls = true", 2, "give its address too"),
        (ADDRESS + "fix-version = 4.3", 3, "is not one of 4.2, 4.4, 5.0"),
        (ADDRESS + 'sender-comp-id = "A\\u0001B"', 3, "is not a CompID"),
        (ADDRESS + 'password = "secret"', 3, "a password is never written here"),
        (ADDRESS + 'password-env = "NO_SUCH_VARIABLE"', 3, "no such environment variable"),
        (ADDRESS + 'password-file = "absent"', 3, "cannot read"),
        (ADDRESS + 'tls-ca = "market.toml"', 3, "it holds no PEM certificate"),
        (f'{ADDRESS}[venue.WEST]\n{ADDRESS}target-comp-id = "EAST"', 5, "give another sender-comp-id"),
    ],
)
def test_bad_keys(tmp_path, keys, line, cause):
    path = tmp_path / "market.toml"
    path.write_text(f"[venue.EAST]\n{keys}\n")
    config = load_config(path)
    with pytest.raises(InputError) as refused:
        config.declarations(new_scope(config))
    assert f"market.toml:{line}" in str(refused.value) and cause in str(refused.value)


@pytest.mark.parametrize(
    ("text", "version"), [("4.2", 42), ("FIX.4.4", 44), ("5.0 SP2", 50), ("FIXT.1.1", 50)]
)
def test_spellings(text, version):
    spec = link_spec("EAST", {"address": "[::1]:9878", "fix-version": text}, "IMKT", None, True)
    assert (spec.host, spec.port, spec.version, spec.sender, spec.target) == (
        "::1",
        9878,
        version,
        "IMKT",
        "EAST",
    )


def test_run_simulates_the_venue_and_needs_no_secret(tmp_path):
    (tmp_path / "market.toml").write_text(
        f'[symbol.XYZ]\n[venue.EAST]\n{ADDRESS}password-env = "UNSET_VARIABLE"'
    )
    script = "away EAST XYZ - 100@10\nbuy B A 100 XYZ 10\nrestart\nwait 5ms\nexpect fill order=B venue=EAST\n"
    (tmp_path / "a.scn").write_text(script)
    result = intermarket("run", "a.scn", "--config", "market.toml", cwd=tmp_path)
    assert result.returncode == 0
    assert "EAST is simulated: only `serve` connects to east:9878" in result.stdout + result.stderr


def test_tls_from_a_script(tmp_path):
    if not shutil.which("openssl"):
        pytest.skip("needs the openssl command")
    make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost"
    make += " -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out ca.pem"
    subprocess.run(make.split(), cwd=tmp_path, check=True, capture_output=True)
    (tmp_path / "secret").write_text("correct-horse\n")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "ca.pem", tmp_path / "key.pem")
    with Venue(ssl=context) as east, Venue(ssl=context) as west:
        script = (
            f"venue EAST address=127.0.0.1:{east.port} tls-ca=ca.pem password-file=secret\n"
            f"venue WEST address=127.0.0.1:{west.port} tls=yes password-file=secret\n"
        )
        with Market(tmp_path, script=script) as home:
            with pytest.raises(OSError):
                west.accept()
            home.wait_for("TLS: self")
            assert east.admit()[554] == "correct-horse"
            home.run("expect link venue=EAST status=up", "venue EAST feed=1ms", "expect no link")


def test_a_replay_leaves_a_remote_venue_alone(tmp_path):
    rows = "".join(f"20061002,10:00:00,{venue},{bid},1,11,1,R,XYZ,\n" for venue, bid in (("N", 10), ("P", 9)))
    (tmp_path / "q.csv").write_text(
        f"DATE,TIME_M,EX,BID,BIDSIZ,ASK,ASKSIZ,QU_COND,SYM_ROOT,SYM_SUFFIX\n{rows}"
    )
    with Venue() as venue:
        script = f"start 2006-10-02 10:00:00\nsymbol XYZ\nvenue XNYS address=127.0.0.1:{venue.port}\n"
        with Market(tmp_path, script=script + "replay q.csv sizes=lots\n") as home:
            home.run("expect nbbo XYZ bid=9", "expect no away-quote venue=XNYS")


def test_a_stored_market_loses_its_address_and_cannot_have_it_back(tmp_path):
    with Venue() as venue, Market(tmp_path, home_config(venue.port), data="data") as home:
        venue.admit()
        venue.snapshot("XYZ", "269=1|270=10.01|271=500")
        home.run("expect nbbo XYZ ask=10.01", "buy B ALPHA 100 XYZ 10.01")
        order = venue.take("D")
        home.kill()
        (tmp_path / "market.toml").write_text("[symbol.XYZ]\n")
        home.start()
        assert f"{order[11]} may have traded at EAST" in home.log
        home.run(
            "expect order B away=0 leaves=100", "expect nbbo XYZ bid=10.01 ask=-", "away EAST XYZ - 100@11"
        )
        home.kill()
        (tmp_path / "market.toml").write_text(home_config(venue.port))
        home.start()
        assert "EAST is still simulated" in home.log
        home.run("expect nbbo XYZ ask=11")
        home.audit()
