"""The request, and the costs that it gives each label of each vertex."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Generic, TypeVar

import attrs
import numpy as np

from gspdom._compile.problem import compile_problem
from gspdom._fold.generic import Prices
from gspdom._fold.minplus import Costs
from gspdom._graph.indexed import GraphLike, IndexedGraph, V
from gspdom._graph.inputs import index_graph
from gspdom._kernel import Array
from gspdom._numbers import Number
from gspdom._problem.registry import ProblemLike
from gspdom._problem.worth import Worth
from gspdom._request.amounts import Weight, look_up
from gspdom._request.pins import EXCLUDED, FREE, INCLUDED, read_pins
from gspdom._request.weights import UNWEIGHTED, Weights, in_one_unit

T = TypeVar("T")


@attrs.frozen(eq=False)
class Request(Generic[V]):
    """It shares nothing mutable with the caller's graph, and pickles."""

    graph: IndexedGraph[V]
    weights: Weights
    worth: Worth
    pins: Array | None
    maximize: bool

    def numbered(self) -> Request[int]:
        """The same, with each vertex's number for its name."""
        graph = IndexedGraph(range(len(self.graph.vertices)), self.graph.tails, self.graph.heads)
        return Request(graph, self.weights, self.worth, self.pins, self.maximize)

    def on(self, vertices: Array, graph: IndexedGraph[int]) -> Request[int]:
        """The same for the part of the graph that has these vertices."""
        pins = None if self.pins is None else self.pins[np.append(vertices, -1)]
        return Request(graph, self.weights.where(vertices), self.worth, pins, self.maximize)

    def prices(self, factor: Callable[[int], T]) -> Prices[T]:
        """Label `k` has the price `factor(k)` at every vertex whose pin allows it."""
        free = {k: factor(k) for k in range(len(self.worth.units))}
        if self.pins is None:
            return lambda _: free
        each = {FREE: free, INCLUDED: {k: x for k, x in free.items() if k}, EXCLUDED: {0: free[0]}}
        pins = self.pins.data
        return lambda v: each[pins[v]]

    def allowed(self) -> Array:
        """[vertex, label]: whether the pins allow it. A last row allows all."""
        table = np.ones((len(self.graph.vertices) + 1, len(self.worth.units)), np.bool_)
        if self.pins is not None:
            table[self.pins == INCLUDED, 0] = table[self.pins == EXCLUDED, 1:] = False
        return table

    def costs(self) -> Costs:
        """What to minimise. Each vertex's costs are shifted so that the least is 0."""
        size, units = len(self.graph.vertices), self.weights.units
        if units is None:
            costs = plain_costs(size, size, self.worth, self.maximize)
        else:
            top, both = _scale(self.worth, np.abs(units).sum())
            costs = Costs(np.zeros((size + 1, len(self.worth.units)), both.dtype), top)
            costs.table[:size] = both[((units < 0) != self.maximize).astype(np.intp)]
            costs.table[:size] *= np.abs(units).astype(both.dtype)[:, None]
        if self.pins is None:
            return costs
        costs.table[~self.allowed()] = costs.top
        return Costs(costs.table, costs.top)

    def value(self, labels: Array, less: int = 0) -> Number:
        """The value of a solution with these labels, or of one that costs so much less."""
        return self.weights.value(labels, self.worth, less if self.maximize else -less)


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
    """Check the arguments that the questions share. Unless `exact`, ties need not be told."""
    indexed, worth = index_graph(graph), compile_problem(problem).worth
    weights = UNWEIGHTED
    if weight is not None:
        weights = in_one_unit([look_up(graph, indexed, weight, "weight")], None if exact else worth)
    return Request(indexed, weights, worth, read_pins(indexed, include, exclude), bool(maximize))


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
    top = 1 + max(high - low, 1) * max(1, int(total_weight))
    dtype = np.int32 if 3 * top < 2**31 else np.int64 if 3 * top < 2**63 else object
    return top, np.array([[x - low for x in worth.units], [high - x for x in worth.units]], dtype)
