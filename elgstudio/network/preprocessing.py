"""How the items of a sentence or replacement graph differ: no masks, and line breaks to read."""

from collections.abc import Iterator

from elgstudio.graph.syntax import Item, Kind
from elgstudio.network.compiler import Compiler, Step
from elgstudio.network.labels import SYNONYMS, Meta
from elgstudio.network.model import Op
from elgstudio.network.sources import SourceGraph
from elgstudio.text.alphabet import SPACE_RUN

_METAS = {
    **{name: name for name in ("WORD", "UPPER", "FIRST", "NB")},
    "LOWER": "ALL_LOWER",
    "PNC": "CDIC",
}


class PreprocessingCompiler(Compiler):
    def steps(self, item: Item, source: SourceGraph) -> Iterator[Step]:
        name = SYNONYMS.get(item.text, item.text)
        match item.kind:
            case Kind.SYMBOL if name in _METAS:
                yield self.reading(Meta(_METAS[name]))
            case Kind.SYMBOL if name == "^":
                yield self.literal("\n", exact=True)
            case Kind.SYMBOL if name == "L":
                yield Step(Op.LETTER)
            case Kind.SYMBOL:
                yield from self._spelt_out(f"<{item.text}>")
            case Kind.TAG:
                yield from self._spelt_out(item.text)
            case Kind.OPEN_INPUT:
                yield from (Step(Op.TO_TOKEN), *super().steps(item, source))
            case _:
                yield from super().steps(item, source)

    def _spelt_out(self, text: str) -> Iterator[Step]:
        for spaced, run in enumerate(SPACE_RUN.split(text)):
            for glued, token in enumerate(self._alphabet.cut(run)):
                if glued or spaced:
                    yield Step(Op.NO_SPACE if glued else Op.SPACE)
                yield self.literal(token, exact=True)
