"""A request's weights, penalties and pins go in, and a cost for each vertex and label comes out.

The methods only minimise non-negative integers. So `Request.costs` puts the signs of the weights
and `maximize` into one table, in which a label that a pin forbids costs infinity. `Request.value`
goes back from a solution's labels to its value in the caller's own numbers.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar, cast

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.numbers import Number
from gspdom._fold.circuit.generic import Prices
from gspdom._fold.circuit.minplus import Costs, cost_type
from gspdom._fold.compiled.compiled_problem import CompiledProblem
from gspdom._graph.graph_like import V
from gspdom._graph.indexed import IndexedGraph
from gspdom._problem.extended_labels import ExtendedLabels
from gspdom._problem.label_values import LabelValues
from gspdom._request.knapsack import Knapsack
from gspdom._request.pins import EXEMPT, HAS_PENALTY, INCLUDED, permits
from gspdom._request.weights import Weights

T = TypeVar("T")


@attrs.frozen(eq=False)
class Request(Generic[V]):
    """A graph and the checked arguments of a question about it.

    It shares nothing mutable with the caller's graph, and can be pickled. If there are exemptions
    or penalties it has `extended`, and every label here and in the methods is an extended label.
    """

    graph: IndexedGraph[V]
    weights: Weights
    label_values: LabelValues
    pins: Array | None  # as from `read_pins`
    maximize: bool
    extended: ExtendedLabels | None = None
    penalties: Weights | None = None  # in the unit of the weights
    knapsack: Knapsack | None = None  # from `at_most` and `cost`

    def numbered(self) -> Request[int]:
        """A copy in which each vertex is named by its number."""
        graph = IndexedGraph(range(len(self.graph.vertices)), self.graph.tails, self.graph.heads)
        return attrs.evolve(cast(Request[int], self), graph=graph)

    def restricted_to(self, vertices: Array, graph: IndexedGraph[int]) -> Request[int]:
        """This request restricted to `vertices`, whose subgraph is `graph`, without `at_most`."""
        pins = None if self.pins is None else self.pins[np.append(vertices, -1)]
        weights, penalties = self.weights.where(vertices), self.penalties
        penalties = penalties and penalties.where(vertices)
        return Request(
            graph, weights, self.label_values, pins, self.maximize, self.extended, penalties
        )

    def effective_problem(self, problem: CompiledProblem) -> CompiledProblem:
        """The form of `problem` that has this request's labels: prize-collecting, if extended."""
        return problem.prize_collecting if self.extended and not problem.extended else problem

    @property
    def is_site(self) -> Array:
        """For each label, whether it makes a vertex a site: whether its plain label is above 0."""
        plain = self.extended.label if self.extended else range(len(self.label_values.units))
        return np.array(plain) > 0

    @property
    def is_by_size(self) -> bool:
        """Whether the best solutions have the fewest sites, and any limit counts sites."""
        is_plain = self.weights.units is None and not self.maximize
        is_plain &= not (self.knapsack and self.knapsack.has_costs)
        return is_plain and list(self.label_values.units) == self.is_site.tolist()

    @property
    def included_load(self) -> int:
        """What the included vertices count towards `at_most`, or 0 if there is no such limit."""
        if self.knapsack is None or self.pins is None:
            return 0
        return int(self.knapsack.sizes[self.pins[:-1] & INCLUDED > 0].max(axis=1).sum())

    def has_too_many_sites(self, labels: Array) -> bool:
        """Whether a solution with these labels has more sites, or dearer, than `at_most` allows."""
        return self.knapsack is not None and self.knapsack.load(labels) > self.knapsack.capacity

    def prices(self, factor: Callable[[int], T]) -> Prices[T]:
        """Each vertex's factors in a semiring: `factor(k)` for each label `k` that it may take."""
        free = {k: factor(k) for k in range(len(self.label_values.units))}
        if self.pins is None:
            return lambda _: free
        rows = permits(len(free), self.extended).tolist()
        each, pins = [{k: x for k, x in free.items() if row[k]} for row in rows], self.pins.data
        return lambda v: each[pins[v]]

    def allowed(self) -> Array:
        """Whether the pins allow each [vertex, label]. An extra last row allows every label."""
        if self.pins is None:
            return np.ones((len(self.graph.vertices) + 1, len(self.label_values.units)), np.bool_)
        return permits(len(self.label_values.units), self.extended).take(self.pins, axis=0)

    @property
    def has_plain_costs(self) -> bool:
        """Whether there are no weights and no pins, so that `costs` are the `plain_costs`."""
        return self.weights.units is None and self.pins is None

    def costs(self) -> Costs:
        """The cost of each label at each vertex, as integers to minimise.

        Each vertex's costs are shifted so that the least is 0, before the pins make some infinite.
        """
        size, units = len(self.graph.vertices), self.weights.units
        if units is None:
            costs = plain_costs(size, size, self.label_values, self.maximize)
        else:
            penalty_units = self.penalty_units()
            all_penalties = self.label_values.scale * int(penalty_units.sum())
            infinity, both = _scale(self.label_values, np.abs(units).sum(), all_penalties)
            costs = Costs(np.zeros((size + 1, len(self.label_values.units)), both.dtype), infinity)
            costs.table[:size] = both[((units < 0) != self.maximize).astype(np.intp)]
            costs.table[:size] *= np.abs(units).astype(both.dtype)[:, None]
            if self.extended and all_penalties:
                leaves_unmet = ~np.array(self.extended.is_strict)
                penalty_costs = penalty_units.astype(both.dtype)[:, None] * self.label_values.scale
                costs.table[:size, leaves_unmet] += penalty_costs
        if self.pins is None:
            return costs
        costs.table[~self.allowed()] = costs.infinity
        return Costs(costs.table, costs.infinity)

    def may_go_unmet(self) -> Array | None:
        """For each vertex, whether it is exempt or has a penalty. None if there are no pins."""
        return None if self.pins is None else self.pins & (EXEMPT | HAS_PENALTY) > 0

    def paying(self, labels: Array) -> Array:
        """The numbers of the vertices that pay a penalty: they have one, and a non-strict label."""
        if self.extended is None or self.pins is None:
            return np.empty(0, np.intp)
        has_penalty = self.pins[:-1] & HAS_PENALTY > 0
        return np.flatnonzero(has_penalty > np.take(self.extended.is_strict, labels))

    def value(self, labels: Array, less: int = 0) -> Number:
        """The value of a solution with these labels, or of one whose cost is lower by `less`."""
        paid = self.penalties and self.penalties.where(self.paying(labels))
        return self.weights.value(labels, self.label_values, less if self.maximize else -less, paid)

    def bound(self, labels: Array, gap: int) -> Number:
        """The bound on the optimum, if these labels cost at most `gap` more than it.

        Where a float is too short to show the gap, it is the next float, and never the value.
        """
        bound = self.value(labels, gap)
        if gap and isinstance(bound, float) and bound == self.value(labels):
            return math.nextafter(bound, math.inf if self.maximize else -math.inf)
        return bound

    def penalty_units(self) -> Array:
        """Each vertex's penalty in units, with 0 for none. It is empty if none were given."""
        if self.penalties is None or self.penalties.units is None or self.pins is None:
            return np.empty(0, np.int64)
        return np.where(self.pins[:-1] & HAS_PENALTY, self.penalties.units, 0)


