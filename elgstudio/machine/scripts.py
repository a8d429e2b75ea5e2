"""Where scripts come from: the functions folder, or else the standard library."""

from pathlib import Path
from typing import NamedTuple

from elgstudio.errors import ElgError
from elgstudio.text.decoding import read_text
from elgstudio.text.files import entry_named, names_in, read_bytes

SUFFIXES = (".upp", ".lua")


class Script(NamedTuple):
    path: Path
    source: str


class Scripts(NamedTuple):
    folder: Path
    library: Path

    def contents(self) -> list[tuple[str, bytes]]:
        """Of the folder's scripts, for a cache's key."""
        names = sorted(name for name in names_in(self.folder) if name.lower().endswith(SUFFIXES))
        return [(name, read_bytes(self.folder / name)) for name in names]

    def named(self, name: str) -> Script:
        for folder in (self.folder, self.library):
            for suffix in SUFFIXES:
                if path := entry_named(folder, name + suffix):
                    return Script(path, read_text(path))
        raise ElgError(
            f'there is no script "{name}": no {name}.lua or {name}.upp in {self.folder}.'
        )
