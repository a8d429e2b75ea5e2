"""Runs the automaton from many starts at once: each NumPy step moves all the live ones a token on.

It loses when a few starts live very long, since a step costs the same for one as for a thousand.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from elgstudio.engine.automaton import ACCEPTS, BLIND, DEAD, GAP_KINDS, TELLING, Automaton
from elgstudio.engine.label_table import LabelTable
from elgstudio.engine.options import MatchPolicy
from elgstudio.engine.subject import Subject
from elgstudio.lexicon.trie import Memo
from elgstudio.text.arrays import Ints, factorize, ints

NO_SHAPE = -1
LONGEST_SHAPE = 400


class _Step(NamedTuple):
    """The starts that have read `length` tokens, as rows of the array of starts."""

    length: int
    rows: Ints
    edges: Ints
    flags: Ints


class Scanner:
    def __init__(
        self, automaton: Automaton, table: LabelTable, subject: Subject, on_space: bool
    ) -> None:
        self.automaton = automaton
        self._symbols, self._gaps = subject.dictionary.symbols, subject.tokens.gaps
        self._classes, self._class_count = table.classes, len(table.readings)
        self._gap_kinds = GAP_KINDS if automaton.gap_mask else 1
        self._first = automaton.first_node(on_space)
        self._edges = Memo(self._edge)
        self._shapes: dict[tuple[int, int], int] = {}
        opening = [automaton.can_read(self._first, c) for c in range(self._class_count)]
        self._opens = np.array(opening)[table.classes]

    @property
    def needs_every_start(self) -> bool:
        return bool(self.automaton.node_flags[self._first] & BLIND)

    @property
    def matches_nothing_read(self) -> bool:
        return bool(self.automaton.node_flags[self._first] & ACCEPTS)

    def openings(self, first: int, last: int) -> Ints:
        """The tokens of a range that the grammar can read first."""
        return np.flatnonzero(self._opens[self._symbols[first:last]]) + first

    def spans(self, starts: Ints, policy: MatchPolicy) -> tuple[Ints, Ints]:
        """The first token and the length of each span that the automaton accepts."""
        best = np.zeros(len(starts), np.int64)
        found = [(starts[:0], best[:0])]
        for step in self._walk(starts, until=ACCEPTS if policy == "shortest" else 0):
            rows = step.rows[step.flags & ACCEPTS != 0]
            if policy == "all":
                found.append((starts[rows], np.full(len(rows), step.length)))
            else:
                best[rows] = step.length
        found.append((starts[best > 0], best[best > 0]))
        firsts, lengths = zip(*found, strict=True)
        return np.concatenate(firsts), np.concatenate(lengths)

    def proposals(self, starts: Ints) -> tuple[Ints, Ints]:
        """The starts that may match, each with its shape: its edges up to the last telling node."""
        shapes = np.full(len(starts), NO_SHAPE)
        so_far = np.zeros(len(starts), np.int64)
        proposed = np.full(len(starts), self.matches_nothing_read)
        for length, rows, edges, flags in self._walk(starts, until=BLIND):
            if length <= LONGEST_SHAPE:
                so_far[rows] = self._grown(so_far[rows], edges)
            else:
                so_far[rows] = NO_SHAPE
            telling = rows[flags & TELLING != 0]
            shapes[telling] = so_far[telling]
            shapes[rows[flags & BLIND != 0]] = NO_SHAPE
            proposed[rows[flags & (ACCEPTS | BLIND) != 0]] = True
        return starts[proposed], shapes[proposed]

    def _grown(self, shapes: Ints, edges: Ints) -> Ints:
        count, known = len(self.automaton.edge_targets), self._shapes
        distinct, ranks = factorize(shapes * count + edges)
        pairs = zip(*(column.tolist() for column in np.divmod(distinct, count)), strict=True)
        return ints(known.setdefault(pair, len(known) + 1) for pair in pairs)[ranks]

    def _walk(self, starts: Ints, until: int) -> Iterator[_Step]:
        """A start stops when it can read no more, or at a node that has a flag of `until`."""
        automaton = self.automaton
        rows, nodes, length = np.arange(len(starts)), np.full(len(starts), self._first), 0
        while len(rows):
            at = starts[rows] + length
            keys = nodes * self._class_count + self._classes[self._symbols[at]]
            if automaton.gap_mask:
                after = self._gaps.take(at + 1, mode="clip")
                keys = keys * GAP_KINDS + (after & automaton.gap_mask)
            distinct, ranks = factorize(keys)
            edges = ints(map(self._edges.__getitem__, distinct.tolist()))
            targets = np.zeros(len(edges), np.int64)
            targets[edges != DEAD] = [
                automaton.edge_targets[e] for e in edges[edges != DEAD].tolist()
            ]
            flags = ints(map(automaton.node_flags.__getitem__, targets.tolist()))
            alive = (edges != DEAD)[ranks]
            rows, ranks, length = rows[alive], ranks[alive], length + 1
            step = _Step(length, rows, edges[ranks], flags[ranks])
            yield step
            going = step.flags & until == 0 if until else slice(None)
            rows, nodes = rows[going], targets[ranks[going]]

    def _edge(self, key: int) -> int:
        rest, gap = divmod(key, self._gap_kinds)
        return self.automaton.edge(*divmod(rest, self._class_count), gap)