def plain_costs(size: int, largest: int, label_values: LabelValues, maximize: bool) -> Costs:
    """The costs of `size` vertices without weights or pins.

    No component may have more than `largest` vertices: infinity is set just above what so many can
    cost.
    """
    infinity, both = _scale(label_values, largest)
    table = np.zeros((size + 1, len(label_values.units)), both.dtype)
    for label, cost in enumerate(both[int(maximize)]):
        table[:size, label] = cost
    return Costs(table, infinity, are_alike=True)


def stacked_costs(each: Sequence[Costs]) -> Costs:
    """The costs of the disjoint union of some graphs, from the costs of each.

    The tables must hold machine integers. The largest of their infinities replaces the others.
    """
    infinity = max(costs.infinity for costs in each)
    table = np.concatenate([*(c.table[:-1] for c in each), each[0].table[-1:]])
    infinities = np.repeat([c.infinity for c in each], [len(c.table) - 1 for c in each])
    table[:-1][table[:-1] >= infinities[:, None]] = infinity
    return Costs(table, infinity)


def _scale(label_values: LabelValues, total_weight: Any, penalties: int = 0) -> tuple[Any, Array]:
    """Infinity, which is above every solution's cost, and the cost of each label at weight 1.

    The array has a row for minimising and a row for maximising, in the narrowest type that holds
    three times infinity. `penalties` is the total of all penalties, as a cost.
    """
    low, high = min(label_values.units), max(label_values.units)
    infinity = 1 + max(high - low, 1) * max(1, int(total_weight)) + penalties
    both = [x - low for x in label_values.units], [high - x for x in label_values.units]
    return infinity, np.array(both, cost_type(infinity))
