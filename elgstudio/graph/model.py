"""A graph is a value: an edit gives a new one, so undoing is keeping the old one."""

from dataclasses import dataclass, field
from pathlib import Path

from elgstudio.graph.grf import Box, Original, format_grf, parse_grf
from elgstudio.text.files import PathLike, read_bytes, write_bytes

START, END = 0, 1


@dataclass(frozen=True, slots=True)
class Graph:
    """Boxes and their links. A path runs from box 0 to box 1."""

    boxes: tuple[Box, ...] = (Box("<E>", 70, 200), Box("", 500, 200))
    _original: Original | None = field(default=None, compare=False, repr=False)

    @classmethod
    def load(cls, path: PathLike) -> "Graph":
        """Read a .grf file."""
        original = parse_grf(read_bytes(Path(path)), Path(path))
        return cls(original.boxes, original)

    def save(self, path: PathLike) -> None:
        """Write a .grf file, atomically; byte for byte the file read, if nothing was edited."""
        write_bytes(Path(path), format_grf(self.boxes, self._original, Path(path)))


def header_lines(graph: Graph) -> tuple[str, ...]:
    return graph._original.header if graph._original else ()
