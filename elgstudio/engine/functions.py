"""The matcher's side of extended functions: arguments from a path, and results back into it."""

from typing import NamedTuple

from elgstudio.engine.path import Path
from elgstudio.engine.variables import Variables
from elgstudio.errors import ElgError, located
from elgstudio.graph.outputs import Argument, Call, Reference, Use
from elgstudio.machine.machine import Machine
from elgstudio.machine.scripts import Scripts
from elgstudio.network.model import Network


class Choices(NamedTuple):
    """A list that a function gave: each item goes on as a path of its own."""

    items: list[str]
    cut: bool


class Functions:
    """`stamp` names the state of the registers: paths merge only where it is the same."""

    def __init__(self, network: Network, scripts: Scripts) -> None:
        self._machine = Machine(scripts)
        for call, box in network.calls:
            with located(box.place):
                self._machine.prepare(call.script, call.function)
        self.stamp = self._last_stamp = 0

    def begin(self, origin: int) -> int:
        return self.stamp

    def roll_back(self, stamp: int) -> None:
        self.stamp = stamp

    def commit(self) -> bool:
        """Whether scripts could tell that a path has ended."""
        return True

    def call(
        self, call: Call, variables: Variables, path: Path, position: int
    ) -> tuple[str | Choices | None, Path, int]:
        arguments = [_argument(argument, variables, path) for argument in call.arguments]
        result = self._machine.call(call.script, call.function, arguments)
        self.stamp = self._last_stamp = self._last_stamp + 1
        if call.cut and isinstance(result, str):
            raise ElgError(f'"{call.function}" is called with a cut, so it must return a list.')
        return Choices(result, call.cut) if isinstance(result, list) else result, path, position


def _argument(argument: Argument, variables: Variables, path: Path) -> str | bool | None:
    match argument:
        case Use(name) | Reference(name):
            return variables.value(name, path) or None
        case tuple():
            return "".join(
                part if isinstance(part, str) else variables.value(part.name, path) or ""
                for part in argument
            )
    return argument
