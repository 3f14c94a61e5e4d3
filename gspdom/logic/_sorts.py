"""The sorts of pieces whose vertices carry the values of some variables.

An automaton for a formula reads a piece together with a value for each free variable. The piece's
*sort*, as in a many-sorted algebra, is what another piece must agree with:

- For a vertex variable, where that vertex is: absent, the source, the target, or closed inside.
- For a labelling, the labels of the source and the target.

So a sort has a digit for each variable, and is numbered in mixed radix. Only a few pairs of sorts
fit together under an operation, and automata store transitions for those pairs alone.
"""

from __future__ import annotations

import math
from functools import cache, cached_property
from itertools import product
from typing import NamedTuple

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._graph.forest import GENERALIZED, PARALLEL, SERIES
from gspdom.logic._syntax import Variable

ABSENT, SOURCE, TARGET, INSIDE = range(4)
OPERATIONS = SERIES, PARALLEL, GENERALIZED

# For each operation: where a vertex may be in the left piece and in the right, and so in the result
_ELSEWHERE = (ABSENT, ABSENT, ABSENT), (INSIDE, ABSENT, INSIDE), (ABSENT, INSIDE, INSIDE)
_AT_A_TERMINAL = {
    SERIES: ((SOURCE, ABSENT, SOURCE), (TARGET, SOURCE, INSIDE), (ABSENT, TARGET, TARGET)),
    PARALLEL: ((SOURCE, SOURCE, SOURCE), (TARGET, TARGET, TARGET)),
    GENERALIZED: ((SOURCE, ABSENT, SOURCE), (TARGET, SOURCE, TARGET), (ABSENT, TARGET, INSIDE)),
}


class Fits(NamedTuple):
    """The pairs of sorts that fit under one operation, with the sort of each result."""

    left: Array
    right: Array
    result: Array


def digit_count(variable: Variable) -> int:
    """The number of values of this variable's digit. A labelling's is source × labels + target."""
    return 4 if variable.is_vertex else variable.label_count**2


@cache
def digit_fits(variable: Variable, operation: int) -> Fits:
    """The pairs of this variable's digits that fit under an operation."""
    if variable.is_vertex:
        return Fits(*np.array([*_ELSEWHERE, *_AT_A_TERMINAL[operation]]).T)
    size = variable.label_count
    if operation == PARALLEL:
        return Fits(*np.tile(np.arange(size * size), (3, 1)))
    x, y, z = np.array(list(product(range(size), repeat=3))).T
    return Fits(x * size + y, y * size + z, x * size + (z if operation == SERIES else y))


@attrs.frozen(eq=False)
class Sorts:
    """All sorts for these variables, which are in sorted order."""

    variables: tuple[Variable, ...]

    def shape(self, operation: int | None = None) -> tuple[int, ...]:
        """The radix of each variable, in the numbers of sorts or else of an operation's fits."""
        if operation is None:
            return tuple(map(digit_count, self.variables))
        return tuple(len(digit_fits(v, operation).left) for v in self.variables)

    def __len__(self) -> int:
        return math.prod(self.shape())

    def digit(self, variable: Variable) -> Array:
        """For each sort, the digit of one variable."""
        return self.restricted(Sorts((variable,)))

    def labels(self, variable: Variable) -> tuple[Array, Array]:
        """For each sort, the labels that a labelling gives the source and the target."""
        return np.divmod(self.digit(variable), variable.label_count)

    @cached_property
    def leaves(self) -> Array:
        """The sorts that a single edge can have: those with no vertex inside."""
        return self._without(INSIDE).nonzero()[0]

    @cached_property
    def is_whole(self) -> Array:
        """For each sort, whether a whole graph can have it: whether no vertex is absent."""
        return self._without(ABSENT)

    @cached_property
    def fits(self) -> tuple[Fits, ...]:
        """For each operation, the pairs of sorts that fit: those in which every digit does."""
        found = []
        for operation in OPERATIONS:
            columns = np.zeros((3, 1), np.int64)
            for variable in self.variables:
                digits = np.array(digit_fits(variable, operation))
                columns = columns[:, :, None] * digit_count(variable) + digits[:, None, :]
                columns = columns.reshape(3, -1)
            found.append(Fits(*columns))
        return tuple(found)

    def restricted(self, fewer: Sorts, operation: int | None = None) -> Array:
        """For each sort, or each fit of an operation, its number among those of fewer variables."""
        shape = self.shape(operation)
        own = [k if v in fewer.variables else 1 for v, k in zip(self.variables, shape, strict=True)]
        return np.broadcast_to(np.arange(math.prod(own)).reshape(own), shape).ravel()

    def extended(self, variable: Variable, operation: int | None = None) -> Array:
        """The number of each sort, or each fit of an operation, as a matrix.

        The row is its number without `variable`, and the column its number for that one alone.
        """
        shape, axis = self.shape(operation), self.variables.index(variable)
        numbers = np.arange(math.prod(shape)).reshape(shape)
        return np.moveaxis(numbers, axis, -1).reshape(-1, shape[axis])

    def _without(self, place: int) -> Array:
        """For each sort, whether no vertex variable is in this place."""
        found = np.ones(len(self), np.bool_)
        for variable in self.variables:
            if variable.is_vertex:
                found &= self.digit(variable) != place
        return found
