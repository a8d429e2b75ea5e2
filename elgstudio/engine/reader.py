"""Reading by tokens: which arcs of a state can be taken at a position, and how far each goes."""

import re

from elgstudio.engine.label_table import LabelTable
from elgstudio.engine.subject import Subject
from elgstudio.network.model import Arc, Network, Op
from elgstudio.text.tokens import FIRST, LAST, SPACE

# An arc, then where its item begins and ends, as distances from the position.
Move = tuple[Arc, int, int]

_DIGITS = re.compile("[0-9]+")


def side_after(op: Op, gap: int, side: int) -> int | None:
    """For an arc that reads no token: 0 if it leaves the path before the gap, 1 if after it."""
    match op:
        case Op.SPACE:
            return 1 if gap & SPACE and not side else None
        case Op.NO_SPACE:
            return None if gap & SPACE and not side else side
        case Op.TEXT_START:
            return side if gap & FIRST else None
        case Op.TEXT_END:
            return side if gap & LAST else None
        case Op.TO_TOKEN:
            return None if gap & LAST else 1
        case Op.LEFT_CONTEXT | Op.OPEN_ZONE:
            return 1
    return side


class TokenReader:
    def __init__(self, network: Network, subject: Subject, table: LabelTable) -> None:
        self._network, self._subject, self._table = network, subject, table
        self._symbols = subject.dictionary.symbols.data
        self._gaps = subject.tokens.gaps.data
        self._bounds = subject.tokens.bounds.data
        self._classes = table.classes.data
        self._known: dict[tuple[int, int, int, int], list[Move]] = {}

    def moves(self, state: int, position: int) -> list[Move]:
        """The last to be tried comes first, ready for a stack."""
        token = position >> 1
        key = (state, self._classes[self._symbols[token]], self._gaps[token], position & 1)
        moves = self._known.get(key)
        if moves is None:
            moves = self._known[key] = self._find_moves(*key)
        return moves

    def _find_moves(self, state: int, token_class: int, gap: int, side: int) -> list[Move]:
        arcs, index = self._network.arcs[state], self._network.indexed(state)
        found = [
            (rank, 1 - side, 2 * length - side)
            for label, length in self._table.readings[token_class]
            for rank in index.reading.get(label, ())
        ]
        for rank in index.others:
            if (reached := side_after(arcs[rank].op, gap, side)) is not None:
                found.append((rank, 0, reached - side))
        return [(arcs[rank], begin, end) for rank, begin, end in sorted(found, reverse=True)]

    def number_end(self, label: int, begin: int) -> int | None:
        """Where `<NB>` ends, or None if its filter refuses the digits."""
        digits = _DIGITS.match(self._subject.tokens.flat, self._bounds[begin])
        assert digits is not None
        if self.has_filter(label) and not self._table.filters[label](digits[0]):
            return None
        return begin + 2 * (digits.end() - digits.start()) - 1

    def has_filter(self, label: int) -> bool:
        return label in self._table.filters
