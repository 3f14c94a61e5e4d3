"""Build an automaton from a recipe, by finding every state that can be reached from a leaf.

A recipe describes each state by a row of integers: a pair of states for a product, or a bit set for
the subset construction. It says which rows the leaves have, how two rows combine, and which rows
accept. The search goes in rounds, and each combines the newest states with all the others, many
pairs at a time.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from gspdom._base.kernel import Array
from gspdom._graph.batch import bounds
from gspdom.logic._automaton import Automaton, blocks_of, minimal, pairs
from gspdom.logic._sorts import OPERATIONS, Fits, Sorts

MAX_TRANSITIONS = 12_000_000  # of any one automaton. They take a few seconds and under 1 GB.
_AT_ONCE = 1 << 14  # pairs of states. The arrays for so many stay in the processor's cache.
_ODD = np.int64(0x5851F42D4C957F2D)  # a multiplier that mixes the bits of a hash

Combine: TypeAlias = Callable[[int, Array, Array, Array], Array]
"""From an operation, and arrays of fits, left states and right states, the rows of the results."""


class TooManyStatesError(Exception):
    """An automaton has outgrown the limit."""


def reachable(
    sorts: Sorts,
    leaf_rows: Array,
    combiner: Callable[[Array, Array], Combine],
    accepts: Callable[[Array, Array], Array],
) -> Automaton:
    """The minimal automaton of a recipe.

    `leaf_rows` has a row for each of `sorts.leaves`. The two functions are given the sorts and the
    rows of all states that are known. `combiner` returns the function that combines those states,
    and `accepts` says for each whether it accepts.
    """
    states = _States(leaf_rows.shape[1])
    leaves, done = states.number(sorts.leaves, leaf_rows), 0
    found: list[list[tuple[Array, ...]]] = [[] for _ in OPERATIONS]
    while done < len(states.sort):
        combine, sort = combiner(states.sort, states.rows), states.sort
        for operation, fits in enumerate(sorts.fits):
            for fit, left, right in _new_pairs(fits, sort, done, len(sorts)):
                known = len(states.sort)
                result = states.number(fits.result[fit], combine(operation, fit, left, right))
                found[operation].append((fit, left, right, result))
                if known < len(states.sort):
                    _check_size(sorts, states.sort)
        done = len(sort)

    order = states.sort.argsort(kind="stable")
    rank, first = order.argsort(), bounds(np.bincount(states.sort, minlength=len(sorts)))
    tables = []
    for fits, parts in zip(sorts.fits, found, strict=True):
        blocks = blocks_of(fits, first)
        tables.append(table := np.empty(blocks.size, np.int64))
        while parts:
            fit, left, right, result = parts.pop()
            table[blocks.place(fit, rank[left], rank[right])] = rank[result]
    leaf = np.zeros(len(sorts), np.int64)
    leaf[sorts.leaves] = rank[leaves]
    accepting = accepts(states.sort, states.rows) & sorts.is_whole[states.sort]
    return minimal(Automaton(sorts, states.sort[order], leaf, accepting[order], tuple(tables)))


def sorts_within_limit(sorts: Sorts) -> Sorts:
    """Return `sorts`, unless even one state of each would make too many transitions."""
    if sum(math.prod(sorts.shape(operation)) for operation in OPERATIONS) > MAX_TRANSITIONS:
        raise TooManyStatesError
    return sorts


def _check_size(sorts: Sorts, sort: Array) -> None:
    """Raise `TooManyStatesError` if states of these sorts have too many transitions."""
    count = np.bincount(sort, minlength=len(sorts))
    if sum(count[fits.left] @ count[fits.right] for fits in sorts.fits) > MAX_TRANSITIONS:
        raise TooManyStatesError


def _new_pairs(
    fits: Fits, sort: Array, done: int, sort_count: int
) -> Iterator[tuple[Array, Array, Array]]:
    """Yield arrays (fit, left, right) of the pairs of states that fit, unless both are old.

    The old states are the first `done`.
    """
    by_sort = sort.argsort(kind="stable")
    first = bounds(np.bincount(sort, minlength=sort_count))
    first_new = first[:-1] + np.bincount(sort[:done], minlength=sort_count)
    # Each left state goes with a run of right ones: all if it is new, or else the new ones.
    fit, row, _ = pairs(np.diff(first)[fits.left], np.ones_like(fits.left))
    left, right_sort = by_sort[first[fits.left][fit] + row], fits.right[fit]
    start = np.where(left < done, first_new[right_sort], first[right_sort])
    length = first[right_sort + 1] - start
    ends = bounds(length)
    cuts = ends.searchsorted([*range(0, ends[-1], _AT_ONCE), ends[-1]])
    for begin, end in pairwise(sorted({*cuts.tolist()})):
        run = np.arange(begin, end).repeat(length[begin:end])
        right = by_sort[np.arange(ends[begin], ends[end]) + (start[run] - ends[run])]
        yield fit[run], left[run], right


class _States:
    """The states found so far, each with its sort and its row, and a hash index to look them up."""

    def __init__(self, width: int) -> None:
        self.sort, self.rows = np.empty(0, np.int64), np.empty((0, width), np.int64)
        self._hashes = self._by_hash = np.empty(0, np.int64)

    def number(self, sort: Array, rows: Array) -> Array:
        """The state with each of these sorts and rows. Those that are new are added."""
        hashes = sort * _ODD
        for column in rows.T:
            hashes = (hashes ^ hashes >> 29 ^ column) * _ODD
        found, missing = np.zeros(len(sort), np.int64), np.arange(len(sort))
        if len(self.sort):
            found = self._look_up(hashes)
            missing = self._differ(found, sort, rows)
        while len(missing):  # A second time only for rows whose hashes collide
            _, first, rank = np.unique(hashes[missing], return_index=True, return_inverse=True)
            found[missing], new = len(self.sort) + rank, missing[first]
            self.sort, self.rows = (
                np.append(self.sort, sort[new]),
                np.vstack([self.rows, rows[new]]),
            )
            self._hashes = np.append(self._hashes, hashes[new])
            self._by_hash = self._hashes.argsort(kind="stable")
            missing = missing[self._differ(found[missing], sort[missing], rows[missing])]
        return found

    def _look_up(self, hashes: Array) -> Array:
        """For each hash, a state that has it, or else some other state."""
        place = self._hashes[self._by_hash].searchsorted(hashes)
        return self._by_hash.take(place, mode="clip")

    def _differ(self, states: Array, sort: Array, rows: Array) -> Array:
        """The positions at which `states` do not have these sorts and rows."""
        is_other = (self.sort[states] != sort) | (self.rows[states] != rows).any(axis=1)
        return np.flatnonzero(is_other)
