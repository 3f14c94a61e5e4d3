"""The arithmetic circuit whose value, in any semiring, is the sum over a graph's solutions.

A graph's parse trees and a problem's transition tables go in, and a `Circuit` comes out. It is a
list of steps. Each step makes a table from two earlier ones by one operation, and closes at most
one vertex. The last table has a single entry, the answer. In order, the steps are:

1. UNIT, the table `[one]`, and LEAF_TABLE, which every leaf shares. No other table is read twice.
2. The inner nodes of the parse trees, children first.
3. The closing of each root's terminals, and of each isolated vertex.
4. The product of the components' totals, in a balanced order.
5. If the graph has a core and all its solutions are wanted, the core's joins and a last product.
   `decomposition/full_fold.py` adds these. For a problem in logic, `diagram.py` instead adds the
   truth table of each such component.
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

UNIT, LEAF_TABLE = 0, 1  # the first two steps of every circuit


class Circuit(NamedTuple):
    """A sum over all solutions, ready for any semiring. The arrays have an item for each step."""

    left: Array  # the earlier step whose table is the left input
    right: Array  # the earlier step whose table is the right input
    operation: Array  # the number of the step's transition table in `operations`
    vertex: Array  # the vertex that the step closes, or `vertex_count` if it closes none
    offset: Array  # where the step's table begins when all are laid end to end; then the total size
    operations: TransitionTables
    vertex_count: int
    transition_count: int  # summed over all steps, and so a measure of the work of one pass

    @property
    def root(self) -> int:
        """The last step, whose table's one entry is the answer."""
        return len(self.operation) - 1

    def upward(self) -> Iterator[tuple[int, int, int, int, int]]:
        """(step, left, right, operation, vertex) for every step but UNIT, children first."""
        columns = (column.data[LEAF_TABLE:] for column in self[:4])
        return zip(range(LEAF_TABLE, self.root + 1), *columns, strict=True)

    def downward(self) -> Iterator[tuple[int, int, int, int, int]]:
        """(step, left, right, operation, vertex) for each step past LEAF_TABLE, parents first."""
        columns = (column.data[:LEAF_TABLE:-1] for column in self[:4])
        return zip(range(self.root, LEAF_TABLE, -1), *columns, strict=True)


def steps_of(forest: Forest, nodes: Array) -> Array:
    """The steps that make the tables of these nodes of the forest. A node may be LEAF."""
    last = LEAF_TABLE + len(forest.nodes.kind)
    return np.where(nodes == LEAF, LEAF_TABLE, last - nodes.astype(np.int64))


def totals(forest: Forest) -> Array:
    """The steps that make the total of each series-parallel component, isolated vertices last."""
    first = LEAF_TABLE + 1 + len(forest.nodes.kind) + len(forest.components.root)
    return np.arange(first, first + len(forest.components.root) + len(forest.isolated))


def wire(
    forest: Forest, operations: TransitionTables, vertex_count: int, *, has_offsets: bool = True
) -> Circuit:
    """Build the circuit of a forest, for the problem with these transition tables.

    The tables of the core's pieces are made but not read, so the answer leaves out every component
    that has a K4 minor. A fold that places the tables itself saves memory with `has_offsets=False`,
    which leaves only the total size in `offset`.
    """
    trees = len(forest.components.root)
    total_count = max(1, trees + len(forest.isolated))
    size = LEAF_TABLE + len(forest.nodes.kind) + trees + 2 * total_count
    left, right, operation, vertex = np.empty((4, size), np.uint32)
    offset = np.zeros(size + 1 if has_offsets else 1, np.uint64)
    circuit = Circuit(left, right, operation, vertex, offset, operations, vertex_count, 0)
    transitions = _wire(
        forest.nodes, forest.components, forest.isolated, circuit, microseconds=size
    )
    return circuit._replace(transition_count=int(transitions))


def extend(circuit: Circuit, rows: Array, operations: TransitionTables) -> Circuit:
    """The circuit with further steps, given as rows (left, right, operation, vertex).

    `operations` replaces the circuit's transition tables, and must begin with them.
    """
    added = rows.T.astype(np.uint32)
    left, right, operation, vertex = map(np.concatenate, zip(circuit[:4], added, strict=True))
    ends = circuit.offset[-1] + operations.size[added[2]].cumsum()
    offset = np.concatenate([circuit.offset, ends])
    count = circuit.transition_count + int(np.diff(operations.start)[added[2]].sum())
    return Circuit(left, right, operation, vertex, offset, operations, circuit.vertex_count, count)


def unsolvable(circuit: Circuit) -> Circuit:
    """A circuit on the same vertices that has no solution."""
    columns = (column[:2] for column in circuit[:4])  # UNIT and LEAF_TABLE alone
    start = Circuit._make([*columns, circuit.offset[:3], *circuit[5:]])
    return extend(start, np.array([[UNIT, UNIT, NEVER, circuit.vertex_count]]), circuit.operations)


@Kernel
def _wire(nodes: Nodes, components: Trees, isolated: Array, steps: Circuit) -> int:
    """Fill in the arrays of `steps`, and return the number of transitions over all steps."""
    no_vertex, operations = steps.vertex_count, steps.operations
    last_node = LEAF_TABLE + len(nodes.kind)

    def table(node: int) -> int:
        """The step that makes a node's table."""
        return LEAF_TABLE if node == LEAF else last_node - node

    def write(step: int, left: int, right: int, operation: int, vertex: int) -> int:
        """Write one step, and return the number of the next."""
        steps.left[step], steps.right[step], steps.operation[step] = left, right, operation
        steps.vertex[step] = no_vertex if vertex == NONE else vertex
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
    if step == total:  # With no component to multiply, the total is one.
        step = write(step, UNIT, UNIT, PRODUCT, NONE)
    while total + 1 < step:  # The totals form a queue, and each product joins its end.
        step = write(step, total, total + 1, PRODUCT, NONE)
        total += 2

    start, transitions, last = operations.start, 0, len(steps.offset) - 1
    for i in range(step):
        own = steps.offset[min(i, last)]
        steps.offset[min(i + 1, last)] = own + operations.size[steps.operation[i]]
        transitions += start[steps.operation[i] + 1] - start[steps.operation[i]]
    return transitions
