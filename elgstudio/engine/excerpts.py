"""The text between two positions, for outputs and variables."""

from bisect import bisect_left, bisect_right

import numpy as np

from elgstudio.engine.subject import Subject
from elgstudio.text.arrays import Ints
from elgstudio.text.composition import compose


class Excerpts:
    """A negative position is `~offset`: a character of the flat text, maybe inside a token."""

    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self._flat = subject.tokens.flat
        self._bounds = subject.tokens.bounds.data

    def offset(self, position: int) -> int:
        return self._bounds[position] if position >= 0 else ~position

    def value(self, start: int, end: int) -> str:
        """What a variable holds."""
        return self._flat[self.offset(start) : self.offset(end)]

    def merged(self, start: int, end: int) -> str:
        """What merge mode copies."""
        return self.value(start, end)

    def merged_spans(self, starts: Ints, ends: Ints) -> list[str]:
        bounds = self._subject.tokens.bounds
        spans = map(slice, bounds[starts].tolist(), bounds[ends].tolist())
        return list(map(self._flat.__getitem__, spans))

    def protected(self, text: str) -> str:
        """How an output writes something that comes from the text or from an entry."""
        return text

    def will_inspect(self, value: str | None = None) -> None:
        """Said before a path looks at the letters of `value` or, by default, of the text."""


class SourceExcerpts(Excerpts):
    """Merges the user's own characters, white space included, for a text that is rewritten.

    Tokens that preprocessing wrote share a stretch of the source. `cuts` gives it all to the first.
    """

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self.cuts: Ints = np.maximum.accumulate(subject.tokens.source_bounds)
        self._cuts = self.cuts.data

    def cut(self, position: int) -> int:
        if position >= 0:
            return self._cuts[position]
        before = bisect_right(self._bounds, ~position) - 1
        start, read = self._cuts[before], ~position - self._bounds[before]
        if not read:
            return self._cuts[bisect_left(self._bounds, ~position)]
        token = self._subject.source[start : self._cuts[before + 1]]
        length = min(read, len(token))
        while length < len(token) and len(compose(token[: length + 1])) <= read:
            length += 1
        return start + length

    def merged(self, start: int, end: int) -> str:
        return self._subject.source[self.cut(start) : self.cut(end)]

    def merged_spans(self, starts: Ints, ends: Ints) -> list[str]:
        return list(map(self.merged, starts.tolist(), ends.tolist()))
