"""The fold of a circuit in any semiring, in plain Python.

A circuit, a semiring and the factor of each vertex's labels go in, and the tables or their total
come out. This is the recurrence of `algorithm.py`, with the combiners already tabulated. A table is
a dictionary by state, which leaves out the states that have no derivation.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TypeAlias, TypeVar

from gspdom._fold.circuit.wiring import LEAF_TABLE, UNIT, Circuit
from gspdom._fold.semiring import Semiring

T = TypeVar("T")

Table: TypeAlias = dict[int, T]
Prices: TypeAlias = Callable[[int], Mapping[int, T]]
"""For a vertex's number, the factor of each label that it may take."""


def fold_tables(
    circuit: Circuit, semiring: Semiring[T], prices: Prices[T], *, keep: bool
) -> dict[int, Table[T]]:
    """The table of each step. Unless `keep`, a table is dropped as soon as it has been read."""
    one, add, mul = semiring.one, semiring.add, semiring.mul
    tables = {UNIT: {0: one}}

    def read(step: int) -> Table[T]:
        return tables[step] if keep or step <= LEAF_TABLE else tables.pop(step)

    for step, left_step, right_step, operation, vertex in circuit.upward():
        left, right = read(left_step), read(right_step)
        price = prices(vertex) if vertex < circuit.vertex_count else {0: one}
        table = tables[step] = {}
        for a, b, state, label in circuit.operations.transitions(operation):
            if a in left and b in right and label in price:
                term = mul(left[a], right[b])
                if price[label] is not one:
                    term = mul(term, price[label])
                table[state] = add(table[state], term) if state in table else term
    return tables


def fold_total(circuit: Circuit, semiring: Semiring[T], prices: Prices[T]) -> T:
    """The sum, over all solutions, of the product of their vertices' prices."""
    return fold_tables(circuit, semiring, prices, keep=False)[circuit.root].get(0, semiring.zero)
