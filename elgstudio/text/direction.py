"""Which way a text is written."""

import unicodedata
from collections import Counter

from elgstudio.text.long_text import Text

_SAMPLE = 2000


def runs_right_to_left(text: Text) -> bool:
    """As most of its first letters do."""
    kinds = Counter(map(unicodedata.bidirectional, text[:_SAMPLE]))
    return kinds["R"] + kinds["AL"] > kinds["L"]
