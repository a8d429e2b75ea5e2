"""What one search gained, lost and changed since another of the same texts."""

from typing import NamedTuple

import numpy as np

from elgstudio.results.table import OUTPUT, Table
from elgstudio.text.arrays import Ints

NONE = -1

_Hit = tuple[int, int, int, str]


class Changes(NamedTuple):
    """A row for each difference. A hit has *changed* if a new one overlaps one that has gone."""

    before: Table
    after: Table
    old_rows: Ints
    new_rows: Ints

    @property
    def counts(self) -> tuple[int, int, int]:
        """Gained, lost and changed."""
        gained, lost = (int((rows == NONE).sum()) for rows in (self.old_rows, self.new_rows))
        return gained, lost, len(self.old_rows) - gained - lost


def changes(before: Table, after: Table) -> Changes:
    old, new = _rows_by_hit(before), _rows_by_hit(after)
    gone = [hit for hit in reversed(old) if hit not in new]
    pairs: list[tuple[int, int]] = []
    for hit in (hit for hit in new if hit not in old):
        file, start, end, _ = hit
        while gone and (gone[-1][0], gone[-1][2]) <= (file, start):
            pairs.append((old[gone.pop()], NONE))
        overlaps = gone and gone[-1][:2] < (file, end)
        pairs.append((old[gone.pop()] if overlaps else NONE, new[hit]))
    pairs += [(old[hit], NONE) for hit in reversed(gone)]
    old_rows, new_rows = np.array(pairs, np.int64).reshape(-1, 2).T
    return Changes(before, after, old_rows, new_rows)


def _rows_by_hit(table: Table) -> dict[_Hit, int]:
    spans = (column.tolist() for column in (table.files, table.starts, table.ends))
    hits = zip(*spans, table.column(OUTPUT, np.arange(len(table)), 0), strict=True)
    return {hit: row for row, hit in enumerate(hits)}
