"""Dictionaries applied to a text one after another, from the highest priority to the lowest."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from elgstudio.lexicon.entries import Codes, Entry, fault_of, parse_entry
from elgstudio.lexicon.finding import Find, find_entries
from elgstudio.lexicon.text_dictionary import (
    HAS_ENTRY,
    KNOWN,
    OTHER,
    TAG,
    WORD,
    TextDictionary,
    traits_of,
)
from elgstudio.lexicon.trie import Trie
from elgstudio.lexicon.word_list import WordList
from elgstudio.text.alphabet import Alphabet
from elgstudio.text.arrays import ints
from elgstudio.text.tokens import Tokens


def priority_of(path: Path) -> int:
    """The smaller, the earlier a dictionary is applied."""
    return {"-": 0, "+": 2}.get(path.stem[-1:], 1)


class Annotator:
    """Gathers a text's entries. Apply dictionaries in order of priority, then take the result."""

    def __init__(self, tokens: Tokens, alphabet: Alphabet) -> None:
        self._tokens, self._alphabet = tokens, alphabet
        self._traits = ints(traits_of(token, alphabet) for token in tokens.spellings)
        self._plain_types = (self._traits & (WORD | OTHER) != 0) & (self._traits & TAG == 0)
        self._numbers = {spelling: number for number, spelling in enumerate(tokens.spellings)}
        self._compounds: list[Find] = []
        self._claims: dict[str, int] = {}
        self._entries: dict[int, dict[Entry, None]] = defaultdict(dict)
        for tag in np.flatnonzero(self._traits & TAG).tolist():
            self._entries[tag][parse_entry(tokens.spellings[tag][1:-1])] = None

    def apply(self, dictionary: Trie, priority: int, name: str) -> None:
        finds = self._find(dictionary, name)
        unclaimed = [find for find in finds if self._claim(find.spelling, priority)]
        added = {entry for find in unclaimed for entry in find.entries}
        self._add(finds, added)

    def add_entries(self, entries: Iterable[Entry], priority: int, name: str) -> list[Entry]:
        """For a dictionary graph, whose forms are spellings. Gives the entries that were added."""
        added = [
            entry
            for entry in dict.fromkeys(entries)
            if all(token in self._numbers for token in self._alphabet.cut(entry.form))
            and self._claim(entry.form, priority)
        ]
        self._add(self._find(WordList.of(added), name), set(added))
        return added

    def result(self) -> TextDictionary:
        types = len(self._tokens.spellings)
        rows = [(owner, entry) for owner in sorted(self._entries) for entry in self._entries[owner]]
        owners = ints(owner for owner, _ in rows)
        traits = np.concatenate([self._traits, np.zeros(len(self._compounds), np.int32)])
        traits[owners] |= HAS_ENTRY
        symbols = np.append(self._tokens.types, np.int32(len(self._numbers)))
        parents = np.arange(len(self._numbers), dtype=np.int32)
        for number, find in sorted(
            enumerate(self._compounds, types), key=lambda c: len(c[1].types)
        ):
            assert find.starts is not None
            parents[number] = symbols[find.starts[0]]
            symbols[find.starts] = number
        lemmas: dict[str, int] = {}
        codes: dict[Codes, int] = {}
        return TextDictionary(
            spellings=self._tokens.spellings + [find.spelling for find in self._compounds],
            traits=traits,
            lengths=ints([1] * types + [len(find.types) for find in self._compounds]),
            parents=parents,
            symbols=symbols,
            entry_spellings=owners,
            entry_forms=[entry.form for _, entry in rows],
            entry_lemmas=ints(lemmas.setdefault(entry.lemma, len(lemmas)) for _, entry in rows),
            entry_codes=ints(codes.setdefault(entry.codes, len(codes)) for _, entry in rows),
            lemmas=list(lemmas),
            codes=list(codes),
        )

    def _find(self, dictionary: Trie, name: str) -> list[Find]:
        stage = f"Applying {name}"
        return list(
            find_entries(dictionary, self._tokens, self._alphabet, self._plain_types, stage)
        )

    def _claim(self, spelling: str, priority: int) -> bool:
        return self._claims.setdefault(spelling, priority) >= priority

    def _add(self, finds: Iterable[Find], added: set[Entry]) -> None:
        known: set[int] = set()
        for find in finds:
            known.update(find.types)
            entries = [e for e in find.entries if e in added and not fault_of(e.codes)]
            if entries and find.spelling not in self._numbers:
                self._numbers[find.spelling] = len(self._numbers)
                self._compounds.append(find)
            if entries:
                self._entries[self._numbers[find.spelling]].update(dict.fromkeys(entries))
        self._traits[list(known)] |= KNOWN
