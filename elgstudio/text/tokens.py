"""A text as arrays: each token's type, its offsets, and the gap before it.

Spaces are no rows of their own. A *position* is `2 * i` just before the gap that precedes token
`i`, and `2 * i + 1` just after that gap, whether or not it holds a space.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np

from elgstudio import progress
from elgstudio.text.alphabet import SPACES, Alphabet
from elgstudio.text.arrays import Flags, Ints
from elgstudio.text.tags import BRACED_TOKEN

# What a gap is like, as bits.
SPACE, BREAK, BETWEEN_DIGITS, FIRST, LAST = 1, 2, 4, 8, 16

DIGITS = frozenset("0123456789")
_OTHER, _LETTER, _BLANK, _IN_TAG = range(4)
_CHUNK = 1 << 19
_LINE_END = re.compile(f"[\n\r][{SPACES}]*")
_SEPARATOR = "\r"


@dataclass(frozen=True, eq=False)
class Tokens:
    """`flat` is the text as it is matched: composed, and with one space for each run of them.

    `bounds` and `source_bounds` give each position's offset in `flat`, and in the user's file.
    """

    flat: str
    bounds: Ints
    source_bounds: Ints
    types: Ints
    gaps: Ints
    spellings: list[str]

    def __len__(self) -> int:
        return len(self.types)


class _Chunk(NamedTuple):
    flat: str
    bounds: Ints
    source_bounds: Ints
    breaks: Ints
    words: list[str]


def tokenize(text: str, alphabet: Alphabet, raw: bool = False) -> Tokens:
    """`raw` is for preprocessing: a line break is the token `\\n`, and a tag is its characters."""
    numbers: dict[str, int] = defaultdict(count().__next__)
    offset_type = np.int32 if len(text) < 1 << 31 else np.int64
    zero: Ints = np.zeros(1, offset_type)
    flats, bounds, source_bounds, types, breaks = [], [zero], [zero], [zero[:0]], [zero[:0]]
    flat_length = token_count = 0
    for start, end in _chunks(text):
        progress.report("Cutting the text into tokens", start, len(text))
        chunk = _cut(text[start:end], alphabet, raw)
        flats.append(chunk.flat)
        bounds.append((chunk.bounds + flat_length).astype(offset_type))
        source_bounds.append((chunk.source_bounds + start).astype(offset_type))
        types.append(np.fromiter(map(numbers.__getitem__, chunk.words), np.int32, len(chunk.words)))
        breaks.append(chunk.breaks + token_count)
        flat_length += len(chunk.flat)
        token_count += len(chunk.words)
    all_bounds, all_types = np.concatenate([*bounds, zero + flat_length]), np.concatenate(types)
    digits = np.fromiter(map(DIGITS.__contains__, numbers), np.bool_, len(numbers))[all_types]
    return Tokens(
        flat="".join(flats),
        bounds=all_bounds,
        source_bounds=np.concatenate([*source_bounds, zero + len(text)]),
        types=all_types,
        gaps=_gaps(all_bounds, np.concatenate(breaks), digits),
        spellings=list(numbers),
    )


def _chunks(text: str) -> Iterator[tuple[int, int]]:
    """Stretches that fit the processor's cache, and that part no token, tag or run of spaces."""
    start = 0
    while start < len(text):
        line_end = _LINE_END.search(text, start + _CHUNK)
        end = line_end.end() if line_end else len(text)
        yield start, end
        start = end


def _cut(text: str, alphabet: Alphabet, raw: bool) -> _Chunk:
    codes = np.frombuffer(text.encode("utf-32-le", "replace"), np.uint32)
    kinds = _kinds(codes, alphabet)
    for tag in () if raw else BRACED_TOKEN.finditer(text):
        kinds[tag.start()] = _OTHER
        kinds[tag.start() + 1 : tag.end()] = _IN_TAG
    origins = np.flatnonzero(~_repeats(kinds == _BLANK))
    line_ends = np.flatnonzero((codes == ord("\n")) | (codes == ord("\r")))
    broken = np.searchsorted(origins, line_ends, "right") - 1
    codes, kinds = codes[origins], kinds[origins]
    codes[kinds == _BLANK] = ord(" ")
    if raw:
        codes[broken], kinds[broken], broken = ord("\n"), _OTHER, broken[:0]
    goes_on = kinds == _IN_TAG
    if not alphabet.char_by_char:
        goes_on |= _repeats(kinds == _LETTER)
    edges = np.append(np.flatnonzero(~goes_on), len(codes))
    is_token = kinds[edges[:-1]] != _BLANK
    starts = edges[:-1][is_token]
    bounds = np.stack([starts, edges[1:][is_token]], axis=1).ravel()
    return _Chunk(
        flat=_string(codes),
        bounds=bounds,
        source_bounds=np.append(origins, len(text))[bounds],
        breaks=np.searchsorted(starts, broken),
        words=_words(codes, bounds, kinds == _BLANK),
    )


def _kinds(codes: Ints, alphabet: Alphabet) -> Ints:
    table = np.bincount(codes).astype(np.bool_).astype(np.uint8)
    for code in np.flatnonzero(table).tolist():
        letter = alphabet.all_letters(chr(code))
        table[code] = _LETTER if letter else _BLANK if chr(code) in SPACES else _OTHER
    return table[codes]


def _repeats(flags: Flags) -> Flags:
    repeats = np.zeros_like(flags)
    repeats[1:] = flags[1:] & flags[:-1]
    return repeats


def _words(codes: Ints, bounds: Ints, blanks: Flags) -> list[str]:
    """One `split` makes the strings far faster than a slice for each token."""
    if not len(bounds):
        return []
    ends, starts = bounds[1:-1:2], bounds[2::2]
    inner = slice(bounds[0], bounds[-1])
    separated = np.where(blanks[inner], np.uint32(ord(_SEPARATOR)), codes[inner])
    separated = np.insert(separated, ends[ends == starts] - bounds[0], ord(_SEPARATOR))
    return _string(separated).split(_SEPARATOR)


def _string(codes: Ints) -> str:
    return codes.tobytes().decode("utf-32-le")


def _gaps(bounds: Ints, breaks: Ints, digits: Flags) -> Ints:
    gaps = (bounds[1::2] > bounds[0::2]).astype(np.uint8) * np.uint8(SPACE)
    gaps[:-1][_repeats(digits) & (gaps[:-1] == 0)] = BETWEEN_DIGITS
    gaps[breaks] |= BREAK
    gaps[0] |= FIRST
    gaps[-1] |= LAST
    return gaps
