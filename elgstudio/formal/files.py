"""A file's extension says which system it holds."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from elgstudio.errors import ElgError, Place, located
from elgstudio.formal.cfg import Cfg
from elgstudio.formal.context_free import ContextFree
from elgstudio.formal.rewriting_rules import read_productions
from elgstudio.formal.system import System
from elgstudio.text.decoding import read_text

if TYPE_CHECKING:
    from elgstudio.project.settings import Settings


def _read_cfg(text: str, path: Path | None) -> System:
    start, productions = read_productions(text, path)
    for (left, _), place in productions.items():
        if len(left) > 1:
            raise ElgError("a context-free rule has one symbol left of its arrow.", place)
    return ContextFree(Cfg(start, ((str(left[0]), right) for left, right in productions)))


_READERS: dict[str, Callable[[str, Path | None], System]] = {".cfg": _read_cfg}


def read_system(text: str, suffix: str, path: Path | None = None) -> System:
    """A file of any other name is taken for a .cfg."""
    with located(Place(path)):
        return _READERS.get(suffix.lower(), _read_cfg)(text, path)


def load_system(path: Path, settings: "Settings | None" = None) -> System:
    """A graph gives its rules."""
    if path.suffix.lower() != ".grf":
        return read_system(read_text(path), path.suffix, path)
    from elgstudio.formal.from_graphs import rules_of_graph

    with located(Place(path)):
        return ContextFree(rules_of_graph(path, settings))
