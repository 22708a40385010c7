"""The router's link to a venue in another process, as a FIX initiator.

    a route      orders -> requests -> the session
    a report     link -> reports (fills) -> the routing facility
    market data  link -> quotes (entries, book) -> the consolidated feed

`dialler` keeps the session logged on, and `subscriptions` asks for the market data. What must survive a
restart is in `blotter` and `status`.
"""
