"""The circuit: a graph's parse trees and a problem's gates, as one list of steps.

Each step makes a table from two earlier ones by a gate, and closes at most one vertex. The last
table has a single entry, the answer. In order, the steps are:

1. UNIT, the table `[one]`, and LEAF_TABLE, which every leaf shares. No other table is read twice.
2. The inner nodes of the parse trees, children first.
3. The closing of each root's terminals, and of each isolated vertex.
4. The product of the components' totals, in a balanced order.
5. If there is a wide part and all its solutions are wanted, its joins and a last product.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._fold.compiled.transitions import (
    CLOSE_SOURCE,
    CLOSE_TARGET,
    EDGE,
    ISOLATED,
    NEVER,
    PRODUCT,
    TransitionTables,
)
from gspdom._graph.forest import Forest, Nodes, Trees
from gspdom._graph.reduction import LEAF, NONE

UNIT, LEAF_TABLE = 0, 1


class Circuit(NamedTuple):
    """A sum over all solutions, ready for any semiring. The arrays have an item for each step."""

    left: Array
    right: Array
    operation: Array
    vertex: Array  # the vertex that it closes; the number of vertices if it closes none
    offset: Array  # where its table begins when all are laid end to end; then the total size
    operations: TransitionTables
    vertex_count: int
    transition_count: int

    @property
    def root(self) -> int:
        """The last step."""
        return len(self.operation) - 1

    def upward(self) -> Iterator[tuple[int, int, int, int, int]]:
        """(step, left, right, gate, vertex) for every step but UNIT, children first."""
        columns = (column.data[LEAF_TABLE:] for column in self[:4])
        return zip(range(LEAF_TABLE, self.root + 1), *columns, strict=True)

    def downward(self) -> Iterator[tuple[int, int, int, int, int]]:
        """The same for every step above the leaves, parents first."""
        columns = (column.data[:LEAF_TABLE:-1] for column in self[:4])
        return zip(range(self.root, LEAF_TABLE, -1), *columns, strict=True)


def steps_of(forest: Forest, nodes: Array) -> Array:
    """The steps that make the tables of these nodes of the forest."""
    last = LEAF_TABLE + len(forest.nodes.kind)
    return np.where(nodes == LEAF, LEAF_TABLE, last - nodes.astype(np.int64))


def totals(forest: Forest) -> Array:
    """The steps that each make the total of one component."""
    first = LEAF_TABLE + 1 + len(forest.nodes.kind) + len(forest.components.root)
    return np.arange(first, first + len(forest.components.root) + len(forest.isolated))


def wire(forest: Forest, operations: TransitionTables, vertex_count: int) -> Circuit:
    """Join a forest to a problem. The tables of the wide part's pieces are made, but not read."""
    trees = len(forest.components.root)
    totals = max(1, trees + len(forest.isolated))
    size = LEAF_TABLE + len(forest.nodes.kind) + trees + 2 * totals
    left, right, operation, vertex = np.empty((4, size), np.uint32)
    circuit = Circuit(
        left, right, operation, vertex, np.zeros(size + 1, np.uint64), operations, vertex_count, 0
    )
    transitions = _wire(forest.nodes, forest.components, forest.isolated, circuit, work=size)
    return circuit._replace(transition_count=int(transitions))


def extend(circuit: Circuit, rows: Array, operations: TransitionTables) -> Circuit:
    """Add steps, given as rows (left, right, gate, vertex). `operations` begins with the circuit's."""
    added = rows.T.astype(np.uint32)
    left, right, operation, vertex = map(np.concatenate, zip(circuit[:4], added, strict=True))
    offset = np.concatenate(
        [circuit.offset, circuit.offset[-1] + operations.size[added[2]].cumsum()]
    )
    transitions = circuit.transition_count + int(np.diff(operations.start)[added[2]].sum())
    return Circuit(
        left, right, operation, vertex, offset, operations, circuit.vertex_count, transitions
    )


def unsolvable(circuit: Circuit) -> Circuit:
    """A circuit on the same vertices that has no solution."""
    begun = Circuit._make(
        [*(column[:2] for column in circuit[:4]), circuit.offset[:3], *circuit[5:]]
    )
    return extend(begun, np.array([[UNIT, UNIT, NEVER, circuit.vertex_count]]), circuit.operations)


@Kernel
def _wire(nodes: Nodes, components: Trees, isolated: Array, steps: Circuit) -> int:
    """Write the steps, and return the number of moves in all."""
    nobody, operations = steps.vertex_count, steps.operations
    last_node = LEAF_TABLE + len(nodes.kind)

    def table(node: int) -> int:
        return LEAF_TABLE if node == LEAF else last_node - node

    def write(step: int, left: int, right: int, operation: int, vertex: int) -> int:
        steps.left[step], steps.right[step], steps.operation[step] = left, right, operation
        steps.vertex[step] = nobody if vertex == NONE else vertex
        return step + 1

    step = write(UNIT, UNIT, UNIT, PRODUCT, NONE)
    step = write(step, UNIT, UNIT, EDGE, NONE)
    for node in range(len(nodes.kind) - 1, -1, -1):
        left, right = nodes.left[node], nodes.right[node]
        operation = 4 * nodes.kind[node] + 2 * (left == LEAF) + (right == LEAF)
        step = write(step, table(left), table(right), operation, nodes.closed[node])
    after_nodes, trees = step, len(components.root)
    for i in range(trees):
        step = write(step, table(components.root[i]), UNIT, CLOSE_TARGET, components.target[i])
    total = step
    for i in range(trees):
        step = write(step, after_nodes + i, UNIT, CLOSE_SOURCE, components.source[i])
    for i in range(len(isolated)):
        step = write(step, UNIT, UNIT, ISOLATED, isolated[i])
    if step == total:
        step = write(step, UNIT, UNIT, PRODUCT, NONE)
    while total + 1 < step:
        step = write(step, total, total + 1, PRODUCT, NONE)
        total += 2

    transitions = 0
    for i in range(step):
        steps.offset[i + 1] = steps.offset[i] + operations.size[steps.operation[i]]
        transitions += (
            operations.start[steps.operation[i] + 1] - operations.start[steps.operation[i]]
        )
    return transitions
