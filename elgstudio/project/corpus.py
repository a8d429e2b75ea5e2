"""Texts prepared for searching. Each file is a text of its own."""

from collections.abc import Iterable
from pathlib import Path

from elgstudio.engine.subject import Subject
from elgstudio.project.language import Language, as_paths
from elgstudio.project.preparation import Preparer
from elgstudio.project.settings import Settings
from elgstudio.project.texts import read_corpus_text, text_files
from elgstudio.text.files import PathLike


class Corpus:
    """Make one with `from_files` or `from_text`, then search it with any number of grammars."""

    _subjects: list[Subject]
    _language: Language
    _preparer: Preparer

    @classmethod
    def from_files(
        cls,
        paths: PathLike | Iterable[PathLike],
        language: Language | None = None,
        *,
        encoding: str | None = None,
    ) -> "Corpus":
        """A folder stands for the .txt and .snt files under it, gzipped or not."""
        files = text_files(as_paths(paths))
        return cls._of(((read_corpus_text(f, encoding), str(f)) for f in files), language)

    @classmethod
    def from_text(cls, text: str, language: Language | None = None) -> "Corpus":
        """Matches have offsets in `text` as it is given."""
        return cls._of([(text, None)], language)

    @classmethod
    def _of(cls, texts: Iterable[tuple[str, str | None]], language: Language | None) -> "Corpus":
        corpus = cls()
        corpus._language = language or Language()
        corpus._preparer = Preparer(corpus._language)
        corpus._subjects = [corpus._preparer.prepare(source, file) for source, file in texts]
        return corpus


def load_corpus(paths: Iterable[Path], settings: Settings) -> Corpus:
    language = Language(
        settings.alphabet,
        settings.dictionaries,
        settings.morphological_dictionaries,
        char_by_char=settings.char_by_char,
    )
    return Corpus.from_files(paths, language, encoding=settings.encoding)
