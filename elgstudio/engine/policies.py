"""Which matches are kept: by weight, then the longest, the shortest or all."""

import numpy as np

from elgstudio.engine.options import MatchPolicy
from elgstudio.text.arrays import Flags, Ints, run_starts


def kept_rows(starts: Ints, ends: Ints, weights: Ints, origins: Ints, policy: MatchPolicy) -> Ints:
    """Rows by start, then longest first, then in the order in which they were found."""
    rows = np.lexsort((origins, -ends, starts))
    if len(rows) and weights.min() != weights.max():
        rows = rows[_heaviest_of_each_start(starts[rows], weights[rows])]
    if policy == "all" or not len(rows):
        return rows
    firsts = run_starts(starts[rows]) | run_starts(ends[rows])
    span_ends = ends[rows][firsts]
    # In this order, a span can only lie within one that comes before it.
    if policy == "longest":
        kept = run_starts(np.maximum.accumulate(span_ends))
    else:
        kept = run_starts(np.minimum.accumulate(span_ends[::-1]))[::-1]
    return rows.compress(kept[np.cumsum(firsts) - 1])


def _heaviest_of_each_start(starts: Ints, weights: Ints) -> Flags:
    firsts = run_starts(starts)
    heaviest = np.maximum.reduceat(weights, np.flatnonzero(firsts))
    kept: Flags = weights == heaviest[np.cumsum(firsts) - 1]
    return kept
