"""Case changes by Unicode, one character for one: `ß` stays as it is."""

from collections.abc import Callable


def upper(text: str) -> str:
    return _one_for_one(str.upper, text)


def lower(text: str) -> str:
    return _one_for_one(str.lower, text)


def fold(text: str) -> str:
    return lower(_one_for_one(str.casefold, text))


def first_upper(text: str) -> str:
    return upper(text[:1]) + lower(text[1:])


def _one_for_one(change: Callable[[str], str], text: str) -> str:
    if text.isascii():
        return change(text)
    return "".join(new if len(new := change(old)) == 1 else old for old in text)
