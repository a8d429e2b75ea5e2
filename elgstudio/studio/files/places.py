"""The studio's own folders, and the files that it starts on."""

from pathlib import Path

import platformdirs

from elgstudio.network.resolution import absolute
from elgstudio.project.shipped import EXAMPLES
from elgstudio.text.files import make_folder, read_bytes, write_bytes


def data_folder() -> Path:
    return platformdirs.user_data_path("elgstudio", appauthor=False)


def writable(path: Path | None) -> Path:
    """`path` itself; but the user's own copy if it is one of the examples, or None."""
    examples = EXAMPLES.resolve()
    if path is None:
        return _copy_examples()
    if path.resolve().is_relative_to(examples):
        return _copy_examples() / path.resolve().relative_to(examples)
    return absolute(path)


def first_graph(folder: Path) -> Path | None:
    graphs = sorted(folder.glob("*.[gG][rR][fF]"))
    preferred = (folder.name.lower(), "main")
    return min(graphs, key=lambda graph: graph.stem.lower() not in preferred, default=None)


def _copy_examples() -> Path:
    """Files that are there already are the user's, and stay as they are."""
    copy = data_folder() / "examples"
    for original in filter(Path.is_file, EXAMPLES.rglob("*")):
        target = copy / original.relative_to(EXAMPLES)
        make_folder(target.parent)
        if not target.exists():
            write_bytes(target, read_bytes(original))
    return copy
