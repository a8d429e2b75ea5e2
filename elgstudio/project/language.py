"""A language: an alphabet and dictionaries."""

import os
from collections.abc import Iterable
from pathlib import Path

from elgstudio.text.files import PathLike


class Language:
    """The files are read when a corpus is prepared, so each corpus sees them as they are then."""

    def __init__(
        self,
        alphabet: PathLike | None = None,
        dictionaries: Iterable[PathLike] = (),
        morphological_dictionaries: Iterable[PathLike] = (),
        *,
        char_by_char: bool = False,
        start_on_space: bool = False,
    ) -> None:
        self._alphabet = None if alphabet is None else Path(alphabet).absolute()
        self._dictionaries = [path.absolute() for path in as_paths(dictionaries)]
        self._morphological = [path.absolute() for path in as_paths(morphological_dictionaries)]
        self._char_by_char, self._start_on_space = char_by_char, start_on_space


def as_paths(paths: PathLike | Iterable[PathLike]) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(path) for path in paths]
