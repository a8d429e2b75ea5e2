"""A grammar run over texts, one after another, with the warnings that bear on the search."""

from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from elgstudio.engine.hits import Hits
from elgstudio.engine.options import Options
from elgstudio.engine.subject import Subject
from elgstudio.errors import ElgWarning, warn
from elgstudio.graph.syntax import Kind
from elgstudio.network.advice import search_advice
from elgstudio.project.mask_advice import MaskAdvice
from elgstudio.project.preparation import Preparer
from elgstudio.project.program import Program
from elgstudio.project.texts import read_corpus_text

_MOST_TRIED = 20


def prepared(files: Iterable[Path], preparer: Preparer, encoding: str | None) -> Iterator[Subject]:
    return (preparer.prepare(read_corpus_text(file, encoding), str(file)) for file in files)


def search(
    program: Program, preparer: Preparer, subjects: Iterable[Subject], options: Options
) -> Iterator[Hits]:
    """A mask is doubted only once every text has failed to give it what it asks for."""
    _give(search_advice(program.analysis, options.outputs == "ignore"))
    masks, ahead = MaskAdvice(program.analysis, preparer), iter(subjects)
    subject, total = next(ahead, None), 0
    while subject is not None:
        hits = program.hits(subject, options)
        masks.meet(subject)
        total += len(hits)
        if (subject := next(ahead, None)) is None:
            _give(masks.warnings())
            _give(() if total else _rewritten_words(program, preparer))
        yield hits


def advise(program: Program, preparer: Preparer, subject: Subject, options: Options) -> None:
    """The warnings of `search`, for a text that is searched in another way."""
    masks = MaskAdvice(program.analysis, preparer)
    masks.meet(subject)
    _give([*search_advice(program.analysis, options.outputs == "ignore"), *masks.warnings()])


def _rewritten_words(program: Program, preparer: Preparer) -> Iterator[ElgWarning]:
    """Words of the grammar that Replace.grf leaves in no text."""
    words = {
        item.text.strip(): box.place
        for box in program.sources.boxes()
        for item in box.items()
        if item.kind is Kind.WORDS
    }
    for written, place in islice(words.items(), _MOST_TRIED):
        if (read := preparer.preprocessor.replaced(written)) != written:
            cause = (
                f'the language\'s Replace.grf rewrites "{written}" as "{read}" before the search.'
            )
            yield ElgWarning(f"{cause} Search for that, or pass --no-replace.", place)
            return


def _give(warnings: Iterable[ElgWarning]) -> None:
    for warning in warnings:
        warn(warning.cause, warning.place)
