"""Matches before they have strings: columns of positions, and recipes for their outputs."""

from typing import NamedTuple

from elgstudio.engine.excerpts import Excerpts
from elgstudio.engine.shapes import Template, fill
from elgstudio.errors import Place
from elgstudio.text.arrays import Ints


class Recipe(NamedTuple):
    """How to make a match's strings. With no `output` template, that is the matched text."""

    output: Template | None
    variables: tuple[tuple[str, Template], ...] = ()
    boxes: frozenset[Place] = frozenset()


class Rows(NamedTuple):
    """Positions, and for each row the number of its recipe."""

    origins: Ints
    starts: Ints
    ends: Ints
    weights: Ints
    recipes: Ints

    def take(self, rows: Ints | slice) -> "Rows":
        return Rows(*(column[rows] for column in self))


def outputs_of(rows: Rows, recipes: list[Recipe], excerpts: Excerpts) -> list[str]:
    templates = [recipes[number].output for number in rows.recipes.tolist()]
    if templates.count(None) == len(templates):
        return excerpts.merged_spans(rows.starts, rows.ends)
    positions = (column.tolist() for column in rows[:3])
    return [
        excerpts.merged(start, end) if template is None else fill(template, origin, excerpts)
        for template, origin, start, end in zip(templates, *positions, strict=True)
    ]
