"""Cancels of all that a member has open: by its kill switch, or because it is disconnected."""

from exchange.order import Order
from exchange.venue import Venue
from gateway.session import Session
from gateway.trading.accounts import Account, Member
from gateway.trading.roster import Roster
from gateway.trading.scripted import ScriptedOrders


class Cutoffs:
    def __init__(self, venues: dict[str, Venue], roster: Roster, scripted: ScriptedOrders) -> None:
        self._venues = venues
        self._roster = roster
        self._scripted = scripted

    def on_settings(self, member: Member) -> None:
        if not member.settings.kill_switch:
            return
        for venue in list(self._venues.values()):
            account = self._roster.account(member.name, venue.name)
            cancel_all(venue, account.everything() + self._scripted.everything(account), "kill-switch")

    def on_logout(self, session: Session) -> None:
        account = session.context
        if isinstance(account, Account) and account.member.settings.cancel_on_disconnect:
            cancel_all(account.venue, account.entered_on(session), "disconnect")

    def on_restart(self) -> None:
        """It has disconnected everyone."""
        for member in self._roster.members():
            self.on_settings(member)
        for account in self._roster.accounts():
            if account.member.settings.cancel_on_disconnect:
                cancel_all(account.venue, account.everything(), "disconnect")


def cancel_all(venue: Venue, orders: list[Order], reason: str) -> list[Order]:
    """Returns those that could be cancelled."""
    cancelled: list[Order] = []
    for order in orders:
        if order.leaves and not order.ending:
            venue.cancel(order, reason)
            if order.ending:
                cancelled.append(order)
    return cancelled
