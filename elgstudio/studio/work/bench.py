"""What a worker keeps from job to job: languages and texts, for as long as their files stay."""

from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from elgstudio.engine.subject import Subject
from elgstudio.errors import ElgError, ElgWarning, warn, warnings_to
from elgstudio.project.browsing import Opened
from elgstudio.project.packs import is_preprocessing_graph
from elgstudio.project.preparation import Preparer
from elgstudio.project.program import Program, load_program
from elgstudio.project.settings import Settings
from elgstudio.project.texts import read_corpus_text
from elgstudio.text.files import stamp_of

_Value = TypeVar("_Value")
_MOST_LANGUAGES = 4


class Request(NamedTuple):
    """A graph or a pattern, with all that stands for a file in the editor."""

    main: Path | str
    folder: Path
    settings: Settings
    opened: Opened

    def program(self, preprocessing: bool = False) -> Program:
        return load_program(self.main, self.settings, self.opened, preprocessing, self.folder)

    def with_callers(self) -> Program:
        """The project's main graph if it calls this one, since it may set the variables."""
        assert isinstance(self.main, Path)
        if is_preprocessing_graph(self.main):
            return self.program(preprocessing=True)
        if self.settings.main and self.settings.main != self.main:
            with suppress(ElgError):
                if self.main in (whole := self._replace(main=self.settings.main).program()).files:
                    return whole
        return self.program()


class _Kept(NamedTuple):
    stamp: object
    value: Any
    warnings: list[ElgWarning]


class Bench:
    def __init__(self) -> None:
        self._preparers: dict[Hashable, _Kept] = {}
        self._subjects: dict[Hashable, _Kept] = {}

    def preparer(self, request: Request) -> Preparer:
        settings, opened = request.settings, request.opened
        key = settings.language_key

        def stamp(preparer: Preparer) -> object:
            return [opened.get(file) or stamp_of(file) for file in preparer.files]

        if key not in self._preparers and len(self._preparers) >= _MOST_LANGUAGES:
            self._preparers.clear()
        return _kept(self._preparers, key, stamp, lambda: Preparer(settings, opened))

    def subject(self, request: Request, preparer: Preparer, file: Path) -> Subject:
        encoding, unsaved = request.settings.encoding, request.opened.get(file)

        def prepare() -> Subject:
            text = unsaved if isinstance(unsaved, str) else read_corpus_text(file, encoding)
            return preparer.prepare(text, str(file))

        stamp = (preparer, encoding, unsaved or stamp_of(file))
        return _kept(self._subjects, file, lambda subject: stamp, prepare)

    def forget_texts(self, but: Iterable[Path]) -> None:
        self._subjects = {file: self._subjects[file] for file in but if file in self._subjects}


def _kept(
    store: dict[Hashable, _Kept],
    key: Hashable,
    stamp: Callable[[_Value], object],
    make: Callable[[], _Value],
) -> _Value:
    """The warnings that making it gave are given again, since they still hold."""
    kept = store.get(key)
    if kept is None or kept.stamp != stamp(kept.value):
        heard: list[ElgWarning] = []
        with warnings_to(heard.append):
            made = make()
        kept = store[key] = _Kept(stamp(made), made, heard)
    for warning in kept.warnings:
        warn(warning.cause, warning.place)
    value: _Value = kept.value
    return value
