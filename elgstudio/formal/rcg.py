"""Range concatenation grammars: their clauses, and the .rcg notation."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from elgstudio.errors import ElgError, Place, counted, did_you_mean, warn
from elgstudio.formal.notation import ARROW, QUOTED, Statement, Word, statements
from elgstudio.formal.rewriting_rules import Form, Symbol, spelt

MOST_SYMBOLS = 500
_PREDICATE = r"<[^<>\s]+>|\w+(?:-\w+)*"


class Call(NamedTuple):
    """An argument is made of variables and words."""

    name: str
    arguments: tuple[Form, ...]

    def __str__(self) -> str:
        return f"{self.name}({', '.join(map(spelt, self.arguments))})"

    @property
    def symbols(self) -> list[Symbol]:
        return [symbol for argument in self.arguments for symbol in argument]


class Clause(NamedTuple):
    head: Call
    body: tuple[Call, ...] = ()

    def __str__(self) -> str:
        return " ".join(map(str, (self.head, "->", *self.body)))

    @property
    def words(self) -> set[Word]:
        symbols = (symbol for call in (self.head, *self.body) for symbol in call.symbols)
        return {symbol for symbol in symbols if isinstance(symbol, Word)}


def read_clauses(text: str, path: Path | None) -> list[Clause]:
    """The first one's predicate is the start."""
    places: dict[Clause, Place] = {}
    for line in statements(text, path):
        head = _call(line)
        line.need(ARROW, 'the arrow "->"')
        while True:
            body = []
            while not (line.take(r"ε(?![\w(])") or line.is_over or line.peek(r"\|")):
                body.append(_call(line))
            if (
                sum(len(call.symbols) + len(call.arguments) for call in (head, *body))
                > MOST_SYMBOLS
            ):
                line.refuse(f"a clause holds at most {MOST_SYMBOLS} symbols and arguments.")
            places.setdefault(Clause(head, tuple(body)), line.place)
            if not line.take(r"\|"):
                break
        line.finish()
    if not places:
        raise ElgError("there is no clause here. Write one as: S(X Y) -> A(X, Y)", Place(path))
    _check(places)
    return list(places)


def written(clauses: Iterable[Clause]) -> str:
    return "".join(f"{clause}\n" for clause in clauses)


def _call(line: Statement) -> Call:
    name = line.need(_PREDICATE, "a predicate")
    line.need(r"\(", '"("')
    arguments: list[list[Symbol]] = [[]]
    while token := line.take(rf",|\w+|{QUOTED}"):
        if token == ",":
            arguments.append([])
        elif token not in ("ε", "''", '""'):
            arguments[-1].append(Word(token[1:-1]) if token[0] in "'\"" else token)
    line.need(r"\)", 'a variable, a quoted word, "," or ")"')
    return Call(name, tuple(map(tuple, arguments)))


def _check(places: dict[Clause, Place]) -> None:
    arities = {next(iter(places)).head.name: 1}
    defined = dict.fromkeys(clause.head.name for clause in places)
    for clause, place in places.items():
        for name, arguments in (clause.head, *clause.body):
            if name not in defined and name not in arities:
                warn(f"{name} has no clause.{did_you_mean(name, defined, 0.8)}", place)
            if (arity := arities.setdefault(name, len(arguments))) != len(arguments):
                why = "as the start" if name == next(iter(defined)) else "as before"
                raise ElgError(f"{name} must have {counted(arity, 'argument')}, {why}.", place)
        for argument in clause.head.arguments:
            if twice := [s for s in argument if isinstance(s, str) and argument.count(s) > 1]:
                cause = f"{twice[0]} is one range, so twice in an argument it can only be empty."
                warn(f"{cause} For a copy, compare two variables with a predicate.", place)
