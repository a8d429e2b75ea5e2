"""The text between two positions, for outputs and variables."""

from elgstudio.engine.subject import Subject
from elgstudio.text.arrays import Ints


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
