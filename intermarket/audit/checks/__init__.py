"""One check for each family of rules."""

from intermarket.audit.checks.base import Check
from intermarket.audit.checks.breaker import Breaker
from intermarket.audit.checks.cboe.auction_allocation import AuctionAllocation
from intermarket.audit.checks.cboe.auctions import Auctions
from intermarket.audit.checks.cboe.block_crosses import BlockCrosses
from intermarket.audit.checks.cboe.coa_tiers import CoaTiers
from intermarket.audit.checks.cboe.contingencies import Contingencies
from intermarket.audit.checks.cboe.early_endings import EarlyEndings
from intermarket.audit.checks.cboe.fees import MarketingFee
from intermarket.audit.checks.cboe.flashes import Flashes
from intermarket.audit.checks.cboe.floor_crosses import FloorCrosses
from intermarket.audit.checks.cboe.leg_priority import LegPriority
from intermarket.audit.checks.cboe.legs import Legs
from intermarket.audit.checks.cboe.odd_lots import OddLots
from intermarket.audit.checks.cboe.opening import SinglePriceOpening
from intermarket.audit.checks.instructions import Instructions
from intermarket.audit.checks.locks import Locks
from intermarket.audit.checks.member_isos import MemberIsos
from intermarket.audit.checks.midpoint import Midpoint
from intermarket.audit.checks.pegs import Pegs
from intermarket.audit.checks.price_bands import BandPrices, Pauses, WithinBands
from intermarket.audit.checks.priority import Priority
from intermarket.audit.checks.self_help import SelfHelp
from intermarket.audit.checks.shares import Conservation
from intermarket.audit.checks.short_sales import ShortSales
from intermarket.audit.checks.stops import Stops
from intermarket.audit.checks.trade_throughs import TradeThroughs

CHECKS: tuple[type[Check], ...] = (
    TradeThroughs, SelfHelp, Locks, Priority, Instructions, Conservation, MemberIsos, Midpoint, Pegs, Stops,
    WithinBands, BandPrices, Pauses, ShortSales, Breaker,
    Contingencies, Flashes, OddLots, BlockCrosses, SinglePriceOpening, Legs, LegPriority, Auctions,
    AuctionAllocation, CoaTiers, EarlyEndings, FloorCrosses, MarketingFee,
)  # fmt: skip
