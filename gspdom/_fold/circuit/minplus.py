"""The fold in the min-plus semiring, as kernels, and the passes that read its tables back down.

All tables lie end to end in one array, `best`. They double as back-pointers: the move that made
an entry is the cheapest that leads to it. Costs are never negative, and sums saturate at `top`,
which exceeds the cost of every solution and so means "undefinable".
"""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._fold.circuit.wiring import LEAF_TABLE, Circuit
from gspdom._fold.compiled.transitions import UNSORTED, Gates

FREE = -1
_UNWANTED = 2**32 - 1

_MOVE = 0.15  # microseconds to interpret one move


@attrs.frozen(eq=False)
class Costs:
    """`table[vertex, label]`, with a last row of zeros. Three times `top` fits the table's type."""

    table: Array
    top: Any
    are_alike: bool = False  # whether all vertices have the same row

    def of(self, labels: Array) -> int:
        """The cost of a solution."""
        return int(self.table[np.arange(len(labels)), labels].sum())

    @property
    def modest(self) -> int:
        """A cost that about a tenth of those above 0 are below."""
        positive = self.table[(self.table > 0) & (self.table < self.top)]
        sample = sorted(positive[:: 1 + len(positive) // 1000].tolist()) or [1]
        return int(sample[len(sample) // 10])


def cost_type(top: int) -> type[Any]:
    """The narrowest type that holds three times `top`."""
    return np.int32 if 3 * top < 2**31 else np.int64 if 3 * top < 2**63 else object


@attrs.frozen(eq=False)
class Optima:
    """The least cost of every entry of every table."""

    circuit: Circuit
    costs: Costs
    best: Array

    @property
    def feasible(self) -> bool:
        """Whether there is a solution."""
        return bool(self.best[self.circuit.offset[self.circuit.root]] < self.costs.top)

    def excess(self, labels: Array) -> Any:
        """How much more a solution costs than the best."""
        return self.costs.of(labels) - self.best.item(-1)

    def run(self, kernel: Kernel[Any], *arguments: Any) -> Any:
        """Call one of this module's kernels."""
        work = _MOVE * self.circuit.move_count
        return kernel(self.circuit, self.costs.table, self.best, *arguments, work=work)


def minimize(circuit: Circuit, costs: Costs, begun: Optima | None = None) -> Optima:
    """Fold up. `begun` has the tables of the circuit that this one extends."""
    best = np.empty(int(circuit.offset[-1]), costs.table.dtype)
    best.fill(costs.top)
    if begun is not None:
        best[: len(begun.best)] = begun.best
    optima = Optima(circuit, costs, best)
    optima.run(_minimize, LEAF_TABLE if begun is None else begun.circuit.root + 1)
    return optima


def trace(
    optima: Optima, forced: dict[int, int] | None = None, wanted: tuple[Array, Any] | None = None
) -> tuple[Array, Array]:
    """The label of each vertex and the move of each step, in a cheapest solution.

    `forced` fixes the move of some steps. Each must lead to the state that the steps above ask for.
    `wanted` has the steps to start from, if not the root alone, and the entry wanted of each.
    """
    size = len(optima.circuit.gate)
    moves, entries = np.empty(size, np.int64), np.empty(size, np.uint32)
    moves.fill(FREE)
    entries.fill(_UNWANTED)
    if forced:
        moves[list(forced)] = list(forced.values())
    steps, first = wanted or (-1, 0)
    entries[steps] = first
    labels = np.zeros(optima.circuit.vertex_count + 1, np.uint8)
    optima.run(_trace, moves, labels, entries)
    return labels[:-1], moves


def runners_up(optima: Optima, moves: Array, limit: int) -> tuple[Array, Array, Array]:
    """The steps up to `limit` that have a next-best move, those moves, and their extra costs."""
    rival = np.full(limit + 1, FREE, np.int64)
    regret = np.full(limit + 1, optima.costs.top, optima.best.dtype)
    optima.run(_runners_up, moves, rival, regret)
    steps = (rival != FREE).nonzero()[0]
    return steps, rival[steps], regret[steps]


def optimal_part(optima: Optima) -> Circuit:
    """The circuit whose solutions are the optimal ones: each step keeps only the moves they use."""
    circuit = optima.circuit
    gates, size = circuit.gates, len(circuit.gate)
    start = np.zeros(size + 1, np.uint64)
    kept = np.empty(4 * size, np.int64)
    while True:  # A second round, if the guess at the size was too low.
        used = np.zeros(len(optima.best), np.bool_)
        used[-1] = optima.feasible
        count = optima.run(_keep_optimal, used, start, kept)
        if count <= len(kept):
            break
        kept = np.empty(count, np.int64)
    own = np.arange(size - 1, -1, -1, dtype=np.uint32)
    columns = (column[kept[:count]] for column in gates[2:-1])
    kept_gates = Gates._make([gates.size[circuit.gate[::-1]], start, *columns, UNSORTED])
    return circuit._replace(gate=own, gates=kept_gates, move_count=count)


@Kernel
def _minimize(steps: Circuit, costs: Array, best: Array, first: int) -> None:
    _, start, lefts, rights, states, labels, _ = steps.gates
    best[0] = 0
    for step in range(first, len(steps.gate)):
        left, right = steps.offset[steps.left[step]], steps.offset[steps.right[step]]
        own, gate, vertex = steps.offset[step], steps.gate[step], steps.vertex[step]
        for m in range(start[gate], start[gate + 1]):
            cost = best[left + lefts[m]] + best[right + rights[m]] + costs[vertex, labels[m]]
            entry = own + states[m]
            best[entry] = min(best[entry], cost)


@Kernel
def _trace(
    steps: Circuit, costs: Array, best: Array, moves: Array, out: Array, wanted: Array
) -> None:
    _, start, lefts, rights, states, labels, _ = steps.gates
    for step in range(len(steps.gate) - 1, LEAF_TABLE, -1):
        left, right = steps.offset[steps.left[step]], steps.offset[steps.right[step]]
        gate, vertex, state = steps.gate[step], steps.vertex[step], wanted[step]
        if state == _UNWANTED:
            continue
        move = moves[step]
        if move == FREE:
            is_sorted, least = gate < len(steps.gates.first), costs[vertex, 0]
            for m in range(
                steps.gates.first[gate, state] if is_sorted else start[gate], start[gate + 1]
            ):
                if states[m] == state:
                    cost = (
                        best[left + lefts[m]] + best[right + rights[m]] + costs[vertex, labels[m]]
                    )
                    if move == FREE or cost < least:
                        move, least = np.int64(m), cost
                elif is_sorted:
                    break
            moves[step] = move
        wanted[steps.left[step]], wanted[steps.right[step]] = lefts[move], rights[move]
        out[vertex] = labels[move]


@Kernel
def _runners_up(
    steps: Circuit, costs: Array, best: Array, moves: Array, rival: Array, regret: Array
) -> None:
    """Moves to one state are ranked by cost, then by position. `regret` comes filled with top."""
    _, start, lefts, rights, states, labels, _ = steps.gates

    def cost(step: int, m: int) -> Any:
        left, right = steps.offset[steps.left[step]], steps.offset[steps.right[step]]
        return (
            best[left + lefts[m]] + best[right + rights[m]] + costs[steps.vertex[step], labels[m]]
        )

    for step in range(LEAF_TABLE + 1, len(rival)):
        gate, chosen = steps.gate[step], moves[step]
        floor = cost(step, chosen)
        for m in range(start[gate], start[gate + 1]):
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
    _, start, lefts, rights, states, labels, _ = steps.gates
    count, size = 0, len(steps.gate)
    for step in range(size - 1, -1, -1):
        left, right = steps.offset[steps.left[step]], steps.offset[steps.right[step]]
        own, gate, vertex = steps.offset[step], steps.gate[step], steps.vertex[step]
        for m in range(start[gate], start[gate + 1]):
            if used[own + states[m]]:
                a, b = left + lefts[m], right + rights[m]
                if best[a] + best[b] + costs[vertex, labels[m]] == best[own + states[m]]:
                    used[a] = used[b] = True
                    if count < len(kept):
                        kept[count] = m
                    count += 1
        ends[size - step] = count
    return count
