"""The automaton of an existential quantifier, by projection and the subset construction.

The automaton of the quantifier's body goes in. A state of the result is the set of the states that
the body can be in, as the variable takes all its values. Three things keep those sets few. None
changes what is accepted:

- A set that has a state also has every state whose language that one includes (`_inclusion.py`).
  Only its maximal members, an *antichain*, need then be combined.
- A state that can never accept is in no set.
- A set with a state that must accept becomes the set of all states.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from gspdom._base.kernel import Array
from gspdom._graph.batch import bounds
from gspdom.logic._automaton import Automaton
from gspdom.logic._inclusion import inclusions
from gspdom.logic._reachable import Combine, reachable
from gspdom.logic._sorts import ABSENT, OPERATIONS, Sorts, digit_count, digit_fits
from gspdom.logic._syntax import Variable


def projection(variable: Variable, body: Automaton) -> Automaton:
    """The automaton that accepts if `body` does for some value of the variable."""
    if variable not in body.sorts.variables:  # A piece has a vertex, so there is a value.
        return body
    sorts = Sorts(tuple(v for v in body.sorts.variables if v != variable))
    sets = _BitSets(body, variable, sorts)
    body_fit = [body.sorts.extended(variable, operation).T for operation in OPERATIONS]

    def combiner(sort: Array, rows: Array) -> Combine:
        members, start, count = sets.antichains(sort, rows)

        def combine(operation: int, fit: Array, left: Array, right: Array) -> Array:
            found = np.zeros((len(fit), rows.shape[1]), np.int64)
            digits = digit_fits(variable, operation)
            for fits, a, b in zip(body_fit[operation], digits.left, digits.right, strict=True):
                own_fit, first_left, first_right = fits[fit], start[a][left], start[b][right]
                for i, j, pair in _cells(count[a][left], count[b][right]):
                    operands = members[first_left[pair] + i], members[first_right[pair] + j]
                    results = body.step(operation, own_fit[pair], *operands)
                    for word, column in zip(found.T, sets.closure.T, strict=True):
                        word[pair] |= column[results]
            return found

        return combine

    def accepts(sort: Array, rows: Array) -> Array:
        return np.asarray((rows & sets.union(body.accepts)[sort]).any(axis=1))

    is_leaf = np.isin(np.arange(len(body.sort)), body.leaf[body.sorts.leaves])
    leaf_rows = np.zeros((len(sorts), sets.closure.shape[1]), np.int64)
    np.bitwise_or.at(leaf_rows, sets.sort[is_leaf], sets.closure[is_leaf])
    return reachable(sorts, leaf_rows[sorts.leaves], combiner, accepts)


def _cells(heights: Array, widths: Array) -> Iterator[tuple[int, int, Array]]:
    """Yield each row and column that some of these rectangles have, with the positions of those."""
    row, tall = 0, np.flatnonzero(widths)
    while len(tall := tall[heights[tall] > row]):
        column, wide = 0, tall
        while len(wide):
            yield row, column, wide
            column += 1
            wide = wide[widths[wide] > column]
        row += 1


class _BitSets:
    """Sets of the body's states, as rows of 64-bit words.

    The states of one set differ in sort only by the variable's digit. So each state needs a bit of
    its own only among those.
    """

    def __init__(self, body: Automaton, variable: Variable, sorts: Sorts) -> None:
        self.sort = body.sorts.restricted(sorts)[body.sort]  # [state]: without the variable
        self._digit, self._digits = body.sorts.digit(variable)[body.sort], digit_count(variable)
        is_live = body.may_accept()
        live = is_live.nonzero()[0]
        self._by_bit = live[np.lexsort((self._digit[live], self.sort[live]))]
        self._first = bounds(np.bincount(self.sort[live], minlength=len(sorts)))
        bit = np.arange(len(live)) - self._first[self.sort[self._by_bit]]
        self._alone = np.zeros((len(is_live), 1 + bit.max(initial=0) // 64), np.int64)
        self._alone[self._by_bit, bit // 64] = 1 << bit % 64

        lower, upper = inclusions(body)
        self._below = np.zeros_like(self._alone)
        np.bitwise_or.at(self._below, upper, self._alone[lower])
        self.closure = self._alone | self._below  # [state]: all that a set with it must have
        is_sure = ~body.negated().may_accept() & is_live
        if variable.is_vertex:  # An absent vertex may be absent from the whole graph.
            is_sure &= self._digit != ABSENT
        self.closure[is_sure] = self.union(is_live)[self.sort[is_sure]]

    def union(self, wanted: Array) -> Array:
        """For each sort, the set of its states at which the mask `wanted` is true."""
        rows = np.zeros((len(self._first) - 1, self._alone.shape[1]), np.int64)
        np.bitwise_or.at(rows, self.sort[wanted], self._alone[wanted])
        return rows

    def antichains(self, sort: Array, rows: Array) -> tuple[Array, Array, Array]:
        """The maximal members of some sets, laid end to end by set and then by digit.

        Also returns, by [digit, set], where those members start and how many there are.
        """
        owner, members = self._members(sort, rows)
        covered = np.zeros_like(rows)
        np.bitwise_or.at(covered, owner, self._below[members])
        owner, members = self._members(sort, rows & ~covered)
        key = owner * self._digits + self._digit[members]
        count = np.bincount(key, minlength=len(sort) * self._digits)
        start, count = (x.reshape(len(sort), -1).T.copy() for x in (bounds(count)[:-1], count))
        return members, start, count

    def _members(self, sort: Array, rows: Array) -> tuple[Array, Array]:
        """For each member of each set, the set's position and the state."""
        octets = np.ascontiguousarray(rows, "<i8").view(np.uint8)
        owner, bit = np.unpackbits(octets, axis=1, bitorder="little").nonzero()
        return owner, self._by_bit[self._first[sort[owner]] + bit]
