"""A text made ready to search in a language: cut into tokens, looked up, and cached."""

from dataclasses import fields

from elgstudio.engine.subject import Subject
from elgstudio.lexicon.applying import Annotator, priority_of
from elgstudio.lexicon.text_dictionary import TextDictionary
from elgstudio.project.cache import Record, cached, digest
from elgstudio.project.dictionaries import DictionaryFile, unpack_codes
from elgstudio.project.language import Language
from elgstudio.text.alphabet import load_alphabet
from elgstudio.text.composition import compositions
from elgstudio.text.files import read_bytes
from elgstudio.text.revision import revise, traced_back
from elgstudio.text.tokens import Tokens, tokenize

# A shorter text is prepared about as fast as it is read back.
_WORTH_CACHING = 20_000


class Preparer:
    def __init__(self, language: Language) -> None:
        self.alphabet = load_alphabet(language._alphabet, language._char_by_char)
        files = {p: DictionaryFile(p) for p in language._dictionaries + language._morphological}
        self.dictionaries = [files[p] for p in sorted(language._dictionaries, key=priority_of)]
        self._morphology = [(path.stem, files[path].trie) for path in language._morphological]
        self._fingerprint = digest(
            language._alphabet and read_bytes(language._alphabet),
            language._char_by_char,
            [dictionary.fingerprint for dictionary in self.dictionaries],
        )

    def prepare(self, source: str, file: str | None) -> Subject:
        if len(source) < _WORTH_CACHING:
            tokens, dictionary = self._build(source)
        else:
            key = digest(self._fingerprint, source.encode("utf-8", "surrogatepass"))
            tokens, dictionary = _unpack(cached(key, lambda: _pack(*self._build(source))))
        return Subject(file, source, tokens, dictionary, self.alphabet, self._morphology)

    def _build(self, source: str) -> tuple[Tokens, TextDictionary]:
        composed = revise(source, compositions(source))
        tokens = traced_back(tokenize(composed.text, self.alphabet), composed)
        annotator = Annotator(tokens, self.alphabet)
        for dictionary in self.dictionaries:
            annotator.apply(dictionary.trie, priority_of(dictionary.path), dictionary.path.name)
        return tokens, annotator.result()


def _pack(tokens: Tokens, dictionary: TextDictionary) -> Record:
    return {
        f"{type(part).__name__}.{field.name}": getattr(part, field.name)
        for part in (tokens, dictionary)
        for field in fields(part)
    }


def _unpack(record: Record) -> tuple[Tokens, TextDictionary]:
    def columns(kind: type) -> Record:
        return {field.name: record[f"{kind.__name__}.{field.name}"] for field in fields(kind)}

    words = columns(TextDictionary)
    words["codes"] = unpack_codes(words["codes"])
    return Tokens(**columns(Tokens)), TextDictionary(**words)
