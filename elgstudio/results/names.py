"""File names as people should read them."""

import re

_UNDECODED = re.compile("[\udc80-\udcff]+")


def readable(text: str) -> str:
    """Python keeps as surrogates the bytes of a name that the locale cannot decode."""
    return text if text.isascii() else _UNDECODED.sub(_as_utf8, text)


def _as_utf8(run: re.Match[str]) -> str:
    return run[0].encode("utf-8", "surrogateescape").decode("utf-8", "replace")
