"""Word lists (.dic). Sorted by form they are a trie already, whose nodes are prefixes."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from operator import itemgetter
from pathlib import Path

from elgstudio import progress
from elgstudio.errors import ElgError, ElgWarning, Place, shorten, warn
from elgstudio.lexicon.entries import Codes, Entry, is_lemma_with_class, parse_entry, parse_line
from elgstudio.lexicon.trie import FINAL, Trie
from elgstudio.text.arrays import Ints, ints
from elgstudio.text.composition import compose

_MOST_WARNINGS = 20
_STRAY_SPACE = re.compile(r"^ | $| [,.+:]|(?<!\\)[,.+:] ")


class WordList(Trie):
    """A row an entry, sorted by form. An empty lemma is the form."""

    def __init__(
        self, forms: list[str], lemmas: list[str], code_numbers: Ints, codes: list[Codes]
    ) -> None:
        super().__init__(root="")
        self.forms, self.lemmas, self.code_numbers, self.codes = forms, lemmas, code_numbers, codes

    @classmethod
    def of(cls, entries: Iterable[Entry]) -> "WordList":
        rows = sorted(entries, key=itemgetter(0))
        numbers: dict[Codes, int] = {}
        code_numbers = ints(numbers.setdefault(row.codes, len(numbers)) for row in rows)
        lemmas = ["" if row.lemma == row.form else row.lemma for row in rows]
        return cls([row.form for row in rows], lemmas, code_numbers, list(numbers))

    def _decode(self, node: str) -> dict[str, str]:
        forms, size = self.forms, len(node)
        row = bisect_right(forms, node)
        children = {FINAL: node} if row and forms[row - 1] == node else {}
        while row < len(forms) and forms[row].startswith(node):
            child = children[forms[row][size]] = forms[row][: size + 1]
            row += 1
            if row < len(forms) and forms[row].startswith(child):
                row = bisect_right(forms, child, row, key=itemgetter(slice(size + 1)))
        return children

    def entries_at(self, node: str, form: str) -> list[Entry]:
        rows = range(bisect_left(self.forms, form), bisect_right(self.forms, form))
        return [self._entry(row) for row in rows]

    def all_codes(self) -> set[Codes]:
        return set(self.codes)

    def all_entries(self) -> Iterator[Entry]:
        return map(self._entry, range(len(self.forms)))

    def _entry(self, row: int) -> Entry:
        form = self.forms[row]
        return Entry(form, self.lemmas[row] or form, self.codes[self.code_numbers[row]])


def parse_word_list(text: str, path: Path) -> WordList:
    """Bad lines are skipped with a warning; a file that has nothing else is refused."""
    entries, problems = read_lines(text, path)
    if not entries:
        refuse_if_no_dictionary(text, path, problems)
    for problem in problems[:_MOST_WARNINGS]:
        warn(problem.cause, problem.place)
    if rest := problems[_MOST_WARNINGS:]:
        cause = f'{len(rest)} more lines are skipped. "elgstudio dictionary check" lists them all.'
        warn(cause, Place(path))
    return WordList.of(entries)


def read_lines(text: str, path: Path) -> tuple[list[Entry], list[ElgError]]:
    entries, problems = [], []
    lines = compose(text).split("\n")
    for number, line in enumerate(lines, 1):
        if not number % 20_000:
            progress.report(f"Indexing {path.name}", number, len(lines))
        if line.startswith("//!"):
            cause = "this line is read as a comment. Give the included file as a dictionary too."
            problems.append(ElgError(cause, Place(path, number)))
        elif line.strip() and line[0] != "/":
            try:
                entries += parse_line(line)
            except ElgError as error:
                cause = f'"{shorten(line)}" is skipped: {error.cause}'
                problems.append(ElgError(cause, Place(path, number)))
    return entries, problems


def stray_spaces(text: str, path: Path) -> Iterator[ElgWarning]:
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and _STRAY_SPACE.search(line.partition("/")[0].rstrip(" " * ("/" in line))):
            cause = f'a space in "{shorten(line)}" becomes part of its form, lemma or code.'
            yield ElgWarning(cause, Place(path, number))


def refuse_if_no_dictionary(text: str, path: Path, problems: list[ElgError]) -> None:
    """To be called on a file that gave no entry. Faulty entries and comments are no grounds."""
    lines = compose(text).split("\n")
    malformed = [
        (p, line) for p in problems if _is_malformed(line := lines[(p.place.line or 1) - 1])
    ]
    lemmas = [(problem, line) for problem, line in malformed if is_lemma_with_class(line)]
    if len(lemmas) * 2 > len(malformed):
        problem, line = lemmas[0]
        raise ElgError(
            f'this is a list of lemmas with inflection classes ("{shorten(line)}"), not of'
            " word forms. It must be inflected first, with Unitex's MultiFlex.",
            Place(path, problem.place.line),
        )
    if malformed:
        problem, _ = malformed[0]
        raise ElgError(f"no line of this file is an entry. {problem.cause}", problem.place)


def _is_malformed(line: str) -> bool:
    try:
        parse_entry(line)
    except ElgError:
        return not line.startswith("/")
    return False
