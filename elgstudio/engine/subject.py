"""One text, ready to be searched."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from elgstudio.lexicon.text_dictionary import TextDictionary
from elgstudio.lexicon.trie import Trie
from elgstudio.text.alphabet import Alphabet
from elgstudio.text.tokens import Tokens


@dataclass(frozen=True, eq=False)
class Subject:
    """`source` is the user's own text; `morphology` holds named dictionaries for zones."""

    file: str | None
    source: str
    tokens: Tokens
    dictionary: TextDictionary
    alphabet: Alphabet
    morphology: Sequence[tuple[str, Trie]] = ()

    @cached_property
    def types_by_fold(self) -> dict[str, list[int]]:
        return self.dictionary.types_by_fold(self.alphabet)

    @cached_property
    def morphological_codes(self) -> set[str]:
        return set().union(*(trie.code_names() for _, trie in self.morphology))

    def has_code(self, name: str) -> bool:
        return name in self.dictionary.code_names or name in self.morphological_codes
