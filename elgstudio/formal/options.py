"""The choices that a user has when parsing. It imports little, since `--help` reads it."""

from typing import NamedTuple

# The first is the fastest.
PARSERS = ("left-corner", "earley", "cyk", "top-down", "bottom-up")
STRATEGIES = ("depth-first", "breadth-first")
CONVERSIONS = (
    *("no-useless", "no-empty", "no-unit", "no-left-recursion"),
    *("chomsky", "greibach", "automaton"),
)


class Options(NamedTuple):
    algorithm: str | None = None
    strategy: str | None = None
