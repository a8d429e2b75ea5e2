"""The built-in French. Its dictionary spells `coeur`, where most texts have `cœur`."""

import re
from collections.abc import Iterable, Iterator

from elgstudio.lexicon.entries import Entry

_LIGATURES = {"oe": "œ", "Oe": "Œ", "ae": "æ"}
_PAIR = re.compile("|".join(_LIGATURES))


def with_ligatures(entries: Iterable[Entry]) -> Iterator[Entry]:
    for entry in entries:
        yield entry
        if _PAIR.search(entry.form):
            yield entry._replace(form=_PAIR.sub(lambda pair: _LIGATURES[pair[0]], entry.form))
