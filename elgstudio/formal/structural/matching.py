"""Finding a schema in a structured element: highest first, then rightmost."""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any, NamedTuple

from elgstudio.formal.structural.elements import Label, Node
from elgstudio.formal.structural.model import Condition, Operand, Point, Schema

_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Match(NamedTuple):
    """`nodes` goes by dimension and point. An optional point that is absent is in neither."""

    nodes: dict[tuple[int, str], Node]
    labels: dict[str, Label]


class _Cursor(NamedTuple):
    """Among a node's children: where the earlier groups end, the last point, and those taken."""

    floor: int = -1
    last: int = -1
    is_tight: bool = True
    taken: frozenset[int] = frozenset()


class Matcher:
    """`may_start` can keep a schema's top points off a node."""

    def __init__(
        self, schema: Schema, spend: Callable[[int], None], may_start: Callable[[Node], bool]
    ) -> None:
        self._schema, self._spend, self._may_start = schema, spend, may_start
        self._own: dict[str | None, list[Condition]] = {}
        for condition in schema.conditions:
            if all(other.point in (None, condition.left.point) for other in condition.right):
                self._own.setdefault(condition.left.point, []).append(condition)

    def matches(self, holders: Sequence[Node]) -> Iterator[Match]:
        return self._from(holders, list(self._schema.tops), Match({}, {}))

    def _from(
        self, holders: Sequence[Node], dimensions: list[int], so_far: Match
    ) -> Iterator[Match]:
        if not dimensions:
            yield so_far
            return
        holder, tops = holders[dimensions[0]], self._schema.tops[dimensions[0]]
        for parent in [holder] if dimensions[0] in self._schema.anchored else holder.walk():
            self._spend(1)
            for match in self._siblings(tops, parent, dimensions[0], None, _Cursor(), so_far):
                if all(holds(condition, match.labels) for condition in self._schema.conditions):
                    yield from self._from(holders, dimensions[1:], match)

    def _siblings(
        self,
        points: tuple[Point, ...],
        parent: Node,
        dimension: int,
        above: Point | None,
        cursor: _Cursor,
        so_far: Match,
    ) -> Iterator[Match]:
        if not points:
            yield so_far
            return
        point, size, found = points[0], len(parent.children), False
        floor = max(cursor.taken, default=-1) if point.link == ";" else cursor.floor
        last = cursor.last if point.link == "," else -1
        is_tight = point.touches and (cursor.is_tight or point.link != ",")
        lowest = max(floor + 1, last + 1, size - 1 if point.is_last else 0)
        for at in range(min(last + 1, size - 1) if is_tight else size - 1, lowest - 1, -1):
            child = parent.children[at]
            for node in child.walk() if above and above.is_deep else [child]:
                self._spend(1)
                if at in cursor.taken or not self._fits(point, node, so_far, above is None):
                    continue
                onward = _Cursor(floor, at, True, cursor.taken | {at})
                for inner in self._below(point, node, dimension, so_far):
                    for match in self._siblings(
                        points[1:], parent, dimension, above, onward, inner
                    ):
                        found = True
                        yield match
        if point.is_optional and not found and not (point.is_last and is_tight and last < size - 1):
            onward = _Cursor(floor, last, is_tight, cursor.taken)
            yield from self._siblings(points[1:], parent, dimension, above, onward, so_far)

    def _fits(self, point: Point, node: Node, so_far: Match, is_top: bool) -> bool:
        label = node.label
        return (
            point.label in (None, label.name)
            and so_far.labels.get(point.name, label).identity is label.identity
            and not (point.is_leaf and node.children)
            and all(holds(own, {point.name: label}) for own in self._own.get(point.name, ()))
            and (not is_top or self._may_start(node))
        )

    def _below(self, point: Point, node: Node, dimension: int, so_far: Match) -> Iterator[Match]:
        self._spend(6)
        nodes = {**so_far.nodes, (dimension, point.name): node}
        match = Match(nodes, {point.name: node.label, **so_far.labels})
        return self._siblings(point.children, node, dimension, point, _Cursor(), match)


def holds(condition: Condition, labels: Mapping[str, Label]) -> bool:
    """One about a point that is absent holds."""
    left, *rights = (value_of(operand, labels) for operand in (condition.left, *condition.right))
    if left is None or None in rights:
        return True
    if condition.sign in _ORDERS:
        return any(_ORDERS[condition.sign](_rank(left), _rank(right or "")) for right in rights)
    return (left in rights) == (condition.sign == "=")


def value_of(operand: Operand, labels: Mapping[str, Label]) -> str | None:
    if operand.point is None:
        return operand.text
    if (label := labels.get(operand.point)) is None:
        return None
    return label.features.get(operand.text, "") if operand.text else label.name


def _rank(text: str) -> tuple[int, Any]:
    """Numbers go by their value, and before all other texts."""
    with suppress(ArithmeticError):
        if (number := Decimal(text)).is_finite():
            return 0, number
    return 1, text
