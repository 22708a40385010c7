"""What readers of the control API cost the market: the FIX load of fixload.c, with each kind of reader."""

import argparse
import http.client
import json
import re
import socket
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import closing
from pathlib import Path

# What the console asks for, each time.
CONSOLE = [
    "/market", "/symbols?limit=100", "/auctions", "/nbbo/XYZ", "/books/XYZ?depth=20", "/tape/XYZ?limit=200",
    "/connections?limit=200", "/orders?agents=false&limit=60",
]  # fmt: skip


def console(port, done):
    with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
        while not done.is_set():
            for path in CONSOLE:
                connection.request("GET", path)
                assert json.loads(connection.getresponse().read()) is not None
            done.wait(0.4)


def stream(port, done, reading=True):
    with socket.create_connection(("127.0.0.1", port)) as line:
        line.sendall(b"GET /events/stream HTTP/1.1\r\nHost: localhost\r\n\r\n")
        while reading and not done.is_set() and line.recv(2**16):
            pass
        done.wait()


READERS = {
    "none": lambda port, done: None,
    "a console": console,
    "a stream": stream,
    "a stalled stream": lambda port, done: stream(port, done, reading=False),
}


def cpu_seconds(pid):
    return int(Path(f"/proc/{pid}/schedstat").read_text().split()[0]) / 1e9


def measure(folder, reader, orders):
    """Orders a second, and the server's CPU for each in microseconds."""
    command = [
        sys.executable,
        "-m",
        "intermarket",
        "serve",
        "market.toml",
        "--fresh",
        "--fix-port=0",
        "--http-port=0",
    ]
    with subprocess.Popen(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        done = threading.Event()
        try:
            banner = "".join(server.stdout.readline() for _ in range(3))
            fix_port, http_port = re.findall(r"127\.0\.0\.1:(\d+)", banner)
            thread = threading.Thread(target=reader, args=(int(http_port), done), daemon=True)
            thread.start()
            time.sleep(0.5)
            before = cpu_seconds(server.pid)
            load = [folder / "fixload", fix_port, "LOAD", "IMKT", "XYZ", str(orders), "200"]
            began = time.monotonic()
            subprocess.run(load, check=True, capture_output=True)
            return orders / (time.monotonic() - began), (cpu_seconds(server.pid) - before) / orders * 1e6
        finally:
            done.set()
            # A console's last request may be waiting out its rest. A stream ends only with the server.
            thread.join(30 if reader is console else 1)
            server.terminate()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=100_000)
    parser.add_argument("--turns", type=int, default=5)
    options = parser.parse_args()
    results = {name: [] for name in READERS}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "market.toml").write_text("[symbol.XYZ]\n")
        subprocess.run(
            ["cc", "-O2", "-o", folder / "fixload", Path(__file__).with_name("fixload.c")], check=True
        )
        for _ in range(options.turns):
            for name, reader in READERS.items():
                results[name].append(measure(folder, reader, options.orders))
    print(f"{'reader':18}{'orders a second':>18}{'CPU an order, us':>18}{'range':>14}")
    for name, turns in results.items():
        rates, costs = zip(*turns, strict=True)
        spread = f"{min(costs):.1f}-{max(costs):.1f}"
        print(f"{name:18}{statistics.median(rates):18,.0f}{statistics.median(costs):18.1f}{spread:>14}")


if __name__ == "__main__":
    main()
