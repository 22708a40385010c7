"""Who is appointed in a symbol, and who of them acts as its DPM (CBOE Rules 53.22, 53.50 and 53.51)."""

from typing import Any, Final

from exchange.cboe.spec import CboeSpec
from exchange.events import Fill
from exchange.ledger import Ledger
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.terms import Terms

LOGGED_OUT: Final = "logged-out"  # the section of the records: for each member, who asked for it
_DEALER: Final = Terms({"dealer": True})


def logout_refusal(ledger: Ledger, member: str) -> Refusal | None:
    if member not in ledger.records.section(LOGGED_OUT):
        return None
    return Refusal("logged-out", f"{member} has been logged out at its clearing firm's request")


class Makers(Mechanism):
    def __init__(self, listing: Listing, spec: CboeSpec) -> None:
        super().__init__("makers", listing)
        self.spec = spec
        self.members = {*spec.makers, *spec.lmms, spec.dpm} - {""}
        self.dpm = spec.lmms[0] if spec.lmms else spec.dpm
        self._announced = False
        self._changes: dict[str, bool] = {}  # the appointments given and suspended since it was listed

    def role(self, member: str) -> str:
        if member not in self.members:
            return "none"
        if member != self.dpm:
            return "maker"
        return "lmm" if self.spec.lmms else "dpm"

    def dealer(self) -> str:
        """The DPM, if there is one and it has not been logged out."""
        return "" if self.dpm in self.listing.ledger.records.section(LOGGED_OUT) else self.dpm

    def appoint(self, member: str, appointed: bool) -> None:
        self._change(member, appointed)
        self._announce(member)

    def deal(self, order: Order, member: str, qty: int, price: int, exception: str) -> None:
        """A maker takes the other side of shares that are in hand, outside its quote and in its own name."""
        listing = self.listing
        dealer = Order(member, member, order.symbol, not order.buy, qty, price, _DEALER)
        dealer.quiet = True
        dealer.number = listing.ledger.next_number()
        trade = listing.trade(order, dealer, qty, price, exception, exception != "opening")
        listing.ledger.events.append(Fill(trade.time, trade.venue, dealer, qty, price, trade))

    def refusal(self, order: Order) -> Refusal | None:
        return logout_refusal(self.listing.ledger, order.member)

    def on_day(self) -> None:
        if not self._announced:
            self._announced = True
            for member in sorted(self.members):
                self.listing.announce("appointment", (self.listing.symbol, member, self.role(member)))
            self._set_timer()

    def on_midnight(self) -> None:
        if not self.spec.lmm_turn:
            self._rotate()

    def on_timer(self, order: Order | None) -> None:
        self._rotate()
        self._set_timer()

    def dump(self) -> Any:
        return [self.dpm, dict(self._changes)]

    def load(self, state: Any) -> None:
        # The configuration may name other makers than it did.
        dpm, changes = state
        if dpm in self.spec.lmms:
            self.dpm = dpm
        for member, appointed in changes.items():
            self._change(member, appointed or member == self.dpm)

    def _change(self, member: str, appointed: bool) -> None:
        self._changes[member] = appointed
        if appointed:
            self.members.add(member)
        else:
            self.members.discard(member)

    def _set_timer(self) -> None:
        if self.spec.lmm_turn and len(self.spec.lmms) > 1:
            self.wake(self.listing.ledger.clock.now + self.spec.lmm_turn, None)

    def _rotate(self) -> None:
        lmms = self.spec.lmms
        if len(lmms) > 1:
            relieved = self.dpm
            self.dpm = lmms[(lmms.index(relieved) + 1) % len(lmms)]
            self._announce(relieved)
            self._announce(self.dpm)

    def _announce(self, member: str) -> None:
        listing = self.listing
        listing.ledger.stir(listing)
        listing.announce("appointment", (listing.symbol, member, self.role(member)))
        for mechanism in listing.rules.mechanisms:
            mechanism.on_appointment(member)
