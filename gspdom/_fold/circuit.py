"""The circuit: a graph's parse trees and a problem's gates, as one list of steps.

Each step makes a table from two earlier ones by a gate, and closes at most one vertex. The last
table has a single entry, the answer. In order, the steps are:

1. UNIT, the table `[one]`, and LEAF_TABLE, which every leaf shares. No other table is read twice.
2. The inner nodes of the parse trees, children first.
3. The steps that finish the core, if there is one.
4. The closing of each root's terminals, and of each isolated vertex.
5. The product of the components' totals, in a balanced order.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import attrs
import numpy as np

from gspdom._fold.gates import CLOSE_SOURCE, CLOSE_TARGET, EDGE, ISOLATED, PRODUCT, Gates, Machine
from gspdom._graph.forest import Forest, Nodes, Trees
from gspdom._graph.reduction import LEAF, NONE
from gspdom._kernel import Array, Kernel

UNIT, LEAF_TABLE = 0, 1

_NO_STEPS = np.empty((0, 4), np.int64)


class Steps(NamedTuple):
    """One item for each step."""

    left: Array
    right: Array
    gate: Array
    vertex: Array  # the vertex that it closes; the number of vertices if it closes none
    offset: Array  # where its table begins when all are laid end to end; then the total size


@attrs.frozen(eq=False)
class Circuit:
    """A sum over all solutions, ready to be evaluated in any semiring."""

    steps: Steps
    gates: Gates
    vertex_count: int
    label_count: int
    move_count: int

    @property
    def root(self) -> int:
        """The last step."""
        return len(self.steps.gate) - 1

    def upward(self) -> Iterator[tuple[int, int, int, int, int]]:
        """(step, left, right, gate, vertex) for every step but UNIT, children first."""
        columns = (column.data[LEAF_TABLE:] for column in self.steps[:4])
        return zip(range(LEAF_TABLE, self.root + 1), *columns, strict=True)

    def downward(self) -> Iterator[tuple[int, int, int, int, int]]:
        """The same for every step above the leaves, parents first."""
        columns = (column.data[:LEAF_TABLE:-1] for column in self.steps[:4])
        return zip(range(self.root, LEAF_TABLE, -1), *columns, strict=True)


def step_of(forest: Forest, node: int) -> int:
    """The step that makes the table of a node of the forest."""
    return LEAF_TABLE if node == LEAF else first_core_step(forest) - 1 - node


def first_core_step(forest: Forest) -> int:
    """The step after the forest's nodes."""
    return LEAF_TABLE + 1 + len(forest.nodes.kind)


def wire(
    forest: Forest,
    machine: Machine,
    vertex_count: int,
    core: tuple[Array, Gates] | None = None,
) -> Circuit:
    """Join a forest to a problem. `core` has rows (left, right, gate, vertex) and all the gates."""
    core_steps, gates = core or (_NO_STEPS, machine.gates)
    trees = len(forest.components.root)
    totals = max(1, trees + len(forest.isolated) + (core is not None))
    size = first_core_step(forest) + len(core_steps) + trees + 2 * totals - 1
    left, right, gate, vertex = np.empty((4, size), np.uint32)
    steps = Steps(left, right, gate, vertex, np.zeros(size + 1, np.uint64))
    parts = forest.nodes, core_steps, forest.components, forest.isolated
    move_count = _wire(*parts, vertex_count, gates, steps, work=size)
    return Circuit(steps, gates, vertex_count, machine.label_count, int(move_count))


@Kernel
def _wire(
    nodes: Nodes,
    core: Array,
    components: Trees,
    isolated: Array,
    nobody: int,
    gates: Gates,
    steps: Steps,
) -> int:
    """Write the steps, and return the number of moves in all."""
    last_node = LEAF_TABLE + len(nodes.kind)

    def table(node: int) -> int:
        return LEAF_TABLE if node == LEAF else last_node - node

    def write(step: int, left: int, right: int, gate: int, vertex: int) -> int:
        steps.left[step], steps.right[step], steps.gate[step] = left, right, gate
        steps.vertex[step] = nobody if vertex == NONE else vertex
        return step + 1

    step = write(UNIT, UNIT, UNIT, PRODUCT, NONE)
    step = write(step, UNIT, UNIT, EDGE, NONE)
    for node in range(len(nodes.kind) - 1, -1, -1):
        left, right = nodes.left[node], nodes.right[node]
        gate = 4 * nodes.kind[node] + 2 * (left == LEAF) + (right == LEAF)
        step = write(step, table(left), table(right), gate, nodes.closed[node])
    for row in range(len(core)):
        step = write(step, core[row, 0], core[row, 1], core[row, 2], core[row, 3])
    after_core, trees = step, len(components.root)
    for i in range(trees):
        step = write(step, table(components.root[i]), UNIT, CLOSE_TARGET, components.target[i])
    total = step
    for i in range(trees):
        step = write(step, after_core + i, UNIT, CLOSE_SOURCE, components.source[i])
    for i in range(len(isolated)):
        step = write(step, UNIT, UNIT, ISOLATED, isolated[i])
    if len(core) or step == total:
        step = write(step, after_core - 1 if len(core) else UNIT, UNIT, PRODUCT, NONE)
    while total + 1 < step:
        step = write(step, total, total + 1, PRODUCT, NONE)
        total += 2

    moves = 0
    for i in range(step):
        steps.offset[i + 1] = steps.offset[i] + gates.size[steps.gate[i]]
        moves += gates.start[steps.gate[i] + 1] - gates.start[steps.gate[i]]
    return moves
