"""Who can reach the server: the address that it listens on, and TLS."""

import ipaddress
import ssl

from intermarket.config import Config
from intermarket.errors import InputError


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def check_members_have_passwords(config: Config, host: str) -> None:
    members = {name: keys for kind, name, keys in config.tables() if kind == "member"}
    open_to_all = [
        name for name, keys in members.items() if not any(key.startswith("password") for key in keys)
    ]
    if config.section("fix").get("members") != "listed" or not members:
        lack = 'a configuration with members = "listed" under [fix], and a password for each member'
    elif open_to_all:
        lack = f"a password for each member, and {open_to_all[0]} has none"
    else:
        return
    raise InputError(
        f"--host {host}", 0, f"other machines can reach this address, so it needs {lack}; or give --insecure"
    )


def tls_context(config: Config) -> ssl.SSLContext | None:
    fix = config.section("fix")
    if "tls_certificate" not in fix and "tls_key" not in fix:
        return None
    with config.placed("fix"):
        if "tls_certificate" not in fix:
            raise ValueError("tls-key needs a tls-certificate")
        files = [config.file(fix[key]) for key in ("tls_certificate", "tls_key") if key in fix]
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        try:
            context.load_cert_chain(files[0], files[-1], password="")
        except OSError as error:
            cause = (
                "they are not a PEM certificate and its unencrypted key"
                if isinstance(error, ssl.SSLError)
                else error.strerror
            )
            raise ValueError(f"cannot use {' and '.join(map(str, files))} for TLS: {cause}") from None
    return context
