"""The FIX application: order entry, reports, order services, market data and drop copy. Start at desk.py."""
