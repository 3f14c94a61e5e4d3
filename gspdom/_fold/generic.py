"""The fold, in any semiring. This is the algorithm; the kernels are its min-plus case, compiled.

The paper keeps, at each node of the parse tree, a smallest set S(x, y) for each pair of terminal
states. Its procedures for leaves and for s-, p- and g-vertices all have one shape:

    S(state) = Minsize { S_left(a) union S_right(b) : a and b combine to state }

Here the pairs (a, b) are a gate's moves, Minsize is the semiring's `add` and union is its `mul`.
An entry that the paper calls undefinable is absent from the table. A vertex is charged once, at the
step where it stops being a terminal, so the two sides of a union never overlap.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Protocol, TypeAlias, TypeVar

from gspdom._errors import InputError
from gspdom._fold.circuit import LEAF_TABLE, UNIT, Circuit

T = TypeVar("T")

Table: TypeAlias = dict[int, T]
Prices: TypeAlias = Callable[[int], Mapping[int, T]]
"""For a vertex's number, the factor of each label that it may take."""


class Semiring(Protocol[T]):
    """A commutative semiring. `gspdom.testing.check_semiring` tests its laws.

    The fold passes one value to many calls, so `add` and `mul` must not change their arguments.
    """

    @property
    def zero(self) -> T:
        """The sum over no solutions."""

    @property
    def one(self) -> T:
        """The product over no vertices."""

    def add(self, a: T, b: T, /) -> T:
        """Combine alternatives."""

    def mul(self, a: T, b: T, /) -> T:
        """Combine parts of one solution."""


def require_semiring(semiring: object) -> None:
    """Check that every member of the protocol is there."""
    for member in ("zero", "one", "add", "mul"):
        if not hasattr(semiring, member):
            raise InputError(f"A semiring needs `{member}`, and {semiring!r} has none.")


def fold_tables(
    circuit: Circuit, semiring: Semiring[T], prices: Prices[T], *, keep: bool
) -> dict[int, Table[T]]:
    """The table of each step. Unless `keep`, a table is freed as soon as it has been read."""
    one, add, mul = semiring.one, semiring.add, semiring.mul
    tables = {UNIT: {0: one}}

    def read(step: int) -> Table[T]:
        return tables[step] if keep or step <= LEAF_TABLE else tables.pop(step)

    for step, left_step, right_step, gate, vertex in circuit.upward():
        left, right = read(left_step), read(right_step)
        price = prices(vertex) if vertex < circuit.vertex_count else {0: one}
        table = tables[step] = {}
        for a, b, state, label in circuit.gates.moves(gate):
            if a in left and b in right and label in price:
                term = mul(left[a], right[b])
                if price[label] is not one:
                    term = mul(term, price[label])
                table[state] = add(table[state], term) if state in table else term
    return tables


def fold_total(circuit: Circuit, semiring: Semiring[T], prices: Prices[T]) -> T:
    """The sum, over all solutions, of the product of their vertices' prices."""
    return fold_tables(circuit, semiring, prices, keep=False)[circuit.root].get(0, semiring.zero)
