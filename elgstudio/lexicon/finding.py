"""Where a dictionary's forms occur in a text.

Each distinct run of tokens is looked up once: all the places where a compound may be under way
advance together, one token at a time.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from elgstudio import progress
from elgstudio.lexicon.entries import Entry
from elgstudio.lexicon.trie import FINAL, Frontier, Trie
from elgstudio.text.alphabet import Alphabet
from elgstudio.text.arrays import Flags, Ints, factorize
from elgstudio.text.tokens import SPACE, Tokens


class Find(NamedTuple):
    """`starts` lists the tokens where the spelling occurs, if it is longer than one token."""

    spelling: str
    types: tuple[int, ...]
    entries: list[Entry]
    starts: Ints | None = None


class _Prefix(NamedTuple):
    spelling: str
    types: tuple[int, ...]
    frontier: Frontier


def find_entries(
    trie: Trie, tokens: Tokens, alphabet: Alphabet, plain_types: Flags, stage: str
) -> Iterator[Find]:
    """`plain_types` leaves out the tags, which are never looked up."""
    prefixes: list[_Prefix] = []
    prefix_of_type = np.full(len(tokens.spellings), -1)
    for number in np.flatnonzero(plain_types).tolist():
        if not number % 2000:
            progress.report(stage, number, len(tokens.spellings))
        spelling = tokens.spellings[number]
        frontier = trie.advance(trie.start(), spelling, alphabet)
        if entries := trie.entries(frontier):
            yield Find(spelling, (number,), entries)
        if onward := _ways_on(trie, frontier, spelling, alphabet):
            prefix_of_type[number] = len(prefixes)
            prefixes += [_Prefix(spelling, (number,), way) for way in onward]
    starts: Ints = np.flatnonzero((prefix_of_type >= 0)[tokens.types])
    under_way, length = prefix_of_type[tokens.types[starts]], 1
    while len(starts):
        starts, keys = _next_tokens(tokens, plain_types, prefixes, starts, under_way, length)
        distinct, ranks = factorize(keys)
        prefixes, successors, ended = _extend(trie, tokens, alphabet, prefixes, distinct)
        yield from _with_starts(ended, starts, ranks, len(distinct))
        under_way = successors[ranks]
        starts, under_way, length = starts[under_way >= 0], under_way[under_way >= 0], length + 1


def _ways_on(trie: Trie, frontier: Frontier, token: str, alphabet: Alphabet) -> list[Frontier]:
    """The frontier for a next token with no space before it, and with one; or neither."""
    closed = alphabet.is_one_word(token) and not alphabet.char_by_char
    glued = []
    for node, form in frontier:
        onward = "".join(trie.children[node])
        if onward != FINAL and not (closed and alphabet.all_letters(onward)):
            glued.append((node, form))
    return [glued, trie.advance(glued, " ", alphabet)] if glued else []


def _next_tokens(
    tokens: Tokens,
    plain_types: Flags,
    prefixes: list[_Prefix],
    starts: Ints,
    under_way: Ints,
    length: int,
) -> tuple[Ints, Ints]:
    """The starts that can go on, each with one number for its prefix and its next token."""
    inside = starts + length < len(tokens)
    starts, under_way = starts[inside], under_way[inside]
    following = tokens.types[starts + length]
    under_way = under_way + (tokens.gaps[starts + length] & SPACE)
    usable = np.array([bool(prefix.frontier) for prefix in prefixes])[under_way]
    usable &= plain_types[following]
    return starts[usable], under_way[usable] * len(tokens.spellings) + following[usable]


def _extend(
    trie: Trie, tokens: Tokens, alphabet: Alphabet, prefixes: list[_Prefix], keys: Ints
) -> tuple[list[_Prefix], Ints, dict[int, Find]]:
    longer: list[_Prefix] = []
    successors, ended = np.full(len(keys), -1), {}
    numbers, types = (column.tolist() for column in np.divmod(keys, len(tokens.spellings)))
    for rank, (number, following) in enumerate(zip(numbers, types, strict=True)):
        prefix, token = prefixes[number], tokens.spellings[following]
        if not (frontier := trie.advance(prefix.frontier, token, alphabet)):
            continue
        spelling, members = prefix.spelling + " " * (number % 2) + token, (*prefix.types, following)
        if entries := trie.entries(frontier):
            ended[rank] = Find(spelling, members, entries)
        if onward := _ways_on(trie, frontier, token, alphabet):
            successors[rank] = len(longer)
            longer += [_Prefix(spelling, members, way) for way in onward]
    return longer, successors, ended


def _with_starts(ended: dict[int, Find], starts: Ints, ranks: Ints, count: int) -> Iterator[Find]:
    is_ended = np.zeros(count, np.bool_)
    is_ended[list(ended)] = True
    starts, ranks = starts[is_ended[ranks]], ranks[is_ended[ranks]]
    order = np.argsort(ranks, kind="stable")
    starts, cuts = starts[order], np.searchsorted(ranks[order], [*ended, count]).tolist()
    for at, find in enumerate(ended.values()):
        yield find._replace(starts=starts[cuts[at] : cuts[at + 1]])
