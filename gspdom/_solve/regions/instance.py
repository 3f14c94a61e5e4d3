"""A graph, its costs and its rule, as the arrays from which regions are cut.

`instance_of` makes adjacency lists of the simple graph, lists the pairs of states that an edge may
give its ends, and scales the costs to machine integers. Costs are only ever rounded down, so a
lower bound on the scaled costs gives one on the true costs.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any, NamedTuple

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._fold.circuit.minplus import Costs
from gspdom._fold.compiled.compiled_rule import CompiledRule
from gspdom._fold.compiled.vertex_tables import INCOMPATIBLE
from gspdom._graph.batch import bounds
from gspdom._graph.indexed import IndexedGraph

MAX_COST = 2**36  # Costs are scaled to this, which leaves room below for ties and above for sums.
FORBIDDEN = 2**62  # the cost of a label that a vertex may not have
_SPAN = 2**26  # A cost is capped at this many times `Costs.low_cost`.

NOWHERE = -1  # no position, or no pair


class Network(NamedTuple):
    """The adjacency lists of a simple graph. Edge `e` has the *ends* `2e` and `2e + 1`."""

    vertex: Array  # of each end
    around: Array  # the ends, grouped by vertex
    first: Array  # where each vertex's group begins in `around`; then the total
    place: Array  # scratch space, NOWHERE for each vertex. Whoever uses it must restore that.


@attrs.frozen(eq=False)
class Instance:
    """The graph, the rule and the scaled costs on which the regions work.

    A true cost is a multiple of `step`, and is at least the scaled cost times `unit`.
    """

    network: Network
    rule: CompiledRule
    pairs: Array  # [pair, side]: the states that an edge may give its ends
    absorbs: Array  # for each state, whether it is closed and no further edge can change it
    costs: Array  # [vertex, label]: the scaled cost, or FORBIDDEN
    unit: Fraction
    step: int

    @property
    def size(self) -> int:
        """The number of vertices."""
        return len(self.costs)

    @property
    def edges(self) -> int:
        """The number of edges."""
        return len(self.network.vertex) // 2

    @property
    def isolated(self) -> Array:
        """The vertices that have no edge."""
        return np.flatnonzero(np.diff(self.network.first) == 0)

    def evaluate(self, pair: Array) -> tuple[Array, Array]:
        """The label and the state of each vertex, if each edge `e` takes the pair `pair[e]`.

        The state is INCOMPATIBLE where a vertex's edges give it states that do not merge.
        """
        tables, isolated = self.rule.vertex, self.isolated
        states = tables.merged(self.size, self.network.vertex, self.pairs[pair].ravel())
        labels = tables.label[states].astype(np.uint8)
        labels[isolated] = self.costs[isolated].argmin(axis=1)
        states[isolated] = tables.closed.argmax()
        return labels, states

    def pairs_of(self, labels: Array) -> Array | None:
        """The pair of each edge in the solution `labels`, or None if labels do not decide pairs."""
        count, both = self.costs.shape[1], self.rule.vertex.label[self.pairs]
        pair = np.full((count, count), NOWHERE, np.int16)
        pair[both[:, 0], both[:, 1]] = np.arange(len(both))
        ends = labels[self.network.vertex]
        return pair[ends[0::2], ends[1::2]] if (pair != NOWHERE).sum() == len(both) else None

    def cost(self, labels: Array) -> float:
        """The scaled cost of a labelling, as a float: near enough to compare two of them."""
        return float(self.costs[np.arange(self.size), labels].sum(dtype=float))

    def true_bound(self, cost: int) -> int:
        """A lower bound on the true cost of any solution whose scaled cost is `cost` or more."""
        return math.ceil(cost * self.unit / self.step) * self.step


def instance_of(graph: IndexedGraph[Any], rule: CompiledRule, costs: Costs) -> Instance:
    """Build the instance. The rule must keep its labels, and ask for nothing to be connected."""
    tables, size = rule.vertex, len(graph.vertices)
    vertex = np.column_stack(graph.simple_edges()).ravel()
    degree = np.bincount(vertex, minlength=size)
    network = Network(vertex, vertex.argsort(kind="stable"), bounds(degree), np.full(size, NOWHERE))
    pairs = np.array(sorted({edge[3:] for edge in tables.edges}), np.int8).reshape(-1, 2)
    merge = tables.merge
    is_unchanged = (merge == INCOMPATIBLE) | (merge == np.arange(len(merge))[:, None])
    absorbs = tables.closed & is_unchanged.all(axis=1)

    allowed = costs.table[:-1] < costs.infinity
    allowed[degree == 0] &= np.isin(range(allowed.shape[1]), tables.isolated)
    scaled, unit, step = _scaled(np.where(allowed, costs.table[:-1], 0), costs.low_cost)
    return Instance(network, rule, pairs, absorbs, np.where(allowed, scaled, FORBIDDEN), unit, step)


def _scaled(table: Array, low_cost: int) -> tuple[Array, Fraction, int]:
    """Scale costs to at most MAX_COST, rounding down. Return them with their `unit` and `step`.

    A cost far above `low_cost`, which is only there to be prohibitive, is capped first, so that the
    others keep their precision.
    """
    step = int(np.gcd.reduce(table, axis=None)) or 1
    steps = table // step
    most = max(1, min(int(steps.max()), low_cost * _SPAN // step))
    more, fewer = max(1, MAX_COST // most), -(-most // MAX_COST)
    scaled = (np.minimum(steps, most) // fewer).astype(np.int64) * more
    return scaled, Fraction(step * fewer, more), step
