"""Time the FIX session layer alone, with no socket and no exchange.

    python benchmarks/fix_session.py

The orders have the shape of fixload's. Each figure is the best of many short rounds, in processor time.
"""

import time

from gateway.application import Application
from gateway.clock import Clock
from gateway.codec import format_second, frame
from gateway.line import Line
from gateway.settings import FixSettings
from gateway.shared import Shared
from gateway.store import Store
from gateway.switchboard import Switchboard
from intermarket import version

ROUNDS = 60
COUNT = 1000
REPORT = (
    "37=1000001|11=12345-67890|17=2000001|20=0|150=2|39=2|55=XYZ|54=1|38=300|40=2|44=100.01|59=0|"
    "32=300|31=100.01|30=IMKT|151=0|14=300|6=100.01|60=20240102-14:30:00.000|"
).replace("|", "\x01")


class Bench:
    def __init__(self):
        self.board = Switchboard(Shared(FixSettings(), Application(), Store(), Clock(), int, int), int)
        self.conversation = self.board.connect(Line("bench"))
        self.seq = 0
        self.board.receive(self.conversation, self.message("A", "98=0|108=30|141=Y|"))
        self.session = self.conversation.session

    def message(self, msg_type, body):
        self.seq += 1
        text = f"35={msg_type}|49=LOAD|56=IMKT|34={self.seq}|52={format_second(int(time.time()))}|{body}"
        return frame("FIX.4.2", text.replace("|", "\x01"))

    def order(self):
        now = format_second(int(time.time()))
        return self.message("D", f"11=12345-{self.seq}|21=1|55=XYZ|54=1|60={now}|38=300|40=2|44=100.01|59=0|")

    def receive(self, per_read):
        reads = [b"".join(self.order() for _ in range(per_read)) for _ in range(COUNT // per_read)]
        receive, conversation, next_out = self.board.receive, self.conversation, self.session.next_out
        start = time.process_time()
        for data in reads:
            receive(conversation, data)
        spent = time.process_time() - start
        if (self.session.next_in, self.session.next_out) != (self.seq + 1, next_out):
            raise SystemExit("an order was not accepted")
        return spent

    def send(self, per_flush):
        send, flush, batch = self.session.send, self.board.flush, range(per_flush)
        start = time.process_time()
        for _ in range(COUNT // per_flush):
            for _ in batch:
                send("8", REPORT)
            flush()
        return time.process_time() - start


def main():
    print(version.describe())
    bench = Bench()
    for name, work, size in [
        ("receive an order, 200 to a read", bench.receive, 200),
        ("receive an order, alone, and flush", bench.receive, 1),
        ("send a report, 200 to a flush", bench.send, 200),
        ("send a report, alone, and flush", bench.send, 1),
    ]:
        print(f"{name:<36} {min(work(size) for _ in range(ROUNDS)) / COUNT * 1e6:5.2f} us")


if __name__ == "__main__":
    main()
