"""Semirings on NumPy arrays, which apply a family's transition tables to a table of values.

An operation and a table go in, and the next table comes out: a sparse matrix-vector product.
`min_plus` gives least costs. `counting` gives counts by value, with each polynomial held as one
long integer (Kronecker substitution).

Every operation here reads just one table, so its `right` column indexes nothing. It is 1 if the
operation closes a vertex, and otherwise 0.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from gspdom._base.kernel import Array
from gspdom._errors import InputError
from gspdom._fold.compiled.transitions import TransitionTables
from gspdom._problem.label_values import LabelValues

_LARGEST_VALUE = 2**16  # of a label, so that doubles hold every sum exactly


class ArraySemiring(NamedTuple):
    """A semiring whose sum and product act on whole arrays."""

    add_at: Callable[[Array, Array, Array], object]  # as `numpy.add.at`, into a table of `zero`
    mul: Callable[[Array, Array], Array]
    zero: Any
    one: Any
    label_weights: Array  # for each label, what `mul` applies as a vertex with that label closes

    def initial_table(self) -> Array:
        """The table of the graph with no vertices: a single entry, which is `one`."""
        return np.full(1, self.one, self.label_weights.dtype)

    def terms(self, operation: TransitionTables, table: Array) -> Array:
        """Each transition's source entry, times its label's weight if a vertex closes."""
        terms: Array = table[operation.left]
        return (
            self.mul(terms, self.label_weights[operation.label])
            if operation.right[:1].any()
            else terms
        )

    def sum_by_entry(self, operation: TransitionTables, terms: Array) -> Array:
        """The operation's output: each entry is the sum of the `terms` that lead to it."""
        table = np.full(int(operation.size[0]), self.zero, self.label_weights.dtype)
        self.add_at(table, operation.state, terms)
        return table

    def apply(self, operations: Iterable[TransitionTables], table: Array) -> Array:
        """Apply the operations to `table` in order, and return the last table."""
        for operation in operations:
            table = self.sum_by_entry(operation, self.terms(operation, table))
        return table


def min_plus(label_values: LabelValues, maximize: bool) -> ArraySemiring:
    """The min-plus semiring. A label costs its value as an integer, negated if `maximize`."""
    if max(map(abs, label_values.units)) > _LARGEST_VALUE:
        text = f"For a formula, values over one denominator must be at most {_LARGEST_VALUE:,}."
        raise InputError(text)
    label_weights = np.array(label_values.units, np.float64)
    return ArraySemiring(
        np.minimum.at, np.add, math.inf, 0, -label_weights if maximize else label_weights
    )


def counting(exponents: Sequence[int], bits: int) -> ArraySemiring:
    """The semiring of polynomials at x = 2**bits, in which label k weighs x**exponents[k].

    A weight is stored as a number of bits to shift by. With `bits=0` it gives plain counts.
    """
    return ArraySemiring(_add_at, _shifted, 0, 1, np.array(exponents, object) * bits)


def _add_at(table: Array, entries: Array, terms: Array) -> None:
    """Do what `numpy.add.at` does, to a table of zeros.

    One term of each entry is assigned and not added, as adding a long integer to 0 would copy it.
    """
    owner, transitions = np.empty(len(table), np.int64), np.arange(len(terms))
    owner[entries] = transitions
    is_own = owner[entries] == transitions
    table[entries[is_own]] = terms[is_own]
    np.add.at(table, entries[~is_own], terms[~is_own])


def _shifted(terms: Array, bits: Array) -> Array:
    """Multiply each term by 2**bits, in place."""
    np.left_shift(terms, bits, out=terms, where=bits != 0)
    return terms
