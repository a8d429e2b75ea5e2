"""One search of one text: each start goes to the cheapest means that can decide it."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from elgstudio import progress
from elgstudio.engine.automaton import Automaton
from elgstudio.engine.events import Events, SkippingReader, finish
from elgstudio.engine.excerpts import Excerpts
from elgstudio.engine.frames import Result, heaviest
from elgstudio.engine.functions import Functions
from elgstudio.engine.hits import Hits
from elgstudio.engine.label_table import LabelTable
from elgstudio.engine.matcher import Matcher
from elgstudio.engine.options import Options, Shortcuts
from elgstudio.engine.path import NO_WEIGHT
from elgstudio.engine.reader import TokenReader
from elgstudio.engine.rows import Recipe, Rows
from elgstudio.engine.scanner import NO_SHAPE, Scanner
from elgstudio.engine.shapes import NeedsText, Placeholders, template_of
from elgstudio.engine.subject import Subject
from elgstudio.engine.walker import TooAmbiguous
from elgstudio.engine.writer import Writer
from elgstudio.machine.scripts import Scripts
from elgstudio.network.model import Network, Op
from elgstudio.text.arrays import Ints, run_starts
from elgstudio.text.tokens import SPACE

_BLOCK = 1 << 19
_FINITE_STATE_OPS = {
    Op.READ,
    Op.NUMBER,
    Op.EMPTY,
    Op.NO_SPACE,
    Op.TEXT_START,
    Op.TEXT_END,
    Op.CALL,
    Op.RETURN,
}


class _Found(NamedTuple):
    """A match, by its distances from the origin."""

    start: int
    end: int
    weight: int
    recipe: int


class Search:
    matcher_class = Matcher

    def __init__(
        self,
        network: Network,
        subject: Subject,
        options: Options,
        scripts: Scripts | None = None,
        shortcuts: Shortcuts | None = None,
        excerpts: Excerpts | None = None,
    ) -> None:
        self._network, self._subject, self._options = network, subject, options
        self._shortcuts = shortcuts or Shortcuts()
        self._excerpts, self._placeholders = excerpts or Excerpts(subject), Placeholders(subject)
        scripted = scripts and (network.calls or scripts.events)
        self._lua = Functions(network, subject, scripts) if scripts and scripted else None
        self._functions = self._lua if network.calls else None
        self._events = events if self._lua and (events := Events(self._lua)).defined else None
        self._table = LabelTable(network.labels, subject)
        reader = TokenReader(network, subject, self._table)
        if self._events and "token_event" in self._events.defined:
            reader = SkippingReader(network, subject, self._table, self._events)
        self._reader = reader
        self._matcher, self._shape_matcher = (
            self.matcher_class(
                network, reader, Writer(network, options, view, self._functions), self._functions
            )
            for view in (self._excerpts, self._placeholders)
        )
        self._recipes: dict[Recipe, int] = {Recipe(None if options.outputs == "merge" else ()): 0}
        self._found_by_shape: dict[int, list[_Found] | None] = {}
        self._parts: list[Rows] = []

    def hits(self) -> Hits:
        try:
            hits = Hits(self._subject, self._excerpts, *self.rows(), self._options.match)
            if self._lua:
                finish(self._lua, hits)
        finally:
            self.close()
        return hits

    def close(self) -> None:
        if self._lua:
            self._lua.close()

    def rows(self) -> tuple[Rows, list[Recipe]]:
        """Every match, before the policy compares those of different starts."""
        if self._events:
            self._match_each(self._events.origins(self._options.start_on_space))
        else:
            self._search_blocks(len(self._subject.tokens) + 1)
        return Rows(*map(np.concatenate, zip(*self._parts, strict=True))), list(self._recipes)

    def _search_blocks(self, size: int) -> None:
        scanners = self._scanners()
        for first in range(0, size, _BLOCK):
            last = min(first + _BLOCK, size)
            progress.report("Searching", first, size)
            undecided = [
                self._origins(np.arange(first, last), side, scanners) for side in self._sides()
            ]
            self._match_each(np.sort(np.concatenate(undecided)).tolist())

    def _sides(self) -> tuple[int, ...]:
        return (0, 1) if self._options.start_on_space else (1,)

    def _scanners(self) -> dict[int, Scanner]:
        if not self._shortcuts.scanner or (self._functions and self._functions.may_jump):
            return {}
        automaton = Automaton(self._network, self._table)
        scanners = {
            side: Scanner(automaton, self._table, self._subject, not side) for side in self._sides()
        }
        # An empty match commits registers; on a space, it may be the space alone.
        return {
            side: scanner
            for side, scanner in scanners.items()
            if not scanner.needs_every_start
            and not (scanner.matches_nothing_read and (self._functions or not side))
        }

    def _origins(self, tokens: Ints, side: int, scanners: dict[int, Scanner]) -> Ints:
        """Decide what the shortcuts can of a range of tokens, and give the origins left."""
        if side in scanners:
            # The automaton knows nothing of the text's two ends.
            edges = tokens[(tokens == 0) | (tokens == len(self._subject.tokens))]
            starts = scanners[side].openings(max(int(tokens[0]), 1), int(tokens[-1]) + 1)
            left = self._scan(scanners[side], self._startable(starts, side), side)
            return np.concatenate([2 * self._startable(edges, side) + side, left])
        return 2 * self._startable(tokens, side) + side

    def _startable(self, tokens: Ints, side: int) -> Ints:
        if side:
            return tokens[tokens < len(self._subject.tokens)]
        return tokens.compress(self._subject.tokens.gaps[tokens] & SPACE != 0)

    def _scan(self, scanner: Scanner, starts: Ints, side: int) -> Ints:
        if self._shortcuts.direct_spans and self._is_finite_state() and scanner.automaton.exact:
            firsts, lengths = scanner.spans(starts, self._options.match)
            if scanner.automaton.exact:
                origins, zeros = 2 * firsts + side, np.zeros_like(firsts)
                self._parts.append(
                    Rows(origins, origins, 2 * (firsts + lengths), zeros + NO_WEIGHT, zeros)
                )
                return starts[:0]
        starts, shapes = scanner.proposals(starts)
        origins = 2 * starts + side
        if not self._shortcuts.shapes or self._functions:
            return origins
        order = np.argsort(shapes, kind="stable")
        origins, shapes = origins[order], shapes[order]
        cuts = [*np.flatnonzero(run_starts(shapes)).tolist(), len(shapes)]
        left = [
            origins[first:last]
            for first, last in pairwise(cuts)
            if not self._match_shape(int(shapes[first]), side, origins[first:last])
        ]
        return np.concatenate([origins[:0], *left])

    def _is_finite_state(self) -> bool:
        """Whether the automaton sees all that decides a match and its output."""
        network = self._network
        filters_digits = Op.NUMBER in network.ops and any(
            getattr(network.labels[label], "name", "") == "NB" for label in self._table.filters
        )
        has_outputs = self._matcher.writer.evaluates and any(box.output for box in network.boxes)
        return network.ops <= _FINITE_STATE_OPS and not filters_digits and not has_outputs

    def _match_shape(self, shape: int, side: int, origins: Ints) -> bool:
        key = 2 * shape + side
        if shape == NO_SHAPE or (len(origins) == 1 and key not in self._found_by_shape):
            return False
        if key not in self._found_by_shape:
            self._placeholders.origin = int(origins[0])
            self._shape_matcher.forget()
            try:
                self._found_by_shape[key] = list(self._found(self._shape_matcher, int(origins[0])))
            except (NeedsText, TooAmbiguous):
                self._found_by_shape[key] = None
        for start, end, weight, recipe in self._found_by_shape[key] or ():
            constants = np.full_like(origins, weight), np.full_like(origins, recipe)
            self._parts.append(Rows(origins, origins + start, origins + end, *constants))
        return self._found_by_shape[key] is not None

    def _match_each(self, origins: Iterable[int]) -> None:
        rows = []
        for count, origin in enumerate(origins, 1):
            if not count % 256:
                progress.report("Searching", origin // 2, len(self._subject.tokens))
            for start, end, weight, recipe in self._found(self._matcher, origin):
                rows.append((origin, origin + start, origin + end, weight, recipe))
        self._parts.append(Rows(*np.array(rows, np.int64).reshape(-1, 5).T))

    def _found(self, matcher: Matcher, origin: int) -> Iterator[_Found]:
        results = matcher.run(origin)
        if self._events and not results:
            self._events.failed(origin)
        for result in self._chosen(results, origin) if results else ():
            number = self._recipes.setdefault(self._recipe(matcher, result), len(self._recipes))
            start = _start(result, origin)
            yield _Found(start - origin, result.end - origin, result.path.weight, number)

    def _recipe(self, matcher: Matcher, result: Result) -> Recipe:
        output = matcher.writer.output(result.path, result.end)
        variables = matcher.writer.variables.defined(result.path, result.notes).items()
        as_template = template_of if matcher is self._shape_matcher else _constant
        return Recipe(as_template(output), tuple((n, as_template(v)) for n, v in variables))

    def _chosen(self, results: list[Result], origin: int) -> list[Result]:
        """The results of one origin that the policy could still keep."""
        offset = self._excerpts.offset
        results = [r for r in results if offset(r.end) > offset(_start(r, origin))]
        if len(results) < 2:
            return results
        results = heaviest(results)
        if self._options.match == "all":
            return results
        pick = max if self._options.match == "longest" else min
        best: dict[int, int] = {}
        for result in results:
            start = _start(result, origin)
            best[start] = pick(best.get(start, offset(result.end)), offset(result.end))
        return [result for result in results if offset(result.end) == best[_start(result, origin)]]


def _start(result: Result, origin: int) -> int:
    start = origin if result.path.cut is None else result.path.cut
    return start if result.path.begin < 0 else max(start, result.path.begin)


def _constant(text: str) -> tuple[str]:
    return (text,)
