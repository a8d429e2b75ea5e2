"""Results go to standard output or a file; progress, warnings and errors to standard error."""

import io
import os
import re
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, TextIO

from elgstudio.errors import ElgError, ElgWarning, Place, warnings_to
from elgstudio.progress import progress_to

if TYPE_CHECKING:
    from rich.progress import Progress

_PATIENCE = 0.4
_CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f]")


class _ProgressBar:
    """Appears only once the work has proved long."""

    def __init__(self) -> None:
        self._since = time.monotonic()
        self._bar: Progress | None = None

    def update(self, stage: str, done: float) -> None:
        if not sys.stderr.isatty() or time.monotonic() - self._since < _PATIENCE:
            return
        if self._bar is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

            columns = (
                TextColumn("{task.description}", markup=False),
                BarColumn(),
                TaskProgressColumn(),
            )
            self._bar = Progress(
                *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
            )
            self._bar.add_task(stage, total=1)
            self._bar.start()
        self._bar.update(self._bar.task_ids[0], description=stage, completed=done)

    def hide(self) -> None:
        if self._bar is not None:
            self._bar.stop()
        self._bar, self._since = None, time.monotonic()


_bar = _ProgressBar()


@contextmanager
def reporting() -> Iterator[None]:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace", newline="\n")
    said: set[str] = set()

    def show(warning: ElgWarning) -> None:
        if str(warning) not in said:
            said.add(str(warning))
            say(f"warning: {warning}")

    _bar.hide()
    try:
        with warnings_to(show), progress_to(_bar.update):
            yield
    except ElgError as error:
        say(f"error: {error}")
        sys.exit(1)
    finally:
        _bar.hide()


def say(message: str) -> None:
    _bar.hide()
    print(_CONTROL.sub("\ufffd", message), file=sys.stderr)


def wants_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def write_lines(lines: Iterable[str], target: Path | None = None, printable: bool = False) -> None:
    lines = (_CONTROL.sub("\ufffd", line) for line in lines) if printable else iter(lines)
    batches = iter(lambda: list(islice(lines, 1024)), [])
    write_text(("\n".join(batch) + "\n" for batch in batches), target)


def write_text(pieces: Iterable[str], target: Path | None = None) -> None:
    from elgstudio.text.files import replacing

    if target is None:
        for piece in pieces:
            if sys.stdout.isatty():
                _bar.hide()
            sys.stdout.write(piece)
        sys.stdout.flush()
        return
    with replacing(target) as stream:
        for piece in pieces:
            stream.write(piece.encode("utf-8", "replace"))


@contextmanager
def output_to(target: Path | None) -> Iterator[BinaryIO]:
    from elgstudio.text.files import replacing

    with nullcontext(sys.stdout.buffer) if target is None else replacing(target) as stream:
        yield stream
        stream.flush()


def refuse_to_overwrite(target: Path | None, inputs: Iterable[Path]) -> None:
    if (
        target
        and target.exists()
        and any(path.exists() and target.samefile(path) for path in inputs)
    ):
        raise ElgError("this file is one of the inputs. Give -o another name.", Place(target))
