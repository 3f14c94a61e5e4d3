"""The semirings of a family, on arrays: least costs, and counts by value."""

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
    """`label_weights` has a factor for each label."""

    add_at: Callable[[Array, Array, Array], object]  # to a table of zeros, as `numpy.add.at` does
    mul: Callable[[Array, Array], Array]
    zero: Any
    one: Any
    label_weights: Array

    def initial_table(self) -> Array:
        """The table before any vertex."""
        return np.full(1, self.one, self.label_weights.dtype)

    def terms(self, operation: TransitionTables, table: Array) -> Array:
        """What each move brings. A gate here reads one table, and its `right` marks a closing."""
        terms: Array = table[operation.left]
        return (
            self.mul(terms, self.label_weights[operation.label])
            if operation.right[:1].any()
            else terms
        )

    def sum_by_entry(self, operation: TransitionTables, terms: Array) -> Array:
        """The table that the gate makes of those."""
        table = np.full(int(operation.size[0]), self.zero, self.label_weights.dtype)
        self.add_at(table, operation.state, terms)
        return table

    def apply(self, operations: Iterable[TransitionTables], table: Array) -> Array:
        """Fold a table through the gates."""
        for operation in operations:
            table = self.sum_by_entry(operation, self.terms(operation, table))
        return table


def min_plus(label_values: LabelValues, maximize: bool) -> ArraySemiring:
    """A label costs its units, or minus those."""
    if max(map(abs, label_values.units)) > _LARGEST_VALUE:
        text = f"For a formula, values over one denominator must be at most {_LARGEST_VALUE:,}."
        raise InputError(text)
    label_weights = np.array(label_values.units, np.float64)
    return ArraySemiring(
        np.minimum.at, np.add, math.inf, 0, -label_weights if maximize else label_weights
    )


def counting(exponents: Sequence[int], bits: int) -> ArraySemiring:
    """Label k counts x**exponents[k], where x is 2**bits."""
    return ArraySemiring(_add_at, _shifted, 0, 1, np.array(exponents, object) * bits)


def _add_at(table: Array, entries: Array, terms: Array) -> None:
    """One term of each entry is just put there, as adding a long integer to 0 would copy it."""
    owner, transitions = np.empty(len(table), np.int64), np.arange(len(terms))
    owner[entries] = transitions
    is_own = owner[entries] == transitions
    table[entries[is_own]] = terms[is_own]
    np.add.at(table, entries[~is_own], terms[~is_own])


def _shifted(terms: Array, bits: Array) -> Array:
    np.left_shift(terms, bits, out=terms, where=bits != 0)
    return terms
