"""A named dictionary, whose content may be read only when it is first needed."""

from functools import cached_property

from elgstudio.lexicon.trie import Trie


class Dictionary:
    """`name` is the file's, without its folder and extension."""

    trie: Trie

    def __init__(self, name: str, trie: Trie | None = None) -> None:
        self.name = name
        if trie is not None:
            self.trie = trie

    @cached_property
    def code_names(self) -> set[str]:
        return self.trie.code_names()
