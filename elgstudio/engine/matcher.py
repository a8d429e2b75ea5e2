"""The search loop that defines what a grammar matches: depth first, with an explicit stack.

Equal configurations are merged and calls are shared, so the time is polynomial however many
paths there are. It is always right, and slow: the scanner and shapes exist to run it less.
"""

from collections.abc import Callable, Iterator
from functools import partial

from elgstudio.engine.frames import Caller, Frame, FrameKey, Result, Role, heaviest
from elgstudio.engine.functions import Choices, Functions
from elgstudio.engine.path import Notes, Path
from elgstudio.engine.reader import TokenReader
from elgstudio.engine.writer import Evaluation, Writer
from elgstudio.errors import NOWHERE, ElgError
from elgstudio.network.model import Arc, Network, Op

MOST_CONFIGURATIONS = 1_000_000
_MOST_KEPT_FRAMES = 50_000

# An arc to take, where its item begins and ends, the path that takes it, and the registers' stamp.
Step = tuple[Arc, int, int, Frame, Path, Notes, int]
Action = Callable[[Arc, int, int, Frame, Path, Notes], None]


class TooAmbiguous(ElgError):
    pass


class Matcher:
    def __init__(
        self, network: Network, reader: TokenReader, writer: Writer, functions: Functions | None
    ) -> None:
        self._network, self._reader, self.writer, self._functions = (
            network,
            reader,
            writer,
            functions,
        )
        self._stack: list[Step | Callable[[], None]] = []
        self._seen: set[tuple[int, int, Frame, Path, int]] = set()
        self._seen_idle: set[tuple[int, int, Frame, Path, int]] = set()
        self._ways_through: set[object] = set()
        self._shared: dict[FrameKey, Frame] = {}
        self._settled: dict[FrameKey, Frame] = {}
        self._horizon = self._stamp = 0
        self._finals: list[Result] = []
        self._actions: dict[Op, Action] = {
            Op.NUMBER: self._read_number,
            Op.CALL: self._call,
            Op.RETURN: self._return,
            Op.OPEN_CONTEXT: self._open_context,
            Op.OPEN_NEGATIVE: self._open_context,
            Op.CLOSE_CONTEXT: self._close_context,
            Op.LEFT_CONTEXT: self._cut,
            Op.OPEN_ZONE: self._open_zone,
            Op.CLOSE_ZONE: self._close_zone,
            Op.STORE_ENTRY: self._store_entry,
            Op.LETTER: self._read_letter,
            **dict.fromkeys(
                (Op.OPEN_INPUT, Op.CLOSE_INPUT, Op.OPEN_OUTPUT, Op.CLOSE_OUTPUT), self._pass_mark
            ),
        }

    def run(self, origin: int) -> list[Result]:
        """Every way through the main graph from a position, in the order they are found."""
        if origin > self._horizon or len(self._shared) + len(self._settled) > _MOST_KEPT_FRAMES:
            self.forget()
        stack, actions, functions = self._stack, self._actions, self._functions
        stack.clear()
        self._seen, self._seen_idle, self._ways_through, self._finals = set(), set(), set(), []
        path = self.writer.variables.first_path(origin, self.writer.ignoring)
        start = self._network.graphs[0].start
        if functions:
            self._stamp = functions.begin(origin)
        self._arrive(
            start, origin, Frame(Role.MAIN, (start, origin, path), self._shared, 0), path, None
        )
        while stack:
            step = stack.pop()
            if not isinstance(step, tuple):
                step()
                continue
            arc, begin, end, frame, path, notes, stamp = step
            if stamp != self._stamp:
                self._roll_back(stamp)
            if arc.op in actions:
                actions[arc.op](arc, begin, end, frame, path, notes)
            elif arc.output:
                self._take(arc, begin, end, frame, path, notes)
            else:
                self._arrive(arc.target, end, frame, path, notes)
        return self._finals

    def forget(self) -> None:
        """Drop the finished frames that are kept from one start to the next."""
        self._shared, self._settled = {}, {}
        self.writer.forget()

    def _arrive(self, state: int, position: int, frame: Frame, path: Path, notes: Notes) -> None:
        moves = self._reader.moves(state, position)
        if not moves:
            return
        stamp = self._stamp
        seen = self._seen_idle if state in self._network.idle_states else self._seen
        size = len(seen)
        seen.add((state, position, frame, path, stamp))
        if len(seen) == size:
            return
        if size > MOST_CONFIGURATIONS:
            raise self._too_ambiguous(moves[0][0])
        for arc, begin, end in moves:
            self._stack.append((arc, position + begin, position + end, frame, path, notes, stamp))

    def _too_ambiguous(self, arc: Arc) -> ElgError:
        cause = (
            f"from one place in the text the grammar goes more than {MOST_CONFIGURATIONS:,}"
            " different ways. Usually many boxes in a row each have a choice of outputs: give them"
            " weights, or make their inputs differ."
        )
        boxes = self._network.boxes
        return TooAmbiguous(
            cause, arc.box.place if arc.box else boxes[0].place if boxes else NOWHERE
        )

    def _roll_back(self, stamp: int) -> None:
        self._stamp = stamp
        if self._functions:
            self._functions.roll_back(stamp)

    def _take(self, arc: Arc, begin: int, end: int, frame: Frame, path: Path, notes: Notes) -> None:
        """Pass an arc that may have an output."""
        if not (arc.output and self.writer.evaluates):
            self._arrive(arc.target, end, frame, path, notes)
            return
        evaluation = self.writer.evaluate(arc, end, path)
        if self._functions:
            self._stamp = self._functions.stamp
        if evaluation is None:
            return
        texts = [part for part in evaluation.parts if isinstance(part, str)]
        if len(texts) == len(evaluation.parts):
            path = self.writer.write(evaluation.path, begin, "".join(texts))
            self._arrive(arc.target, evaluation.end, frame, path, notes)
        else:
            outputs = self._combinations(evaluation.parts)
            self._take_next(outputs, arc, begin, evaluation, frame, notes, self._stamp)

    def _take_next(
        self,
        outputs: Iterator[str],
        arc: Arc,
        begin: int,
        evaluation: Evaluation,
        frame: Frame,
        notes: Notes,
        stamp: int,
    ) -> None:
        self._roll_back(stamp)
        if (text := next(outputs, None)) is not None:
            self._stack.append(
                partial(self._take_next, outputs, arc, begin, evaluation, frame, notes, stamp)
            )
            path = self.writer.write(evaluation.path, begin, text)
            self._arrive(arc.target, evaluation.end, frame, path, notes)

    def _combinations(self, parts: list[str | Choices]) -> Iterator[str]:
        """Lazily, since a cut depends on where the items before it have led."""
        if not parts:
            yield ""
            return
        choices = Choices([parts[0]], cut=False) if isinstance(parts[0], str) else parts[0]
        for item in choices.items:
            finals = len(self._finals)
            for rest in self._combinations(parts[1:]):
                if choices.cut:
                    # Merged with an earlier path, this one could not be seen to reach the end.
                    self._seen = set()
                yield item + rest
            if choices.cut and len(self._finals) > finals:
                return

    def _read_number(
        self, arc: Arc, begin: int, end: int, frame: Frame, path: Path, notes: Notes
    ) -> None:
        if self._reader.has_filter(arc.operand):
            self.writer.excerpts.will_inspect()
        if (last := self._reader.number_end(arc.operand, begin)) is not None:
            self._take(arc, begin, last, frame, path, notes)

    def _read_letter(
        self, arc: Arc, begin: int, end: int, frame: Frame, path: Path, notes: Notes
    ) -> None:
        self.writer.excerpts.will_inspect()
        if (last := self._reader.letter_end(end)) is not None:
            self._take(arc, end, last, frame, path, notes)

    def _open_zone(
        self, arc: Arc, begin: int, end: int, frame: Frame, path: Path, notes: Notes
    ) -> None:
        self.writer.excerpts.will_inspect()
        self._arrive(arc.target, self._reader.zones.inside(end), frame, path, notes)

    def _close_zone(
        self, arc: Arc, begin: int, end: int, frame: Frame, path: Path, notes: Notes
    ) -> None:
        if (boundary := self._reader.zones.outside(end)) is not None:
            self._arrive(arc.target, boundary, frame, path, notes)

    def _store_entry(
        self, arc: Arc, begin: int, end: int, frame: Frame, path: Path, notes: Notes
    ) -> None:
        if self.writer.evaluates and arc.entry:
            path = path.with_entry(arc.variable, arc.entry)
        self._arrive(arc.target, end, frame, path, notes)

    def _pass_mark(
        self, arc: Arc, begin: int, end: int, frame: Frame, path: Path, notes: Notes
    ) -> None:
        self._arrive(
            arc.target, end, frame, *self.writer.variables.pass_mark(arc, end, path, notes)
        )

    def _cut(self, arc: Arc, begin: int, end: int, frame: Frame, path: Path, notes: Notes) -> None:
        self._arrive(arc.target, end, frame, self.writer.cut(path, end), notes)

    def _call(self, arc: Arc, begin: int, end: int, frame: Frame, path: Path, notes: Notes) -> None:
        callee = self._network.graphs[arc.operand]
        if self._network.is_tail_call(arc):
            self._arrive(callee.start, end, frame, path, notes)
            return
        weighted = callee.weighted and not callee.left_recursive and not self.writer.ignoring
        caller = Caller(Arc(Op.EMPTY, arc.target), frame, path, notes)
        key = (callee.start, end, path.entering(end, path.muted))
        self._enter(Role.WEIGHTED_CALL if weighted else Role.CALL, key, caller)

    def _open_context(
        self, arc: Arc, begin: int, end: int, frame: Frame, path: Path, notes: Notes
    ) -> None:
        role = Role.CONTEXT if arc.op is Op.OPEN_CONTEXT else Role.NEGATIVE_CONTEXT
        caller = Caller(Arc(Op.EMPTY, arc.target), frame, path, notes)
        self._enter(role, (arc.operand, end, path.entering(end, muted=True)), caller)

    def _enter(self, role: Role, key: FrameKey, caller: Caller) -> None:
        waits = role in (Role.WEIGHTED_CALL, Role.NEGATIVE_CONTEXT)
        if self._functions:
            frame = caller.frame.enclosing(key) if role is Role.CALL else None
        else:
            frame = (self._settled if waits else caller.frame.scope).get(key)
        if frame is not None:
            frame.callers.append(caller)
            self._resume_all(frame, caller)
            return
        frame = Frame(role, key, {} if waits else caller.frame.scope, len(self._stack) + 1)
        frame.callers.append(caller)
        self._horizon = max(self._horizon, key[1])
        if waits:
            self._stack.append(partial(self._settle, frame, self._stamp))
        elif not self._functions:
            frame.scope[key] = frame
        self._arrive(key[0], key[1], frame, key[2], None)

    def _settle(self, frame: Frame, stamp: int) -> None:
        self._roll_back(stamp)
        frame.results = heaviest(frame.results)
        if not self._functions:
            self._settled[frame.key] = frame
        self._resume_all(frame, frame.callers[0])

    def _return(
        self, arc: Arc, begin: int, end: int, frame: Frame, path: Path, notes: Notes
    ) -> None:
        result = Result(end, path, notes)
        if frame.role is not Role.MAIN:
            self._deliver(frame, result)
            return
        self._finals.append(result)
        if self._functions and self._functions.commit():
            self._seen = set()

    def _close_context(
        self, arc: Arc, begin: int, end: int, frame: Frame, path: Path, notes: Notes
    ) -> None:
        if frame.role is Role.NEGATIVE_CONTEXT:
            frame.results.append(Result(end, path, None))
            del self._stack[frame.floor :]
        elif (way := (frame, path.marks, path.entries)) not in self._ways_through:
            self._ways_through.add(way)
            self._deliver(frame, Result(end, path, notes))

    def _deliver(self, frame: Frame, result: Result) -> None:
        frame.results.append(result)
        if frame.role is not Role.WEIGHTED_CALL:
            for caller in reversed(frame.callers):
                self._resume(frame, caller, result)

    def _resume_all(self, frame: Frame, caller: Caller) -> None:
        if frame.role is not Role.NEGATIVE_CONTEXT:
            for result in reversed(frame.results):
                self._resume(frame, caller, result)
        elif not frame.results:
            at = frame.key[1]
            self._stack.append((caller.onward, at, at, *caller[1:], self._stamp))

    def _resume(self, frame: Frame, caller: Caller, result: Result) -> None:
        if frame.role is Role.CONTEXT:
            at = frame.key[1]
            path = caller.path._replace(marks=result.path.marks, entries=result.path.entries)
        else:
            at, path = result.end, self.writer.returned(caller.path, frame.key[1], result.path)
        notes = caller.notes if result.notes is None else (caller.notes, result.notes)
        self._stack.append((caller.onward, at, at, caller.frame, path, notes, self._stamp))
