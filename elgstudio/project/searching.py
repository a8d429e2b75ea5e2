"""A grammar run over texts, one after another, with the warnings that bear on the search."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from elgstudio.engine.hits import Hits
from elgstudio.engine.options import Options
from elgstudio.engine.subject import Subject
from elgstudio.errors import ElgWarning, warn
from elgstudio.network.advice import search_advice
from elgstudio.project.mask_advice import MaskAdvice
from elgstudio.project.preparation import Preparer
from elgstudio.project.program import Program
from elgstudio.project.texts import read_corpus_text


def prepared(files: Iterable[Path], preparer: Preparer, encoding: str | None) -> Iterator[Subject]:
    return (preparer.prepare(read_corpus_text(file, encoding), str(file)) for file in files)


def search(
    program: Program, preparer: Preparer, subjects: Iterable[Subject], options: Options
) -> Iterator[Hits]:
    """A mask is doubted only once every text has failed to give it what it asks for."""
    _give(search_advice(program.analysis, options.outputs == "ignore"))
    masks, ahead = MaskAdvice(program.analysis, preparer), iter(subjects)
    subject = next(ahead, None)
    while subject is not None:
        hits = program.hits(subject, options)
        masks.meet(subject)
        if (subject := next(ahead, None)) is None:
            _give(masks.warnings())
        yield hits


def advise(program: Program, preparer: Preparer, subject: Subject, options: Options) -> None:
    """The warnings of `search`, for a text that is searched in another way."""
    masks = MaskAdvice(program.analysis, preparer)
    masks.meet(subject)
    _give([*search_advice(program.analysis, options.outputs == "ignore"), *masks.warnings()])


def _give(warnings: Iterable[ElgWarning]) -> None:
    for warning in warnings:
        warn(warning.cause, warning.place)
