"""Lua 5.1, with nothing in reach but the safe part of its standard library."""

import re
import sys
from importlib.resources import files
from typing import Any

from elgstudio.errors import ElgError, Place
from elgstudio.machine.scripts import Scripts

_LOCATION = re.compile(r"script:(\w+):(\d+): ")


class Machine:
    def __init__(self, scripts: Scripts) -> None:
        from lupa.lua51 import LuaRuntime

        self._scripts = scripts
        lua = LuaRuntime(encoding=None, register_eval=False, register_builtins=False)
        sandbox = files(__package__).joinpath("sandbox.lua").read_bytes()
        self._load, self._call = lua.execute(sandbox, _print)
        self._loaded: dict[str, Any] = {}

    def prepare(self, script: str, function: str) -> None:
        if script not in self._loaded:
            source = self._scripts.named(script).source
            loaded, globals_or_message = self._load(source.encode(), f"=script:{script}".encode())
            if not loaded:
                raise self._error(script, "while it loads", globals_or_message)
            self._loaded[script] = globals_or_message
        if self._loaded[script][function.encode()] is None:
            raise ElgError(f'the script "{script}" has no function "{function}".')

    def call(
        self, script: str, function: str, arguments: list[str | bool | None]
    ) -> str | list[str] | None:
        """None if the function refuses the path."""
        encoded = [value.encode() if isinstance(value, str) else value for value in arguments]
        ran, result = self._call(self._loaded[script][function.encode()], *encoded)
        if not ran:
            raise self._error(script, f'in "{function}"', result)
        if result is None or isinstance(result, bytes):
            return None if result is None else result.decode(errors="replace")
        return [item.decode(errors="replace") for item in result.values()]

    def _error(self, script: str, when: str, message: bytes) -> ElgError:
        text, line = message.decode(errors="replace"), None
        if location := _LOCATION.match(text):
            script, line, text = location[1], int(location[2]), text[location.end() :]
        return ElgError(f"{when}: {text}", Place(self._scripts.named(script).path, line))


def _print(line: bytes) -> None:
    print(line.decode(errors="replace"), file=sys.stderr)
