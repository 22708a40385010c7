"""The scenario language.

`script.parse` reads a whole script before any of it plays. Each line's first word picks a parser from
`language`. The parser reads the rest as a `Line`, checks its names against the `Scope` that earlier lines
have built, and returns an effect: an action on the `Stage`, a move of the clock, or an expectation.
`runner` plays the effects on a virtual clock, and `intermarket.server.scripts` on a live one.
"""
