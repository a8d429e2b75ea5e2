"""What a file of rules can do. Each formalism overrides what it has, and the rest is refused."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple, NoReturn

from elgstudio.errors import NOWHERE, ElgError, Place, did_you_mean, shorten, warn
from elgstudio.formal.budget import OverBudget
from elgstudio.formal.forest import Forest
from elgstudio.formal.notation import Word
from elgstudio.formal.options import Options
from elgstudio.formal.trace import Trace
from elgstudio.text.composition import compose

MOST_WORDS = 5000
_MOST_NAMED = 5


class Parse(NamedTuple):
    """`forest` is for a sentence that is accepted, and `why_not` for one that is not."""

    accepted: bool
    forest: Callable[[], Forest]
    why_not: Callable[[], str]
    has_warned: bool = False


class System:
    kind = ""
    algorithms: Sequence[str] = ()
    words: Collection[Word] = ()

    def parse(
        self,
        sentence: str | Iterable[str],
        options: Options,
        trace: Trace | None = None,
        place: Place = NOWHERE,
    ) -> Parse:
        if options.algorithm not in (None, *self.algorithms):
            choices = f" Choose among {', '.join(self.algorithms)}." * bool(self.algorithms)
            raise ElgError(f'"{options.algorithm}" is no algorithm for {self.kind}.{choices}')
        words = list(
            map(
                Word, compose(sentence if isinstance(sentence, str) else " ".join(sentence)).split()
            )
        )
        if len(words) > MOST_WORDS:
            raise OverBudget(f"a sentence has at most {MOST_WORDS:,} words.")
        parse = self._parse(words, options, trace)
        if not (unknown := [word.text for word in dict.fromkeys(words) if word not in self.words]):
            return parse
        names = ", ".join(f'"{shorten(word)}"' for word in unknown[:_MOST_NAMED])
        names += f" and {len(unknown) - _MOST_NAMED:,} more" * (len(unknown) > _MOST_NAMED)
        cause = f"the grammar lacks the word{'s' * (len(unknown) > 1)} {names}."
        cause += did_you_mean(unknown[0], sorted(word.text for word in self.words), 0.85)
        warn(cause, place)
        return parse._replace(why_not=lambda: cause, has_warned=True)

    def convert(self, form: str, options: Options) -> "System":
        self._refuse(f'be converted to "{form}"')

    def chomsky_type(self) -> int:
        self._refuse("be placed in Chomsky's hierarchy")

    def _parse(self, words: list[Word], options: Options, trace: Trace | None) -> Parse:
        self._refuse("parse")

    def _refuse(self, doing: str) -> NoReturn:
        raise ElgError(f"{self.kind} cannot {doing}.")
