"""`verify`: a graph, a problem and a candidate go in, and whether it is a solution comes out.

It asks the problem's own definition: `is_solution`, or `unmet` if some vertices are exempt. No fold
is involved, so it is an independent check on the other questions, and works on any graph.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from gspdom._errors import InputError
from gspdom._graph.graph_like import GraphLike
from gspdom._graph.indexed import IndexedGraph, locate
from gspdom._graph.inputs import index_graph
from gspdom._problem import guard
from gspdom._problem.registry import ProblemLike, resolve
from gspdom._questions.solution import Solution
from gspdom._request.arguments import problem_for
from gspdom._request.pins import collected, numbers


def verify(
    graph: GraphLike[Any],
    problem: ProblemLike,
    candidate: Solution[Any] | Mapping[Any, int] | Iterable[Hashable],
    *,
    exempt: Iterable[Hashable] = (),
) -> bool:
    """Whether `candidate` is a solution by the problem's definition. Any graph will do.

    Args:
        graph: As for `solve`.
        problem: As for `solve`.
        candidate: A `Solution`, a set of vertices (each has the label 1), or a mapping from
            vertices to labels. Vertices left out have the label 0. A label that the problem does
            not have makes the answer False.
        exempt: Vertices that need not be met. For a `Solution` with penalties, add its `.unmet`.

    Examples:
        >>> verify([(1, 2), (2, 3)], "one-two", {2}), verify([(1, 2), (2, 3)], "one-two", {1})
        (True, False)
    """
    problem, exempt = resolve(problem), collected(exempt, "exempt")
    compiled = problem_for(problem, False, exempt, None)
    extended = compiled.extended
    label_count = max(extended.label) + 1 if extended else len(compiled.label_values.units)
    indexed = index_graph(graph)
    if exempt:
        numbers(indexed, indexed.positions(), exempt, "exempt")
    labels = dict.fromkeys(indexed.vertices, 0)
    for vertex, label in _labelled(indexed, candidate):
        locate(labels, vertex, "The candidate")
        if not isinstance(label, int | np.integer | np.bool_):
            raise InputError(f"The label of vertex {vertex!r} is {label!r}, not an integer.")
        labels[vertex] = int(label)
    if not all(0 <= label < label_count for label in labels.values()):
        return False
    if exempt:
        from gspdom._problem.prize_collecting import unmet_by_definition

        return unmet_by_definition(problem, indexed.to_networkx(), labels).issubset(exempt)
    return bool(guard.call(problem, "is_solution", indexed.to_networkx(), labels))


def _labelled(graph: IndexedGraph[Any], candidate: Any) -> Iterable[tuple[Any, Any]]:
    """The (vertex, label) pairs of a candidate, in any of the forms that `verify` takes."""
    if isinstance(candidate, Solution):
        return candidate.labels.items()
    if isinstance(candidate, Mapping):
        return candidate.items()
    chosen = numbers(graph, graph.positions(), collected(candidate, "candidate"), "The candidate")
    return ((graph.vertices[v], 1) for v in chosen)
