"""A grammar's paths, listed one at a time."""

from collections.abc import Iterator
from typing import NamedTuple

from elgstudio.graph.model import END, START
from elgstudio.graph.syntax import Item, Kind, split_interval, split_output
from elgstudio.lexicon.entries import unescape
from elgstudio.network.cycles import cyclic_groups
from elgstudio.network.labels import written_symbol
from elgstudio.network.sources import LiveBox, Sources
from elgstudio.text.alphabet import Alphabet
from elgstudio.text.composition import compose

_SIGNS = {Kind.SPACE: '" "', Kind.NO_SPACE: "#", Kind.TEXT_START: "{^}", Kind.TEXT_END: "{$}"}
_MOST_REMEMBERED = 1_000_000


class _At(NamedTuple):
    """A box of one call of a graph. `passed` holds the boxes that a loop could come back to."""

    graph: int
    box: int
    copies: int
    passed: frozenset[int]
    caller: "_At | None"


class _Walk(NamedTuple):
    at: _At
    items: str
    output: str


def paths(sources: Sources, alphabet: Alphabet) -> Iterator[str]:
    """Each distinct line once: the items, then a tab and the outputs if there are any."""
    return _Lister(sources, alphabet).lines()


class _Lister:
    def __init__(self, sources: Sources, alphabet: Alphabet) -> None:
        self._graphs, self._alphabet = sources.graphs, alphabet
        self._looping = [
            set().union(*cyclic_groups((n, to) for n, box in g.boxes.items() for to in box.links))
            for g in sources.graphs
        ]

    def lines(self) -> Iterator[str]:
        stack = [_Walk(at, "", "") for at in self._entered(0, None)]
        seen: set[_Walk] = set()
        listed: set[str] = set()
        while stack:
            walk = stack.pop()
            if walk in seen:
                continue
            seen = seen if len(seen) < _MOST_REMEMBERED else set()
            seen.add(walk)
            if walk.at.box != END:
                stack += reversed(list(self._through(walk)))
            elif walk.at.caller is not None:
                stack.append(walk._replace(at=walk.at.caller))
            elif (line := walk.items[1:] + f"\t{walk.output}" * bool(walk.output)) not in listed:
                listed.add(line)
                yield line

    def _entered(self, graph: int, caller: _At | None) -> list[_At]:
        inside = caller
        while inside is not None and inside.graph != graph:
            inside = inside.caller
        if inside is not None or not self._graphs[graph].boxes:
            return []
        return [_At(graph, START, 0, frozenset({START}), caller)]

    def _through(self, walk: _Walk) -> Iterator[_Walk]:
        at, source = walk.at, self._graphs[walk.at.graph]
        box = source.boxes[at.box]
        least, most = box.interval
        if at.copies >= least:
            for link in box.links:
                if link not in at.passed:
                    passed = at.passed | {link} if link in self._looping[at.graph] else at.passed
                    yield walk._replace(at=at._replace(box=link, copies=0, passed=passed))
        # An interval with no end is a loop, and is not gone round.
        if at.copies >= (most or max(least, 1)):
            return
        after = at._replace(copies=at.copies + 1)
        for items in box.alternatives:
            if items[0].kind is Kind.CALL:
                entered = self._entered(source.callees[items[0].text], after)
                yield from (walk._replace(at=start) for start in entered)
            else:
                shown = "".join(f" {word}" for item in items for word in self._shown(item, box))
                yield _Walk(after, walk.items + shown, walk.output + self._output(at))

    def _output(self, at: _At) -> str:
        text = compose(self._graphs[at.graph].graph.boxes[at.box].text)
        return unescape(split_interval(split_output(text)[1])[1])

    def _shown(self, item: Item, box: LiveBox) -> list[str]:
        match item.kind:
            case Kind.EMPTY:
                return []
            case Kind.WORDS:
                return self._alphabet.cut(item.text)
            case Kind.EXACT_WORDS:
                return [f'"{word}"' for word in self._alphabet.cut(item.text)]
            case Kind.TAG:
                return [item.text]
            case Kind.SYMBOL:
                return [written_symbol(item)]
        return [_SIGNS.get(item.kind) or box.place.quote or ""]
