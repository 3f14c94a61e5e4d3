"""The least cost for each number of sites, by min-plus convolution, as in a knapsack on a tree.

A circuit, its costs and a limit on sites go in. A `Curve` comes out, with a cheapest solution for
each number of sites up to the limit. A *site* is a vertex with one of the labels that the limit
counts.

An entry of a table is a vector, whose item `j` is the least cost with exactly `j` closed vertices
that are sites. Vectors add by taking the least, item by item, and multiply by convolution. A vector
goes no further than the number of vertices in its piece, or the limit, so the work is about
vertices × sites.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import Array, Kernel
from gspdom._base.meter import Meter
from gspdom._base.outcome import Stopped
from gspdom._fold.circuit.limbs import as_integer, below, for_kernels
from gspdom._fold.circuit.minplus import Costs, cost_type, minimize
from gspdom._fold.circuit.wiring import LEAF_TABLE, UNIT, Circuit

_TERM = 0.3  # microseconds to interpret one term of a convolution
MOST_BYTES = 48  # for an item of a vector; it takes this many as one of Python's integers
_STEP, _TRANSITION = range(2)  # the two items of a cursor


class Layout(NamedTuple):
    """Where the vectors of a circuit's tables lie in one flat array.

    Item `j` of a step's entry `e` lies at `place[step] + e × length[step] + j`.
    """

    circuit: Circuit
    length: Array  # [step]: the number of items in each vector of its table
    place: Array  # [step]: where its table begins; then the total size
    sites: Array  # [vertex, label]: 1 if the label makes the vertex a site. The last row is zeros.


class Curve(NamedTuple):
    """The tables of a fold by sites. The root's vector has the least cost for each number."""

    layout: Layout
    costs: Array  # `Costs.table`, perhaps in limbs, with a further row that holds infinity
    best: Array  # all the vectors, as `layout` places them

    def breakpoints(self) -> list[int]:
        """The curve's breakpoints: each number of sites that is cheaper than all lower numbers."""
        found, least = [], as_integer(self.costs[-1, 0])
        for count, cost in enumerate(map(as_integer, self.best[self.layout.place[-2] :].tolist())):
            if cost < least:
                found.append(count)
                least = cost
        return found

    def solutions(self, counts: Sequence[int]) -> Iterator[Array]:
        """The labels of a cheapest solution with each of these numbers of sites."""
        circuit = self.layout.circuit
        wanted, stack = np.full((2, len(circuit.operation)), -1)
        labels = np.zeros(circuit.vertex_count + 1, np.uint8)
        for count in counts:
            wanted[-1] = count
            _trace_back(*self, wanted, stack, labels, microseconds=_TERM * circuit.transition_count)
            yield labels[:-1].copy()


def fold_curve(
    circuit: Circuit, costs: Costs, is_site: Array, limit: int, meter: Meter
) -> Curve | Stopped:
    """Fold a circuit for 0 to `limit` sites, or return `Stopped` if the meter ends the fold.

    `is_site[label]` says whether a vertex with that label is a site.
    """
    sites = _sites(costs, is_site)
    length, place = np.zeros((2, len(circuit.operation) + 1), np.int64)
    layout = Layout(circuit, length, place, sites)
    terms = _lay_out(
        layout, min(limit, circuit.vertex_count), microseconds=2 * len(circuit.operation)
    )
    table = np.concatenate([costs.table, np.full_like(costs.table[:1], costs.infinity)])
    if table.dtype.hasobject:
        table = for_kernels(table, costs.infinity, len(table), terms)
    size, is_slow = int(layout.place[-1]), table.dtype.hasobject
    meter.spend(0, size * (MOST_BYTES if is_slow else table.itemsize))
    if stopped := meter.stop(is_done=True):
        return stopped._replace(estimate=meter.peak)
    curve, cursor = Curve(layout, table, np.empty(size, table.dtype)), np.array([LEAF_TABLE, 0])
    until = tuning.CURVE_SLICE // (tuning.UNCOMPILED**2 if is_slow else 1)
    while not _fold(*curve, cursor, until, microseconds=_TERM * terms):
        if stopped := meter.stop():
            return stopped._replace(estimate=meter.peak)
    return curve


def span(circuit: Circuit, costs: Costs, is_site: Array) -> range:
    """The site counts among which all of `Curve.breakpoints` lie, from two folds without vectors.

    They run from the fewest that any solution has to the fewest that a cheapest one has. The range
    is empty if there is no solution.
    """
    base, ends = circuit.vertex_count + 1, []
    sites, is_forbidden = _sites(costs, is_site), costs.table >= costs.infinity
    # In this base, the number of sites is the last digit of a cost. The first fold minimises that
    # digit alone, and the second uses it to break ties between the true costs.
    for rate in 0, base:
        infinity = max(base, rate * int(costs.infinity))
        table = costs.table.astype(cost_type(max(infinity, int(costs.infinity)))) * rate + sites
        table[is_forbidden] = infinity
        cost_tables = minimize(circuit, Costs(table, infinity))
        if not cost_tables.feasible:
            return range(0)
        ends.append(cost_tables.best.item(-1) % base)
    return range(ends[0], ends[1] + 1)


