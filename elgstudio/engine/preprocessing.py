"""Sentence and replacement graphs: one pass from left to right, by the path that reads furthest.

They run on the same matcher, over a text whose line breaks are tokens and whose tags are not.
"""

from collections.abc import Iterator

import numpy as np

from elgstudio.engine.excerpts import SourceExcerpts
from elgstudio.engine.frames import Result
from elgstudio.engine.options import Options, Shortcuts
from elgstudio.engine.rows import outputs_of
from elgstudio.engine.scanner import Scanner
from elgstudio.engine.search import Search
from elgstudio.engine.subject import Subject
from elgstudio.lexicon.applying import Annotator
from elgstudio.lexicon.entries import Codes, Entry
from elgstudio.lexicon.word_list import WordList
from elgstudio.network.model import Network
from elgstudio.text.alphabet import Alphabet
from elgstudio.text.arrays import Flags, Ints, ints
from elgstudio.text.composition import compositions
from elgstudio.text.revision import Change, revise, traced_back
from elgstudio.text.tags import BRACED_TOKEN
from elgstudio.text.tokens import tokenize

# As a dictionary, these are read the way <PNC> must be: the longest alone.
_PUNCTUATION = ["...", *".;:!?¡¿\u0e4f\u0e5a\u0e5b\u3001\u3002\u30fb"]


def preprocess(
    network: Network,
    text: str,
    alphabet: Alphabet,
    options: Options,
    shortcuts: Shortcuts | None = None,
) -> Iterator[Change]:
    """`network` comes from a `PreprocessingCompiler`."""
    composed = revise(text, compositions(text))
    tokens = traced_back(tokenize(composed.text, alphabet, raw=True), composed)
    annotator = Annotator(tokens, alphabet)
    signs = WordList.of(Entry(sign, sign, Codes(("PNC",))) for sign in _PUNCTUATION)
    annotator.apply(signs, priority=0, name="punctuation")
    subject = Subject(None, text, tokens, annotator.result(), alphabet)
    return _Pass(network, subject, options, shortcuts).changes()


class _Pass(Search):
    def __init__(
        self, network: Network, subject: Subject, options: Options, shortcuts: Shortcuts | None
    ) -> None:
        self._source = SourceExcerpts(subject)
        super().__init__(network, subject, options, shortcuts=shortcuts, excerpts=self._source)
        self._in_tags = _in_tags(subject)
        self._starts_anywhere = True

    def changes(self) -> Iterator[Change]:
        rows, recipes = self.rows()
        starts, ends = self._offsets(rows.starts), self._offsets(rows.ends)
        order = np.argsort(starts, kind="stable")
        taken, resumed = [], 0
        for row, start, end in zip(
            order.tolist(), starts[order].tolist(), ends[order].tolist(), strict=True
        ):
            if start >= resumed:
                taken.append(row)
                resumed = max(end, start + 1)
        # A path that writes nothing leaves a merged text as it is.
        changing = np.array([recipe.output is not None for recipe in recipes])
        rows = rows.take(ints(taken))
        rows = rows.take(np.flatnonzero(changing[rows.recipes]))
        cuts = (map(self._source.cut, positions.tolist()) for positions in (rows.starts, rows.ends))
        return zip(*cuts, outputs_of(rows, recipes, self._source), strict=True)

    def _offsets(self, positions: Ints) -> Ints:
        bounds = self._subject.tokens.bounds
        return np.where(positions < 0, ~positions, bounds[np.maximum(positions, 0)])

    def _scanners(self) -> dict[int, Scanner]:
        scanners = super()._scanners()
        scanners = {side: s for side, s in scanners.items() if not s.matches_nothing_read}
        self._starts_anywhere = 1 not in scanners
        return scanners

    def _origins(self, tokens: Ints, side: int, scanners: dict[int, Scanner]) -> Ints:
        origins = super()._origins(tokens, side, scanners)
        if not (side and self._starts_anywhere):
            return origins
        bounds = self._subject.tokens.bounds.data
        words = self._startable(tokens[tokens < len(self._subject.tokens)], side).tolist()
        within = (
            ~at for word in words for at in range(bounds[2 * word + 1] + 1, bounds[2 * word + 2])
        )
        return np.concatenate([origins, np.fromiter(within, np.int64)])

    def _startable(self, tokens: Ints, side: int) -> Ints:
        """The end of the text is a start too."""
        tokens = tokens if side else super()._startable(tokens, side)
        return tokens.compress(~self._in_tags[2 * tokens + side])

    def _chosen(self, results: list[Result], origin: int) -> list[Result]:
        return [max(results, key=lambda result: self._source.offset(result.end))]


def _in_tags(subject: Subject) -> Flags:
    bounds = subject.tokens.bounds
    flags = np.zeros(len(bounds), np.bool_)
    spans = [tag.span() for tag in BRACED_TOKEN.finditer(subject.tokens.flat)]
    for first, last in np.searchsorted(bounds, spans).tolist():
        flags[first:last] = True
    return flags
