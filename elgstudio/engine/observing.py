"""Searches that are watched: every step from a few starts, or the boxes of every hit."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import takewhile

import numpy as np

from elgstudio.engine.frames import Result
from elgstudio.engine.matcher import Matcher
from elgstudio.engine.rows import Recipe
from elgstudio.engine.search import Search
from elgstudio.engine.tracing import Event, Tracer, Visitor, visits
from elgstudio.engine.writer import Writer
from elgstudio.errors import Place


class TracedSearch(Search):
    @property
    def writer(self) -> Writer:
        return self._matcher.writer

    def traces(self, watched: range) -> Iterator[tuple[int, list[Event]]]:
        """The events of each origin in a range. Scripts first see all the text before it."""
        tracer = Tracer(self._network, self._reader, self.writer, self._functions)
        try:
            for origin in self._up_to(watched):
                events: list[Event] = []
                tracer.listen = events.append
                tracer.forget()
                list(self._found(tracer if origin in watched else self._matcher, origin))
                if origin in watched:
                    yield origin, events
        finally:
            self.close()

    def _up_to(self, watched: range) -> Iterable[int]:
        if self._events:
            origins = self._events.origins(self._options.start_on_space)
            return takewhile(lambda origin: origin < watched.stop, origins)
        if self._functions:
            self._search_blocks(watched.start >> 1)
        tokens = np.arange(watched.start >> 1, (watched.stop + 1) >> 1)
        sides = [2 * self._startable(tokens, side) + side for side in self._sides()]
        return [
            origin for origin in sorted(np.concatenate(sides).tolist()) if origin < watched.stop
        ]


class HeatSearch(Search):
    matcher_class = Visitor

    def boxes_used(self) -> Counter[Place]:
        """For each box, the number of hits whose first path goes through it."""
        hits = self.hits()
        used: Counter[Place] = Counter()
        for number, count in enumerate(np.bincount(hits.rows.recipes).tolist()):
            used.update(dict.fromkeys(hits.recipes[number].boxes, count))
        return used

    def _is_finite_state(self) -> bool:
        return False

    def _recipe(self, matcher: Matcher, result: Result) -> Recipe:
        boxes = frozenset(visit.arc.box.place for visit in visits(result.notes) if visit.arc.box)
        return super()._recipe(matcher, result)._replace(boxes=boxes)