def _sites(costs: Costs, is_site: Array) -> Array:
    """The array for `Layout.sites`. A label that a vertex may not take does not count."""
    sites: Array = (is_site & (costs.table < costs.infinity)).astype(np.uint8)
    sites[-1] = 0
    return sites


@Kernel
def _lay_out(layout: Layout, limit: int) -> float:
    """Fill in the lengths and the places, and return a bound on the terms of all convolutions."""
    circuit, length, place, sites = layout
    start = circuit.operations.start
    length[UNIT], place[UNIT + 1], terms = 1, 1, 0.0
    for step in range(LEAF_TABLE, len(circuit.operation)):
        operation, own = circuit.operation[step], 0
        for label in range(sites.shape[1]):
            own = 1 if sites[circuit.vertex[step], label] else own
        left, right = length[circuit.left[step]], length[circuit.right[step]]
        length[step] = min(left + right - 1 + own, limit + 1)
        place[step + 1] = place[step] + int(circuit.operations.size[operation]) * length[step]
        terms += float(start[operation + 1] - start[operation]) * left * right
    return terms


@Kernel
def _fold(layout: Layout, costs: Array, best: Array, cursor: Array, until: int) -> bool:
    """Fill in `best` for about `until` terms of convolutions, and return whether it is complete.

    `cursor` has the step, and the transition within it, at which to go on. It is updated for the
    next call.
    """
    circuit, length, place, sites = layout
    _, start, lefts, rights, states, labels, _ = circuit.operations
    infinity, work = costs[len(sites), 0], 0
    best[0] = costs[circuit.vertex_count, 0]
    for step in range(cursor[_STEP], len(circuit.operation)):
        operation, vertex, size = circuit.operation[step], circuit.vertex[step], length[step]
        long, short, longs, shorts = circuit.left[step], circuit.right[step], lefts, rights
        if length[long] < length[short]:
            long, short, longs, shorts = short, long, shorts, longs
        many, few, first = length[long], length[short], np.int64(start[operation])
        made = best[place[step] : place[step + 1]]
        for i in range(0 if cursor[_TRANSITION] else len(made)):
            made[i] = infinity
        for m in range(first + cursor[_TRANSITION], np.int64(start[operation + 1])):
            if work >= until:
                cursor[_STEP], cursor[_TRANSITION] = step, m - first
                return False
            own, shift = costs[vertex, labels[m]], sites[vertex, labels[m]]
            if not below(own, infinity):
                continue
            a, b = best[place[long] + longs[m] * many :], best[place[short] + shorts[m] * few :]
            for j in range(min(few, size - shift)):
                base, out = b[j] + own, made[states[m] * size + shift + j :]
                if below(base, infinity):
                    for k in range(min(many, size - shift - j)):
                        cost = a[k] + base
                        out[k] = cost if below(cost, out[k]) else out[k]
            work += 1 + many * few
        cursor[_TRANSITION] = 0
    return True


@Kernel
def _trace_back(
    layout: Layout, costs: Array, best: Array, wanted: Array, stack: Array, out: Array
) -> None:
    """Write into `out` the labels of a cheapest solution that makes the root's wanted item.

    `wanted[step]` is the item that the step must make, as its place in the step's table. It is kept
    from call to call, as is `out`. If a step's item stays the same, so does all below it, which is
    then not visited.
    """
    circuit, length, place, sites = layout
    _, start, lefts, rights, states, labels, _ = circuit.operations
    stack[0], height = len(circuit.operation) - 1, 1
    while height:
        height -= 1
        step = stack[height]
        operation, vertex = circuit.operation[step], circuit.vertex[step]
        left, right = circuit.left[step], circuit.right[step]
        state, count = divmod(wanted[step], length[step])
        least: Any = costs[len(sites), 0]
        at_left = at_right = 0
        for m in range(start[operation], start[operation + 1]):
            if states[m] == state:
                rest, own = count - sites[vertex, labels[m]], costs[vertex, labels[m]]
                for j in range(max(0, rest + 1 - length[right]), min(length[left], rest + 1)):
                    a, b = lefts[m] * length[left] + j, rights[m] * length[right] + rest - j
                    cost = best[place[left] + a] + best[place[right] + b] + own
                    if below(cost, least):
                        least, at_left, at_right, out[vertex] = cost, a, b, labels[m]
        for child, item in (left, at_left), (right, at_right):
            if child > LEAF_TABLE and wanted[child] != item:
                wanted[child], stack[height] = item, child
                height += 1
