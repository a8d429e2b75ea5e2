"""Sentence and replacement graphs: one pass from left to right, by the path that reads furthest.

They run on the same matcher, over a text whose line breaks are tokens and whose tags are not.
"""

import re
from collections.abc import Iterator

import numpy as np

from elgstudio.engine.excerpts import SourceExcerpts
from elgstudio.engine.frames import Result
from elgstudio.engine.options import Options, Shortcuts
from elgstudio.engine.rows import outputs_of
from elgstudio.engine.scanner import Scanner
from elgstudio.engine.search import Search
from elgstudio.engine.subject import Subject
from elgstudio.lexicon.text_dictionary import HAS_ENTRY, ONE_WORD, TextDictionary, traits_of
from elgstudio.network.model import Network
from elgstudio.text.alphabet import Alphabet
from elgstudio.text.arrays import Flags, Ints, ints
from elgstudio.text.composition import compositions
from elgstudio.text.revision import Change, revise, traced_back
from elgstudio.text.tags import BRACED_TOKEN
from elgstudio.text.tokens import Tokens, tokenize

# As entries, these are read the way <PNC> must be: the longest alone.
_PUNCTUATION = {"...", *".;:!?¡¿\u0e4f\u0e5a\u0e5b\u3001\u3002\u30fb"}
_ELLIPSIS = re.compile(r"\.(?=\.\.)")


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
    subject = Subject(None, text, tokens, _units(tokens, alphabet), alphabet)
    return _Pass(network, subject, options, shortcuts).changes()


def _units(tokens: Tokens, alphabet: Alphabet) -> TextDictionary:
    """What meta-symbols read. Where each letter is a token, they still take a word whole."""

    def traits(unit: str) -> int:
        return HAS_ENTRY if unit in _PUNCTUATION else traits_of(unit, alphabet)

    runs = {found.start(): "..." for found in _ELLIPSIS.finditer(tokens.flat)}
    of_types = ints(map(traits, tokens.spellings))
    letters = "".join(filter(alphabet.all_letters, tokens.spellings))
    if alphabet.char_by_char and letters:
        words = re.finditer(f"[{re.escape(letters)}]+", tokens.flat)
        runs |= {word.start(): word[0] for word in words}
        of_types[of_types & ONE_WORD != 0] = 0
    units = sorted(dict.fromkeys(runs.values()), key=len)
    numbers = {unit: number for number, unit in enumerate(units, len(of_types))}
    spellings = tokens.spellings + units
    starts = np.searchsorted(tokens.bounds[1::2], ints(runs))
    symbols = np.append(tokens.types, np.int32(len(spellings)))
    symbols[starts] = ints(map(numbers.__getitem__, runs.values()))
    parents = np.arange(len(spellings), dtype=np.int32)
    parents[symbols[starts]] = tokens.types[starts]
    return TextDictionary(
        spellings=spellings,
        traits=np.concatenate([of_types, ints(map(traits, units))]),
        lengths=ints([1] * len(of_types) + list(map(len, units))),
        parents=parents,
        symbols=symbols,
        entry_spellings=ints([]),
        entry_forms=[],
        entry_lemmas=ints([]),
        entry_codes=ints([]),
        lemmas=[],
        codes=[],
    )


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
