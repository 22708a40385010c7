"""The checks of what only CBOE's rulebooks have."""
