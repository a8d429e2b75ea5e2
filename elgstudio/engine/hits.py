"""The matches of one text, as columns. Their strings are made only when they are asked for."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import repeat

import numpy as np

from elgstudio.engine.excerpts import Excerpts
from elgstudio.engine.options import MatchPolicy
from elgstudio.engine.policies import kept_rows
from elgstudio.engine.rows import Recipe, Rows, outputs_of
from elgstudio.engine.shapes import fill
from elgstudio.engine.subject import Subject
from elgstudio.text.arrays import Ints, run_starts

_BATCH = 4096


@dataclass(slots=True)
class Match:
    """One match. `start` and `end` count code points of the text, and `text` lies between them.

    `file` is None for a corpus made from a string. `variables` holds those that are defined.
    """

    file: str | None
    start: int
    end: int
    text: str
    output: str
    variables: dict[str, str]


class Hits:
    def __init__(
        self,
        subject: Subject,
        excerpts: Excerpts,
        rows: Rows,
        recipes: list[Recipe],
        policy: MatchPolicy,
    ) -> None:
        self.subject, self._excerpts, self.recipes = subject, excerpts, recipes
        bounds, source_bounds = subject.tokens.bounds, subject.tokens.source_bounds
        spans = bounds[rows.starts], bounds[rows.ends]
        rows = rows.take(kept_rows(*spans, rows.weights, rows.origins, policy))
        starts = source_bounds[rows.starts]
        ends = np.maximum(starts, source_bounds[rows.ends])
        # Tokens that preprocessing wrote share their offsets, which can disturb the order.
        order = np.lexsort((-ends, starts))
        order = order[self._distinct(rows.take(order), starts[order], ends[order])]
        self.rows, self.starts, self.ends = rows.take(order), starts[order], ends[order]

    def __len__(self) -> int:
        return len(self.starts)

    def __iter__(self) -> Iterator[Match]:
        for first in range(0, len(self), _BATCH):
            yield from self.matches(slice(first, first + _BATCH))

    def matches(self, which: Ints | slice) -> list[Match]:
        rows, starts, ends = (
            self.rows.take(which),
            self.starts[which].tolist(),
            self.ends[which].tolist(),
        )
        texts = map(self.subject.source.__getitem__, map(slice, starts, ends))
        file = repeat(self.subject.file)
        return list(map(Match, file, starts, ends, texts, self.outputs(rows), self.variables(rows)))

    def outputs(self, rows: Rows) -> list[str]:
        return outputs_of(rows, self.recipes, self._excerpts)

    def plain_texts(self, rows: Rows) -> list[str]:
        """What merge mode gives where no box has an output."""
        return self._excerpts.merged_spans(rows.starts, rows.ends)

    def variables(self, rows: Rows) -> list[dict[str, str]]:
        return [
            {name: fill(value, origin, self._excerpts) for name, value in variables}
            if (variables := self.recipes[number].variables)
            else {}
            for number, origin in zip(rows.recipes.tolist(), rows.origins.tolist(), strict=True)
        ]

    def _distinct(self, rows: Rows, starts: Ints, ends: Ints) -> Ints:
        """Of the rows that agree on their span and their output, the first."""
        spans = np.cumsum(run_starts(starts) | run_starts(ends))
        shared = np.flatnonzero(np.bincount(spans)[spans] > 1)
        kept = np.ones(len(spans), np.bool_)
        seen: dict[int, set[str]] = defaultdict(set)
        outputs = self.outputs(rows.take(shared))
        for row, span, output in zip(shared.tolist(), spans[shared].tolist(), outputs, strict=True):
            kept[row] = output not in seen[span]
            seen[span].add(output)
        return np.flatnonzero(kept)
