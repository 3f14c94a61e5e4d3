"""Truth tables as steps of a circuit, by way of a decision diagram.

A circuit goes in, with the truth table of each component that it leaves out, and the circuit of the
whole graph comes out. Each table becomes a quasi-reduced ordered decision diagram. That has a level
for each vertex, and so a step. Its entries are the distinct sets of ways to label that vertex and
the later ones.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from gspdom._base.kernel import Array
from gspdom._fold.circuit.wiring import UNIT, Circuit, extend, unsolvable
from gspdom._fold.compiled.transitions import PRODUCT, end_to_end, transition_table


def with_diagrams(
    circuit: Circuit, parts: Iterable[tuple[Array, Array]], label_count: int
) -> Circuit:
    """The circuit whose solutions are those of `circuit`, each with any solution of every part.

    A part is some vertices, and whether each of their labellings is a solution. The labellings are
    in lexicographic order.
    """
    operations, rows = [circuit.operations], list[tuple[int, int, int, int]]()
    total = circuit.root
    for vertices, is_solution in parts:
        if not is_solution.any():
            return unsolvable(circuit)
        step = UNIT
        entry = is_solution.astype(np.int32) - 1  # by the earlier vertices' labels; -1 for none
        for vertex in vertices[::-1].tolist():
            by_label = entry.reshape(-1, label_count)
            is_live = (by_label >= 0).any(axis=1)
            as_bytes = by_label[is_live].view(f"V{4 * label_count}").ravel()
            distinct, number = np.unique(as_bytes, return_inverse=True)
            distinct = distinct.view(np.int32).reshape(-1, label_count)
            state, label = (distinct >= 0).nonzero()
            operation = len(circuit.operations.size) + len(operations) - 1
            operations.append(
                transition_table(len(distinct), distinct[state, label], 0, state, label)
            )
            rows.append((step, UNIT, operation, vertex))
            step, entry = circuit.root + len(rows), np.full(len(by_label), -1, np.int32)
            entry[is_live] = number
        rows.append((total, step, PRODUCT, circuit.vertex_count))
        total = circuit.root + len(rows)
    return extend(circuit, np.array(rows), end_to_end(operations))
