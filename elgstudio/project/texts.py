"""The texts that a user names: files, or folders that stand for the texts under them."""

import gzip
import io
import os
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from elgstudio.errors import ElgError, Place
from elgstudio.text.decoding import decode_text
from elgstudio.text.files import read_bytes

_GZIP_MARK = b"\x1f\x8b"
MOST_EXPANSION = 200
_ALWAYS_EXPANDED = 50 << 20


def text_files(paths: Iterable[Path]) -> list[Path]:
    files = []
    for path in paths:
        found = sorted(_texts_under(path)) if path.is_dir() else [path]
        if not found:
            raise ElgError("this folder holds no .txt or .snt file.", Place(path))
        files += found
    return files


def graph_files(paths: Iterable[Path]) -> list[Path]:
    files = []
    for path in paths:
        found = sorted(files_under(path, ".grf")) if path.is_dir() else [path]
        if not found:
            raise ElgError("this folder holds no .grf file.", Place(path))
        files += found
    return files


def files_under(root: Path, *suffixes: str) -> Iterator[Path]:
    """Not the hidden ones, nor Unitex's working files."""
    for folder, folders, names in os.walk(root):
        folders[:] = [name for name in folders if name[0] != "." and not name.endswith("_snt")]
        yield from (Path(folder, n) for n in names if n[0] != "." and n.lower().endswith(suffixes))


def read_corpus_text(path: Path, encoding: str | None = None) -> str:
    data = read_bytes(path)
    return decode_text(
        _unzipped(data, path) if data.startswith(_GZIP_MARK) else data, path, encoding
    )


def _texts_under(root: Path) -> list[Path]:
    files = files_under(root, ".txt", ".snt", ".txt.gz", ".snt.gz")
    plain = {file: str(file).lower().removesuffix(".gz") for file in files}
    originals = {name[:-4] for name in plain.values() if name.endswith(".txt")}
    return [
        file for file, name in plain.items() if name.endswith(".txt") or name[:-4] not in originals
    ]


def _unzipped(data: bytes, path: Path) -> bytes:
    most = max(_ALWAYS_EXPANDED, MOST_EXPANSION * len(data))
    expanded = bytearray()
    try:
        with gzip.open(io.BytesIO(data)) as stream:
            while len(expanded) <= most and (piece := stream.read(1 << 22)):
                expanded += piece
    except (OSError, EOFError, zlib.error):
        raise ElgError("this gzipped file is damaged or cut short.", Place(path)) from None
    if len(expanded) > most:
        cause = f"this file unzips to over {MOST_EXPANSION} times its size. Unzip it to search it."
        raise ElgError(cause, Place(path))
    return bytes(expanded)
