"""Derived data on disk, keyed by content. Arrays are memory-mapped; the rest is JSON or text.

An entry appears whole or not at all. One that is missing, damaged or unwritable is only rebuilt.
"""

import hashlib
import json
import mmap
import os
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from elgstudio.errors import ElgError, ElgWarning, Place, warn, warnings_to
from elgstudio.text.files import replacing

# Raise this whenever what an entry holds, or how it is worked out, changes.
VERSION = 3
_SUFFIX = ".elgcache"
_ALIGNMENT = 8

Record = dict[str, Any]


def cache_folder() -> Path:
    if folder := os.environ.get("ELGSTUDIO_CACHE"):
        return Path(folder)
    from platformdirs import user_cache_path

    return user_cache_path("elgstudio", appauthor=False)


def digest(*parts: object) -> str:
    whole = hashlib.sha256()
    for part in parts:
        data = part if isinstance(part, bytes) else ascii(part).encode()
        whole.update(len(data).to_bytes(8))
        whole.update(data)
    return whole.hexdigest()[:40]


def cached(key: str, build: Callable[[], Record]) -> Record:
    """The warnings that building gave are given again each time, since they still hold."""
    path = cache_folder() / (digest(VERSION, key) + _SUFFIX)
    record = _read(path)
    if record is None:
        heard: list[ElgWarning] = []
        with warnings_to(heard.append):
            record = build()
        record["warnings"] = [
            (w.cause, w.place.file and str(w.place.file), *w.place[1:]) for w in heard
        ]
        _write(path, record)
    for cause, file, *rest in record.pop("warnings"):
        warn(cause, Place(file and Path(file), *rest))
    return record


def _read(path: Path) -> Record | None:
    try:
        with path.open("rb") as file:
            data = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
        if zlib.crc32(data[:-4]) != int.from_bytes(data[-4:]):
            return None
        index = json.loads(bytes(data[int.from_bytes(data[-12:-4]) : -12]))
        return {name: _decode(kind, data[at : at + size]) for name, kind, at, size in index}
    except (OSError, ValueError):
        return None


def _write(path: Path, record: Record) -> None:
    with suppress(OSError, ElgError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path, durable=False) as stream:
            index, checksum = [], 0
            for name, value in record.items():
                kind, data = _encode(value)
                index.append((name, kind, stream.tell(), len(data)))
                for piece in (data, bytes(-len(data) % _ALIGNMENT)):
                    stream.write(piece)
                    checksum = zlib.crc32(piece, checksum)
            tail = json.dumps(index).encode() + stream.tell().to_bytes(8)
            stream.write(tail + zlib.crc32(tail, checksum).to_bytes(4))


def _encode(value: object) -> tuple[str, bytes | memoryview]:
    if isinstance(value, np.ndarray):
        return value.dtype.str, np.ascontiguousarray(value).view(np.uint8).data
    if isinstance(value, str):
        return "text", value.encode("utf-8", "surrogatepass")
    return "json", json.dumps(value).encode()


def _decode(kind: str, data: memoryview) -> object:
    if kind == "text":
        return str(data, "utf-8", "surrogatepass")
    return json.loads(bytes(data)) if kind == "json" else np.frombuffer(data, kind)
