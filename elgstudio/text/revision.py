"""A text changed before it is matched, which remembers the way back to the user's own offsets."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from elgstudio.text.arrays import Ints
from elgstudio.text.tokens import Tokens

# A stretch's start and end, and what takes its place.
Change = tuple[int, int, str]


class Revision(NamedTuple):
    """`old` and `new` have a row for each change: its start and end, before it and after."""

    text: str
    old: Ints
    new: Ints


def revise(text: str, changes: Iterable[Change]) -> Revision:
    """The changes are in order, and do not overlap."""
    pieces: list[str] = []
    old, new, done, length = [(0, 0)], [(0, 0)], 0, 0
    for start, end, replacement in changes:
        pieces += [text[done:start], replacement]
        length += start - done
        old.append((start, end))
        new.append((length, length + len(replacement)))
        length, done = length + len(replacement), end
    return Revision("".join(pieces) + text[done:], np.array(old), np.array(new))


def traced_back(tokens: Tokens, revision: Revision) -> Tokens:
    """The tokens of a revised text, with offsets in the text as it was before.

    A token that a change wrote spans all that the change replaced.
    """
    if len(revision.old) == 1:
        return tokens
    bounds = np.array(tokens.source_bounds)
    (old_starts, old_ends), (new_starts, new_ends) = revision.old.T, revision.new.T
    shifts = old_ends - new_ends
    starts, ends = bounds[1::2], bounds[2::2]
    change = np.searchsorted(new_starts, starts, "right") - 1
    starts[:] = np.where(starts < new_ends[change], old_starts[change], starts + shifts[change])
    change = np.searchsorted(new_starts, ends, "left") - 1
    ends[:] = np.maximum(ends, new_ends[change]) + shifts[change]
    return replace(tokens, source_bounds=bounds)
