"""Reading by characters, between `$<` and `$>`. A position there is `~offset` in the flat text."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from elgstudio.engine.subject import Subject
from elgstudio.graph.outputs import Use
from elgstudio.lexicon.entries import Entry
from elgstudio.lexicon.masks import Mask
from elgstudio.lexicon.trie import FINAL, Memo
from elgstudio.network.labels import Literal, Lookup, Meta
from elgstudio.network.model import Arc, Move, Network, Op
from elgstudio.text.spool import blocks
from elgstudio.text.tags import STOP


class ZoneReader:
    """`farthest` is the offset of the last character that has been looked at."""

    def __init__(
        self, network: Network, subject: Subject, filters: dict[int, Callable[[str], bool]]
    ) -> None:
        self._network, self._subject, self._filters = network, subject, filters
        self._flat, self._bounds = subject.tokens.flat, subject.tokens.bounds.data
        self._masks: dict[Mask, Mask] = Memo(lambda mask: mask.settled(subject.has_code))
        self._candidates = Memo(self._arcs_before)
        self._looks: dict[int, bool] = Memo(
            lambda state: any(arc.op in (Op.READ, Op.SPACE) for arc in network.arcs[state])
        )
        self._looked_up: tuple[int, list[tuple[int, Entry]]] = (-1, [])
        self._looked_until = self.farthest = -1

    def inside(self, position: int) -> int:
        return ~self._bounds[position]

    def outside(self, position: int) -> int | None:
        """None within a token."""
        boundary = bisect_left(self._bounds, ~position)
        return boundary if self._bounds[boundary] == ~position else None

    def moves(self, state: int, position: int) -> list[Move]:
        offset = ~position
        limit = self._barriers[bisect_left(self._barriers, offset)]
        ahead = self._flat[offset] if offset < limit else ""
        if offset > self.farthest and self._looks[state]:
            self.farthest = offset
        moves: list[Move] = []
        for arc in self._candidates[state, ahead]:
            if arc.op is Op.READ:
                moves += self._readings(arc, offset, limit)
            else:
                moves.append((arc, 0, -(arc.op is Op.SPACE)))
        return moves[::-1]

    @cached_property
    def _barriers(self) -> list[int]:
        tokens = self._subject.tokens
        if STOP not in tokens.spellings:
            return [len(self._flat)]
        stop = tokens.spellings.index(STOP)
        found = [np.flatnonzero(tokens.types[b] == stop) + b.start for b in blocks(len(tokens))]
        return [*tokens.bounds[2 * np.concatenate(found) + 1].tolist(), len(self._flat)]

    def _arcs_before(self, key: tuple[int, str]) -> list[Arc]:
        state, ahead = key
        return [arc for arc in self._network.arcs[state] if self.may_take(arc, ahead)]

    def may_take(self, arc: Arc, ahead: str) -> bool:
        """Judges by one character, which is all that some items read."""
        if arc.op is not Op.READ:
            return arc.op is not Op.SPACE or ahead == " "
        alphabet = self._subject.alphabet
        match self._network.labels[arc.operand]:
            case _ if not ahead:
                return False
            case Literal(text, exact):
                return text[0] == ahead or (not exact and alphabet.fits(text[0], ahead))
            case Meta("DIC") | Lookup():
                return True
            case Meta("TOKEN"):
                accepted = True
            case Meta("LETTER" | "WORD", negated):
                accepted = alphabet.all_letters(ahead) != negated
            case Meta("UPPER", negated):
                accepted = alphabet.is_upper(ahead) != negated
            case Meta("LOWER", negated):
                accepted = alphabet.is_lower(ahead) != negated
            case _:
                return False
        return accepted and self._passes(arc, ahead)

    def _passes(self, arc: Arc, text: str) -> bool:
        return arc.operand not in self._filters or self._filters[arc.operand](text)

    def _readings(self, arc: Arc, offset: int, limit: int) -> Iterator[Move]:
        match label := self._network.labels[arc.operand]:
            case Literal(text, exact):
                found = self._flat[offset : min(offset + len(text), limit)]
                self.farthest = max(self.farthest, offset + min(len(text) - 1, len(found)))
                if found == text or (not exact and self._subject.alphabet.fits(text, found)):
                    yield arc, 0, -len(text)
            case Meta("DIC") | Lookup():
                mask = self._masks[label.mask] if isinstance(label, Lookup) else Mask()
                for length, entry in self._entries_from(offset, limit):
                    if mask.accepts(entry) and self._passes(
                        arc, self._flat[offset : offset + length]
                    ):
                        yield _storing(arc, entry), 0, -length
            case _:
                yield arc, 0, -1

    def _entries_from(self, offset: int, limit: int) -> list[tuple[int, Entry]]:
        if self._looked_up[0] != offset:
            self._looked_up = (offset, list(dict.fromkeys(self._look_up(offset, limit))))
        self.farthest = max(self.farthest, self._looked_until)
        return self._looked_up[1]

    def _look_up(self, offset: int, limit: int) -> Iterator[tuple[int, Entry]]:
        self._looked_until = offset
        for dictionary in self._subject.morphology:
            trie = dictionary.trie
            frontier, end = trie.start(), offset
            while frontier and end < limit:
                frontier = trie.advance(frontier, self._flat[end], self._subject.alphabet)
                end += 1
                for node, form in frontier:
                    if FINAL in trie.children[node]:
                        yield from ((end - offset, entry) for entry in trie.entries_at(node, form))
            self._looked_until = max(self._looked_until, end - (not frontier))


def _storing(arc: Arc, entry: Entry) -> Arc:
    match arc.output:
        case (Use(name, ""),):
            return arc._replace(op=Op.STORE_ENTRY, output=(), variable=name, entry=entry)
    return arc
