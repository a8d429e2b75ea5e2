"""Starts of one shape take the same paths, so the matcher runs once for them all.

That run sees placeholders instead of the text, and its outputs become templates. It declines as
soon as a path looks at real letters: in a comparison, a function or a zone.
"""

import re
from typing import NamedTuple

from elgstudio.engine.excerpts import Excerpts

# Lone surrogates, which no decoded text or graph holds: one for each position after the origin.
_BANK = 0x400
_VALUES = "".join(chr(0xD800 + step) for step in range(_BANK))
_MERGED = "".join(chr(0xDC00 + step) for step in range(_BANK))
_PLACEHOLDER = re.compile("[\ud800-\udfff]")


class NeedsText(Exception):
    pass


class Placeholders(Excerpts):
    origin = 0

    def value(self, start: int, end: int) -> str:
        return _VALUES[start - self.origin : end - self.origin]

    def merged(self, start: int, end: int) -> str:
        return _MERGED[start - self.origin : end - self.origin]

    def will_inspect(self, value: str | None = None) -> None:
        if value is None or _PLACEHOLDER.search(value):
            raise NeedsText


class Slot(NamedTuple):
    """A stretch of the text, by its distances from the origin."""

    start: int
    end: int
    merged: bool


Template = tuple[str | Slot, ...]


def template_of(text: str) -> Template:
    pieces: list[str | Slot] = []
    for character in text:
        last = pieces[-1] if pieces else None
        if not _PLACEHOLDER.match(character):
            pieces[-1:] = [last + character] if isinstance(last, str) else [*pieces[-1:], character]
            continue
        bank, step = divmod(ord(character) - ord(_VALUES[0]), _BANK)
        if isinstance(last, Slot) and (last.end, last.merged) == (step, bool(bank)):
            pieces[-1] = last._replace(end=step + 1)
        else:
            pieces.append(Slot(step, step + 1, bool(bank)))
    return tuple(pieces)


def fill(template: Template, origin: int, excerpts: Excerpts) -> str:
    text = ""
    for piece in template:
        if isinstance(piece, str):
            text += piece
        elif piece.merged:
            text += excerpts.merged(origin + piece.start, origin + piece.end)
        else:
            text += excerpts.protected(excerpts.value(origin + piece.start, origin + piece.end))
    return text
