"""Every statement of the language, by its first word."""

from intermarket.scenario import (
    auctions,
    away,
    clock,
    declarations,
    expects,
    makers,
    operations,
    orders,
    replay,
    restart,
    speed,
    trouble,
)
from intermarket.scenario.statement import Syntax

LANGUAGE: dict[str, Syntax] = {
    **declarations.SYNTAX,
    **clock.SYNTAX,
    **speed.SYNTAX,
    **orders.SYNTAX,
    **makers.SYNTAX,
    **auctions.SYNTAX,
    **away.SYNTAX,
    **operations.SYNTAX,
    **replay.SYNTAX,
    **restart.SYNTAX,
    **trouble.SYNTAX,
    **expects.SYNTAX,
}

# After these alone, a script can name no trade that is not there already.
NEVER_TRADE = frozenset({"symbol", "class", "member", "venue", "halt", "fault", "trouble", *speed.SYNTAX})
