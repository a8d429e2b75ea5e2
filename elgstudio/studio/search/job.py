"""A search off the GUI thread. Only plain values go in and come out, and no Qt object."""

import threading
import traceback
from collections.abc import Iterator, Mapping
from pathlib import Path
from queue import SimpleQueue
from typing import NamedTuple

from elgstudio.errors import ElgError, ElgWarning, warnings_to
from elgstudio.graph.model import Graph
from elgstudio.progress import progress_to
from elgstudio.project.preparation import Preparer
from elgstudio.project.program import load_program
from elgstudio.project.project_file import settings_for
from elgstudio.project.searching import prepared, search
from elgstudio.results.concordance import Line, lines_of

_CONTEXT_WIDTH = 80


class Sources(NamedTuple):
    texts: tuple[Path, ...] = ()
    alphabet: Path | None = None
    dictionaries: tuple[Path, ...] = ()


class Request(NamedTuple):
    graph: Path
    opened: Mapping[Path, Graph | str]
    sources: Sources


class Progress(NamedTuple):
    stage: str
    fraction: float


class Finished(NamedTuple):
    error: ElgError | None = None


Event = Line | Progress | ElgWarning | Finished


class _Cancelled(BaseException):
    """Not an Exception, so that no handler inside the engine takes it for a failure."""


class SearchJob:
    def __init__(self, request: Request) -> None:
        self.request = request
        self._events: SimpleQueue[Event] = SimpleQueue()
        self._cancelled = threading.Event()
        threading.Thread(target=self._run, name="search", daemon=True).start()

    def cancel(self) -> None:
        """The thread ends at its next hit or report of progress."""
        self._cancelled.set()

    def events(self) -> Iterator[Event]:
        """What has happened since the last call. Never waits."""
        for _ in range(self._events.qsize()):
            yield self._events.get_nowait()

    def _run(self) -> None:
        try:
            with warnings_to(self._post), progress_to(self._report):
                for line in _search(self.request):
                    self._post(line)
            self._post(Finished())
        except _Cancelled:
            pass
        except ElgError as error:
            self._events.put(Finished(error))
        except Exception as error:
            traceback.print_exc()
            self._events.put(Finished(ElgError(f"The search met a bug in ELG Studio: {error!r}")))

    def _report(self, stage: str, fraction: float) -> None:
        self._post(Progress(stage, fraction))

    def _post(self, event: Event) -> None:
        if self._cancelled.is_set():
            raise _Cancelled
        self._events.put(event)


def _search(request: Request) -> Iterator[Line]:
    texts, alphabet, dictionaries = request.sources
    chosen = {"alphabet": alphabet, "dictionaries": dictionaries}
    settings = settings_for(request.graph, **{name: at for name, at in chosen.items() if at})
    program, preparer = load_program(request.graph, settings, request.opened), Preparer(settings)
    subjects = prepared(texts, preparer, settings.encoding)
    found = search(program.checked(), preparer, subjects, settings.options)
    yield from lines_of(found, _CONTEXT_WIDTH)
