"""The fold in the min-plus semiring, as kernels, and the passes that read its tables back down.

All tables lie end to end in one array, `best`. They double as back-pointers: the move that made
an entry is the cheapest that leads to it. Costs are never negative, and sums saturate at `infinity`,
which exceeds the cost of every solution and so means "undefinable".
"""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._fold.circuit.wiring import LEAF_TABLE, Circuit
from gspdom._fold.compiled.transitions import UNSORTED, TransitionTables

FREE = -1
_UNWANTED = 2**32 - 1

_TRANSITION = 0.15  # microseconds to interpret one move


@attrs.frozen(eq=False)
class Costs:
    """`table[vertex, label]`, with a last row of zeros. Three times `infinity` fits the table's type."""

    table: Array
    infinity: Any
    are_alike: bool = False  # whether all vertices have the same row

    def of(self, labels: Array) -> int:
        """The cost of a solution."""
        return int(self.table[np.arange(len(labels)), labels].sum())

    @property
    def modest(self) -> int:
        """A cost that about a tenth of those above 0 are below."""
        positive = self.table[(self.table > 0) & (self.table < self.infinity)]
        sample = sorted(positive[:: 1 + len(positive) // 1000].tolist()) or [1]
        return int(sample[len(sample) // 10])


def cost_type(infinity: int) -> type[Any]:
    """The narrowest type that holds three times `infinity`."""
    return np.int32 if 3 * infinity < 2**31 else np.int64 if 3 * infinity < 2**63 else object


@attrs.frozen(eq=False)
class CostTables:
    """The least cost of every entry of every table."""

    circuit: Circuit
    costs: Costs
    best: Array

    @property
    def feasible(self) -> bool:
        """Whether there is a solution."""
        return bool(self.best[self.circuit.offset[self.circuit.root]] < self.costs.infinity)

    def excess(self, labels: Array) -> Any:
        """How much more a solution costs than the best."""
        return self.costs.of(labels) - self.best.item(-1)

    def run(self, kernel: Kernel[Any], *arguments: Any) -> Any:
        """Call one of this module's kernels."""
        work = _TRANSITION * self.circuit.transition_count
        return kernel(self.circuit, self.costs.table, self.best, *arguments, work=work)


def minimize(circuit: Circuit, costs: Costs, begun: CostTables | None = None) -> CostTables:
    """Fold up. `begun` has the tables of the circuit that this one extends."""
    best = np.empty(int(circuit.offset[-1]), costs.table.dtype)
    best.fill(costs.infinity)
    if begun is not None:
        best[: len(begun.best)] = begun.best
    cost_tables = CostTables(circuit, costs, best)
    cost_tables.run(_minimize, LEAF_TABLE if begun is None else begun.circuit.root + 1)
    return cost_tables


def trace_back(
    cost_tables: CostTables,
    forced: dict[int, int] | None = None,
    wanted: tuple[Array, Any] | None = None,
) -> tuple[Array, Array]:
    """The label of each vertex and the move of each step, in a cheapest solution.

    `forced` fixes the move of some steps. Each must lead to the state that the steps above ask for.
    `wanted` has the steps to start from, if not the root alone, and the entry wanted of each.
    """
    size = len(cost_tables.circuit.operation)
    transitions, entries = np.empty(size, np.int64), np.empty(size, np.uint32)
    transitions.fill(FREE)
    entries.fill(_UNWANTED)
    if forced:
        transitions[list(forced)] = list(forced.values())
    steps, first = wanted or (-1, 0)
    entries[steps] = first
    labels = np.zeros(cost_tables.circuit.vertex_count + 1, np.uint8)
    cost_tables.run(_trace_back, transitions, labels, entries)
    return labels[:-1], transitions


def runners_up(
    cost_tables: CostTables, transitions: Array, limit: int
) -> tuple[Array, Array, Array]:
    """The steps up to `limit` that have a next-best move, those moves, and their extra costs."""
    rival = np.full(limit + 1, FREE, np.int64)
    regret = np.full(limit + 1, cost_tables.costs.infinity, cost_tables.best.dtype)
    cost_tables.run(_runners_up, transitions, rival, regret)
    steps = (rival != FREE).nonzero()[0]
    return steps, rival[steps], regret[steps]


def optimal_part(cost_tables: CostTables) -> Circuit:
    """The circuit whose solutions are the optimal ones: each step keeps only the moves they use."""
    circuit = cost_tables.circuit
    operations, size = circuit.operations, len(circuit.operation)
    start = np.zeros(size + 1, np.uint64)
    kept = np.empty(4 * size, np.int64)
    while True:  # A second round, if the guess at the size was too low.
        used = np.zeros(len(cost_tables.best), np.bool_)
        used[-1] = cost_tables.feasible
        count = cost_tables.run(_keep_optimal, used, start, kept)
        if count <= len(kept):
            break
        kept = np.empty(count, np.int64)
    own = np.arange(size - 1, -1, -1, dtype=np.uint32)
    columns = (column[kept[:count]] for column in operations[2:-1])
    kept_operations = TransitionTables._make(
        [operations.size[circuit.operation[::-1]], start, *columns, UNSORTED]
    )
    return circuit._replace(operation=own, operations=kept_operations, transition_count=count)


@Kernel
def _minimize(steps: Circuit, costs: Array, best: Array, first: int) -> None:
    _, start, lefts, rights, states, labels, _ = steps.operations
    best[0] = 0
    for step in range(first, len(steps.operation)):
        left, right = steps.offset[steps.left[step]], steps.offset[steps.right[step]]
        own, operation, vertex = steps.offset[step], steps.operation[step], steps.vertex[step]
        for m in range(start[operation], start[operation + 1]):
            cost = best[left + lefts[m]] + best[right + rights[m]] + costs[vertex, labels[m]]
            entry = own + states[m]
            best[entry] = min(best[entry], cost)


@Kernel
def _trace_back(
    steps: Circuit, costs: Array, best: Array, transitions: Array, out: Array, wanted: Array
) -> None:
    _, start, lefts, rights, states, labels, _ = steps.operations
    for step in range(len(steps.operation) - 1, LEAF_TABLE, -1):
        left, right = steps.offset[steps.left[step]], steps.offset[steps.right[step]]
        operation, vertex, state = steps.operation[step], steps.vertex[step], wanted[step]
        if state == _UNWANTED:
            continue
        transition = transitions[step]
        if transition == FREE:
            is_sorted, least = operation < len(steps.operations.first), costs[vertex, 0]
            for m in range(
                steps.operations.first[operation, state] if is_sorted else start[operation],
                start[operation + 1],
            ):
                if states[m] == state:
                    cost = (
                        best[left + lefts[m]] + best[right + rights[m]] + costs[vertex, labels[m]]
                    )
                    if transition == FREE or cost < least:
                        transition, least = np.int64(m), cost
                elif is_sorted:
                    break
            transitions[step] = transition
        wanted[steps.left[step]], wanted[steps.right[step]] = lefts[transition], rights[transition]
        out[vertex] = labels[transition]


@Kernel
def _runners_up(
    steps: Circuit, costs: Array, best: Array, transitions: Array, rival: Array, regret: Array
) -> None:
    """Moves to one state are ranked by cost, then by position. `regret` comes filled with top."""
    _, start, lefts, rights, states, labels, _ = steps.operations

    def cost(step: int, m: int) -> Any:
        left, right = steps.offset[steps.left[step]], steps.offset[steps.right[step]]
        return (
            best[left + lefts[m]] + best[right + rights[m]] + costs[steps.vertex[step], labels[m]]
        )

    for step in range(LEAF_TABLE + 1, len(rival)):
        operation, chosen = steps.operation[step], transitions[step]
        floor = cost(step, chosen)
        for m in range(start[operation], start[operation + 1]):
            if states[m] == states[chosen]:
                other = cost(step, m)
                if other < regret[step] and (other > floor or (other == floor and m > chosen)):
                    rival[step], regret[step] = m, other
        regret[step] -= floor


@Kernel
def _keep_optimal(
    steps: Circuit, costs: Array, best: Array, used: Array, ends: Array, kept: Array
) -> int:
    """List the moves that make a used entry at its cost, root first, and return their number."""
    _, start, lefts, rights, states, labels, _ = steps.operations
    count, size = 0, len(steps.operation)
    for step in range(size - 1, -1, -1):
        left, right = steps.offset[steps.left[step]], steps.offset[steps.right[step]]
        own, operation, vertex = steps.offset[step], steps.operation[step], steps.vertex[step]
        for m in range(start[operation], start[operation + 1]):
            if used[own + states[m]]:
                a, b = left + lefts[m], right + rights[m]
                if best[a] + best[b] + costs[vertex, labels[m]] == best[own + states[m]]:
                    used[a] = used[b] = True
                    if count < len(kept):
                        kept[count] = m
                    count += 1
        ends[size - step] = count
    return count
