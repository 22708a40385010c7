"""The auctions that members' orders ended early."""

from collections.abc import Iterable

from intermarket.audit.sources import Recorded
from intermarket.reports.table import Rows, report, when


@report("date time member auction kind symbol order reason")
def early_endings(events: Iterable[Recorded]) -> Rows:
    kinds: dict[str, str] = {}
    for name, time, _, values in events:
        if name == "auction":
            kinds[values["id"]] = values["kind"]
        elif name == "auction-ended":
            kind = kinds.pop(values["id"], "")
            if values.get("member"):
                ending = [values[key] for key in ("symbol", "order", "reason")]
                yield [*when(time), values["member"], values["id"], kind, *ending]
