"""The national market: the home venue, the away venues and all that lies between them."""

from collections.abc import Callable

from exchange.events import or_none
from exchange.ledger import Ledger
from exchange.listing import Listing
from exchange.order import Order
from exchange.rulebooks import RULEBOOKS
from exchange.spec import MemberSpec, SymbolSpec
from exchange.venue import Venue
from router.agenda import Agenda
from router.away import AwayVenue
from router.breaker import Breaker
from router.calendar import Calendar
from router.facility import RoutingFacility
from router.feed import Feed, Ticker
from router.montage import Montage
from router.simulated import SimulatedLink
from router.spec import VenueSpec
from router.view import HomeView


class Market:
    def __init__(self, home: str, now: int, all_hours: bool = False) -> None:
        """With `all_hours`, a symbol that has no hours of its own trades from midnight to midnight."""
        self.all_hours = all_hours
        self.agenda = Agenda(now)
        self.ledger = Ledger(self.agenda)
        self.home = Venue(home, self.ledger, True, self._on_unknown_symbol)
        self.home.enlist = self.list_symbol
        self.feed = Feed(home, self.ledger)
        self.facility = RoutingFacility(self.home, self.feed)
        self.venues: dict[str, Venue] = {home: self.home}
        self.calendar = Calendar(self.home, self.venues, all_hours)
        self.links: dict[str, SimulatedLink] = {}
        self.lister: Callable[[Order], None] | None = None  # may list a symbol on first use

    def list_symbol(self, spec: SymbolSpec) -> Listing:
        """Listing a symbol again with the same keys changes nothing."""
        listed = self.home.listings.get(spec.name)
        if listed is not None:
            if listed.spec != spec:
                raise ValueError(f"{spec.name} is listed already, with other keys")
            return listed
        view = HomeView(Montage(spec.name), self.feed, self.facility)
        listing = self.home.listings[spec.name] = Listing(self.home, spec, view, RULEBOOKS[spec.rulebook])
        self.feed.tickers[spec.name] = Ticker(listing, view)
        if spec.breaker:
            listing.rules.mechanisms.insert(0, Breaker(listing, self.calendar))
            listing.find_awake()
        values = (
            spec.name, spec.rulebook, spec.lot, spec.tick or None, or_none(spec.close), spec.primary,
            spec.listed, spec.luld, spec.short_sale_rule, spec.order_protection,
        )  # fmt: skip
        self.ledger.notice(self.home.name, "listed", values)
        self.calendar.enrol(listing)
        return listing

    def operate(self, action: str, symbol: str) -> bool:
        """The operator's `halt`, `resume`, `open` or `close`. False if it changes nothing."""
        listing = self.home.listings[symbol]
        day = listing.day
        before = (listing.state, day.resumes)
        {"halt": day.halt, "resume": day.resume, "open": day.open, "close": day.close}[action]("operator")
        self.ledger.settle()
        return (listing.state, day.resumes) != before

    def admit(self, spec: MemberSpec) -> None:
        if spec.routing:
            self.home.without_routing.discard(spec.name)
        else:
            self.home.without_routing.add(spec.name)
        self.home.members[spec.name] = spec
        for symbol in sorted(self.home.listings) if spec.opening_quote else []:
            for mechanism in self.home.listings[symbol].rules.mechanisms:
                mechanism.on_member(spec.name)

    def connect(self, spec: VenueSpec) -> None:
        self.link(spec.name).away.spec = spec
        self.facility.brokers[spec.name] = spec.broker

    def link(self, venue: str) -> SimulatedLink:
        """The link to a simulated venue, which exists with its defaults once it is named."""
        link = self.links.get(venue)
        if link is None:
            if venue in self.facility.links:
                raise ValueError(
                    f"{venue} is a remote venue, reached over FIX: it cannot be driven from here"
                )
            away = AwayVenue(VenueSpec(venue), self.feed, self.home, self.calendar.enrol)
            link = self.links[venue] = SimulatedLink(away, self.facility)
            self.facility.links[venue] = link
            self.venues[venue] = away.venue
        return link

    def run_next(self, until: int) -> bool:
        """Run the next timer due by `until`. With none left, move the clock there and return False."""
        agenda = self.agenda
        if agenda.next_due() > until:
            agenda.now = max(agenda.now, until)
            return False
        agenda.run_next()
        self.ledger.settle()
        return True

    def advance(self, until: int) -> None:
        while self.run_next(until):
            pass

    def _on_unknown_symbol(self, order: Order) -> None:
        if self.lister is not None:
            self.lister(order)
