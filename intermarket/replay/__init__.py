"""Recorded market data, read from users' files and played into a market. `playback.py` is the way in."""
