"""Cycles and reachability among boxes, graphs or symbols."""

from collections.abc import Callable, Hashable, Iterable
from graphlib import CycleError, TopologicalSorter
from typing import TypeVar

_Node = TypeVar("_Node", bound=Hashable)


def cyclic_groups(edges: Iterable[tuple[int, int]]) -> list[set[int]]:
    """The largest groups of nodes within which each leads to each, itself included."""
    edges = list(edges)
    # Most grammars have no such cycle, and need not wait for networkx to be imported.
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for source, target in edges:
        sorter.add(target, source)
    try:
        sorter.prepare()
    except CycleError:
        import networkx as nx

        graph = nx.DiGraph(edges)
        groups = nx.strongly_connected_components(graph)
        return [group for group in groups if len(group) > 1 or graph.has_edge(*group, *group)]
    return []


def reachable(
    starts: Iterable[_Node], successors: Callable[[_Node], Iterable[_Node]]
) -> set[_Node]:
    """Written out because importing networkx takes longer than most searches."""
    found = set(starts)
    stack = list(found)
    while stack:
        for successor in successors(stack.pop()):
            if successor not in found:
                found.add(successor)
                stack.append(successor)
    return found
