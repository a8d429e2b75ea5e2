"""Reading by tokens: which arcs of a state can be taken at a position, and how far each goes."""

import re

from elgstudio.engine.label_table import LabelTable
from elgstudio.engine.subject import Subject
from elgstudio.engine.zones import ZoneReader
from elgstudio.network.model import Move, Network, Op
from elgstudio.text.tokens import FIRST, LAST, SPACE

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
        case Op.LEFT_CONTEXT | Op.OPEN_ZONE | Op.LETTER:
            return 1
    return side


class TokenReader:
    def __init__(self, network: Network, subject: Subject, table: LabelTable) -> None:
        self._network, self._subject, self._table = network, subject, table
        self._symbols = subject.dictionary.symbols.data
        self._gaps = subject.tokens.gaps.data
        self._bounds = subject.tokens.bounds.data
        self._classes = table.classes.data
        self.zones = ZoneReader(network, subject, table.filters)
        self._has_zones = Op.OPEN_ZONE in network.ops
        self._known: dict[tuple[int, int, int, int], list[Move]] = {}

    def moves(self, state: int, position: int) -> list[Move]:
        """The last to be tried comes first, ready for a stack."""
        if position < 0:
            return self.zones.moves(state, position) if self._has_zones else self._in_word(state)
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

    def _in_word(self, state: int) -> list[Move]:
        """Only preprocessing's `<L>` leads here, and only it can read on."""
        arcs = self._network.arcs[state]
        others = (arcs[rank] for rank in reversed(self._network.indexed(state).others))
        return [(arc, 0, 0) for arc in others if side_after(arc.op, gap=0, side=0) is not None]

    def letter_end(self, position: int) -> int | None:
        """Where `<L>` ends, or None if no letter is next."""
        offset = ~position if position < 0 else self._bounds[position]
        if not self._subject.alphabet.all_letters(self._subject.tokens.flat[offset : offset + 1]):
            return None
        return self.zones.outside(~(offset + 1)) or ~(offset + 1)

    def number_end(self, label: int, begin: int) -> int | None:
        """Where `<NB>` ends, or None if its filter refuses the digits."""
        digits = _DIGITS.match(self._subject.tokens.flat, self._bounds[begin])
        assert digits is not None
        if self.has_filter(label) and not self._table.filters[label](digits[0]):
            return None
        return begin + 2 * (digits.end() - digits.start()) - 1

    def has_filter(self, label: int) -> bool:
        return label in self._table.filters
