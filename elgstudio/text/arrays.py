"""The few NumPy idioms that the text, the dictionaries and the scanner share."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]


def ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, np.int32)


def factorize(keys: Ints) -> tuple[Ints, Ints]:
    """The distinct keys in order, and each key's rank among them. Keys are not negative."""
    size = int(keys.max(initial=0)) + 1
    if size > 16 * len(keys):
        return np.unique(keys, return_inverse=True)
    present = np.zeros(size, np.bool_)
    present[keys] = True
    distinct = np.flatnonzero(present)
    ranks = np.empty(size, np.int64)
    ranks[distinct] = np.arange(len(distinct))
    return distinct, ranks[keys]


def run_starts(values: Ints) -> Flags:
    """True at the first of each run of equal values."""
    firsts = np.ones(len(values), np.bool_)
    firsts[1:] = values[1:] != values[:-1]
    return firsts
