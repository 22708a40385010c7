"""The compose files, with each service's command as a process in the place of a container."""

import os
import secrets
import shutil
import subprocess
import time
from pathlib import Path

import pytest
import yaml

from intermarket.control import Control
from tests.support.servers import PATIENCE, intermarket

ROOT = Path(__file__).parent.parent
FORMS = {"plain": ["docker-compose.yml"], "secure": ["docker-compose.yml", "config/docker/secure.yml"]}
SECRETS = {
    name: secrets.token_hex() for name in ("INTERMARKET_TOKEN", "INTERMARKET_PASSWORD", "LINK_PASSWORD")
}


@pytest.fixture(params=FORMS)
def form(request):
    return request.param


def services(form):
    """As docker-compose reads them, which it does only if they are valid."""
    if not shutil.which("docker-compose"):
        pytest.skip("needs docker-compose")
    command = ["docker-compose", *(f"--file={name}" for name in FORMS[form]), "config"]
    environment = {"PATH": os.environ["PATH"], **SECRETS}
    return yaml.safe_load(subprocess.check_output(command, cwd=ROOT, env=environment))["services"]


def test_an_order_is_routed_from_one_service_to_the_other(form, serve):
    found = services(form)
    assert all("127.0.0.1" in str(port) for service in found.values() for port in service["ports"])

    def start(name, east=""):
        verb, config, *args = found[name]["command"]
        assert verb == "serve"
        text = (ROOT / "config/docker" / Path(config).relative_to("/config")).read_text()
        if "--insecure" in args:  # there is no container to keep other machines out
            args[args.index("0.0.0.0")] = "127.0.0.1"
        return serve(
            text.replace("east:9878", east), args=args, data="data", env=found[name].get("environment")
        )

    east = start("east")
    home = start("home", f"127.0.0.1:{east.fix_port}")
    control = Control("127.0.0.1", home.http_port, SECRETS["INTERMARKET_TOKEN"] if form == "secure" else "")
    deadline = time.monotonic() + PATIENCE
    while not control.get("/nbbo/XYZ")["ask"]:
        assert time.monotonic() < deadline, home.log
        time.sleep(0.02)
    assert [(venue["venue"], venue["link"]) for venue in control.get("/market")["venues"]] == [("EAST", "up")]
    assert [each["venue"] for each in control.get("/connections")] == ["EAST"]

    order = ["send", "buy", 100, "XYZ", "11", "--wait", PATIENCE, "--fix-port", home.fix_port]
    sent = intermarket(*order, env=os.environ | found["home"].get("environment", {}))
    assert "on EAST  (100 of 100 done" in sent.stdout
    if form == "secure":
        assert "wrong password" in intermarket(*order).stderr
        with pytest.raises(PermissionError, match="needs its token"):
            Control("127.0.0.1", home.http_port).get("/market")
