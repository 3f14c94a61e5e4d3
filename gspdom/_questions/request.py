"""What the caller asked about: a graph, weights, pins and a direction, checked and numbered."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Generic, TypeVar

import attrs
import numpy as np

from gspdom._compile.problem import compile_problem
from gspdom._errors import InputError
from gspdom._fold.generic import Prices
from gspdom._fold.minplus import Costs
from gspdom._frozen import FrozenMap
from gspdom._graph.indexed import GraphLike, IndexedGraph, V, locate
from gspdom._graph.inputs import index_graph
from gspdom._kernel import Array
from gspdom._problem.registry import ProblemLike
from gspdom._problem.worth import Worth
from gspdom._questions.solution import Solution
from gspdom._questions.weights import Weight, Weights, read_weights

T = TypeVar("T")


@attrs.frozen(eq=False)
class Request(Generic[V]):
    """It shares nothing mutable with the caller's graph, and pickles."""

    graph: IndexedGraph[V]
    weights: Weights
    worth: Worth
    included: frozenset[int]
    excluded: frozenset[int]
    maximize: bool

    def numbered(self) -> Request[int]:
        """The same, with each vertex's number for its name."""
        graph = IndexedGraph(range(len(self.graph.vertices)), self.graph.tails, self.graph.heads)
        return Request(graph, self.weights, self.worth, self.included, self.excluded, self.maximize)

    def prices(self, factor: Callable[[int], T]) -> Prices[T]:
        """Label `k` has the price `factor(k)` at every vertex whose pin allows it."""
        free = {k: factor(k) for k in range(len(self.worth.units))}
        inside, outside = {k: x for k, x in free.items() if k}, {0: free[0]}
        included, excluded = self.included, self.excluded
        return lambda v: inside if v in included else outside if v in excluded else free

    def allowed(self) -> Array:
        """[vertex, label]: whether the pins allow it. A last row allows all."""
        table = np.ones((len(self.graph.vertices) + 1, len(self.worth.units)), np.bool_)
        table[list(self.included), 0] = table[list(self.excluded), 1:] = False
        return table

    def costs(self) -> Costs:
        """What to minimise. Each vertex's costs are shifted so that the least is 0."""
        size, units = len(self.graph.vertices), self.weights.units
        if units is None:
            plain = plain_costs(size, size, self.worth, self.maximize)
            if not (self.included or self.excluded):
                return plain
            table, top = plain.table, plain.top
        else:
            top, both = _scale(self.worth, np.abs(units).sum())
            table = np.zeros((size + 1, len(self.worth.units)), both.dtype)
            table[:size] = both[((units < 0) != self.maximize).astype(np.intp)]
            table[:size] *= np.abs(units).astype(both.dtype)[:, None]
        if self.included or self.excluded:
            table[~self.allowed()] = top
        return Costs(table, top)

    def solution(self, labels: Array, gap: Any = 0) -> Solution[V]:
        """It gives vertex `i` the label `labels[i]`, and costs at most `gap` more than the best."""
        chosen = labels.nonzero()[0]
        names = self.graph.names(chosen)
        if len(self.worth.units) == 2:
            named = dict.fromkeys(names, 1)
        else:
            named = dict(zip(names, labels[chosen].tolist(), strict=True))
        value = bound = self.weights.value(labels, self.worth)
        if gap:
            bound = self.weights.value(labels, self.worth, gap if self.maximize else -gap)
        return Solution(value, frozenset(named), FrozenMap(named), bound=bound)


def make_request(
    graph: GraphLike[V],
    problem: ProblemLike,
    weight: Weight = None,
    include: Iterable[Any] = (),
    exclude: Iterable[Any] = (),
    maximize: bool = False,
    *,
    exact: bool = True,
) -> Request[V]:
    """Check the arguments that the questions share."""
    indexed = index_graph(graph)
    weights = read_weights(graph, indexed, weight, exact=exact)
    inside, outside = pins(include, "include"), pins(exclude, "exclude")
    positions: Mapping[V, int] = indexed.positions() if inside or outside else {}
    included = frozenset([locate(positions, v, "include") for v in inside])
    excluded = frozenset([locate(positions, v, "exclude") for v in outside])
    if both := included & excluded:
        raise InputError(f"Vertex {indexed.vertices[min(both)]!r} is both included and excluded.")
    return Request(
        indexed, weights, compile_problem(problem).worth, included, excluded, bool(maximize)
    )


def pins(vertices: Iterable[Any], role: str) -> tuple[Any, ...]:
    """The vertices of `include` or `exclude`."""
    is_word = isinstance(vertices, str | bytes) and len(vertices) > 1
    if is_word or not isinstance(vertices, Iterable):
        raise InputError(f"{role} takes a collection of vertices, as in {role}=[{vertices!r}].")
    return tuple(vertices)


def plain_costs(size: int, largest: int, worth: Worth, maximize: bool) -> Costs:
    """For `size` vertices without weights or pins, in components of at most `largest`."""
    top, both = _scale(worth, largest)
    table = np.zeros((size + 1, len(worth.units)), both.dtype)
    for label, cost in enumerate(both[int(maximize)]):
        table[:size, label] = cost
    return Costs(table, top, are_alike=True)


def stacked_costs(each: Sequence[Costs]) -> Costs:
    """The costs of the union of some graphs. They must be machine integers."""
    top, table = (
        max(costs.top for costs in each),
        np.concatenate([*(c.table[:-1] for c in each), each[0].table[-1:]]),
    )
    tops = np.repeat([costs.top for costs in each], [len(costs.table) - 1 for costs in each])
    table[:-1][table[:-1] >= tops[:, None]] = top
    return Costs(table, top)


def _scale(worth: Worth, total_weight: Any) -> tuple[Any, Array]:
    """A cost above every solution's; and each label's cost when minimising and when maximising.

    They are in the narrowest type that holds three times that first cost.
    """
    low, high = min(worth.units), max(worth.units)
    top: Any = math.inf
    dtype: type = np.float64
    if not isinstance(total_weight, float):
        top = 1 + max(high - low, 1) * max(1, int(total_weight))
        dtype = np.int32 if 3 * top < 2**31 else np.int64 if 3 * top < 2**63 else object
    return top, np.array([[x - low for x in worth.units], [high - x for x in worth.units]], dtype)
