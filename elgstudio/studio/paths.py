"""Paths to and from Qt, which takes file names for UTF-8 whatever Python's locale is."""

import os
from pathlib import Path


def from_qt(name: str) -> Path:
    return Path(os.fsdecode(name.encode("utf-8", "surrogatepass")))


def to_qt(path: Path) -> str:
    return os.fsencode(path).decode("utf-8", "replace")
