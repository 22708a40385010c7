"""FIX: codec, dictionary, sessions, order entry and sockets.

A message comes in through

    connection -> switchboard -> conversation (reader, parser) -> inbound -> the application

and a reply goes out through

    session -> switchboard.flush (store, commit) -> outbox -> line

Only `hub` and `connection` know of asyncio. conversation.py has the state machine.
"""
