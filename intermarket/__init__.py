"""Intermarket: a simulated national market with a FIX gateway.

These names are the whole Python interface. Each is imported on first use, and none imports the market.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from intermarket.agents.agent import Agent, AgentOrder, Quote, Sale
    from intermarket.client.client import Client
    from intermarket.client.message import Message
    from intermarket.control import LiveMarket

__all__ = ["Agent", "AgentOrder", "Client", "LiveMarket", "Message", "Quote", "Sale"]

_MODULES = {
    "Agent": "agents.agent", "AgentOrder": "agents.agent", "Quote": "agents.agent", "Sale": "agents.agent",
    "Client": "client.client", "Message": "client.message", "LiveMarket": "control",
}  # fmt: skip


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module 'intermarket' has no attribute {name!r}")
    return getattr(import_module(f"intermarket.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
