"""The routes that are outstanding at one remote venue, kept in the records so that they outlast a restart."""

from typing import Any

from router.link import Route
from router.market import Market

# A route's record:
#   id      its ClOrdID, which ends in the route's number
#   at      when it was routed, on the market's clock
#   sent    whether it has left
#   seq     its MsgSeqNum; 0 until it is sent, and once the numbers have been reset
#   value   of its fills
#   execs   their ExecIDs
Record = dict[str, Any]


class Blotter:
    def __init__(self, venue: str, market: Market) -> None:
        self._market = market
        self._section = "routes " + venue
        self._records: dict[str, Record] = market.ledger.records.section(self._section)

    def __getitem__(self, route: Route) -> Record:
        return self._records[str(route.number)]

    def add(self, route: Route, prefix: str) -> None:
        id = f"{prefix}-{route.number}"
        now = self._market.agenda.now
        self._put(route, {"id": id, "at": now, "sent": False, "seq": 0, "value": 0, "execs": []})

    def update(self, route: Route, **changes: Any) -> None:
        self._put(route, self[route] | changes)

    def close(self, route: Route, reason: str) -> None:
        """Shares that have not traded go back to their order, for `reason`."""
        self._put(route, None)
        self._market.facility.on_done(route, reason)
        self._market.ledger.settle()

    def find(self, cl_ord_id: str) -> Route | None:
        number = cl_ord_id.rpartition("-")[2]
        record = self._records.get(number)
        if record is None or record["id"] != cl_ord_id:
            return None
        return self._market.facility.routes[int(number)]

    def sent(self) -> list[Route]:
        return [route for route in self.routes() if self[route]["sent"]]

    def unsent(self) -> list[Route]:
        return [route for route in self.routes() if not self[route]["sent"]]

    def routes(self) -> list[Route]:
        return [self._market.facility.routes[int(number)] for number in self._records]

    def age(self, route: Route) -> int:
        age: int = self._market.agenda.now - self[route]["at"]
        return age

    def _put(self, route: Route, record: Record | None) -> None:
        self._market.ledger.records.put(self._section, str(route.number), record)
