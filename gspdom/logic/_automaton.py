"""A deterministic tree automaton over the three operations, in arrays, and its minimisation.

It reads a parse tree from the leaves up. Every state has a sort (`_sorts.py`), and two states have
a transition exactly if their sorts fit. So an operation's table is one dense block for each pair of
sorts that fit, and the blocks are laid end to end.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._graph.batch import bounds
from gspdom.logic._sorts import OPERATIONS, Fits, Sorts


class Transitions(NamedTuple):
    """All transitions of one operation, in the order of its table."""

    fit: Array  # the number of the two states' pair of sorts
    left: Array
    right: Array
    result: Array


def pairs(heights: Array, widths: Array) -> tuple[Array, Array, Array]:
    """The block, row and column of every cell, in blocks of these sizes laid end to end."""
    sizes = heights * widths
    block = np.arange(len(sizes)).repeat(sizes)
    row, column = np.divmod(np.arange(len(block)) - bounds(sizes)[block], widths[block])
    return block, row, column


class Blocks(NamedTuple):
    """Where the transitions of one operation lie in its table."""

    origin: Array  # [fit]: where the transition of states 0 and 0 would be, if its block had one
    width: Array  # [fit]: the number of states of the right sort
    size: int  # of the table

    def place(self, fit: Array, left: Array, right: Array) -> Array:
        """The position of each transition."""
        found: Array = self.origin[fit] + left * self.width[fit] + right
        return found


def blocks_of(fits: Fits, first: Array) -> Blocks:
    """Lay out an operation's table. The states of sort `s` begin at `first[s]`."""
    height, width = np.diff(first)[fits.left], np.diff(first)[fits.right]
    start = bounds(height * width)
    return Blocks(start[:-1] - first[fits.left] * width - first[fits.right], width, int(start[-1]))


@attrs.frozen(eq=False)
class Automaton:
    """The automaton of a formula. Its states are numbered in order of their sorts."""

    sorts: Sorts
    sort: Array  # [state]
    leaf: Array  # [sort]: the state of a single edge, for the sorts in `sorts.leaves`
    accepts: Array  # [state]: whether the formula holds. It never does if a vertex is absent.
    tables: tuple[Array, ...]  # [operation]: the result of each transition

    @cached_property
    def first(self) -> Array:
        """For each sort, its first state; and then the number of states."""
        return bounds(np.bincount(self.sort, minlength=len(self.sorts)))

    @cached_property
    def blocks(self) -> tuple[Blocks, ...]:
        """The layout of each operation's table."""
        return tuple(blocks_of(fits, self.first) for fits in self.sorts.fits)

    @cached_property
    def transitions(self) -> tuple[Transitions, ...]:
        """The transitions of each operation, spelt out."""
        return tuple(
            Transitions(*_operands(fits, self.first), table)
            for fits, table in zip(self.sorts.fits, self.tables, strict=True)
        )

    def step(self, operation: int, fit: Array, left: Array, right: Array) -> Array:
        """The result of each of these transitions."""
        found: Array = self.tables[operation][self.blocks[operation].place(fit, left, right)]
        return found

    def negated(self) -> Automaton:
        """The automaton of the formula's negation."""
        return attrs.evolve(self, accepts=self.sorts.is_whole[self.sort] & ~self.accepts)

    def may_accept(self) -> Array:
        """For each state, whether some graph around a piece in that state is accepted."""
        found, count = self.accepts.copy(), -1
        while count < (count := int(found.sum())):
            for _, left, right, result in self.transitions:
                leads_there = found[result]
                found[left[leads_there]] = found[right[leads_there]] = True
        return found


def _operands(fits: Fits, first: Array) -> tuple[Array, Array, Array]:
    """The fit, the left state and the right state of each transition of one operation."""
    fit, row, column = pairs(np.diff(first)[fits.left], np.diff(first)[fits.right])
    return fit, first[fits.left][fit] + row, first[fits.right][fit] + column


def minimal(automaton: Automaton) -> Automaton:
    """The automaton with the fewest states that accepts the same, by Moore's partition refinement.

    Groups of states are split by a hash of where their transitions lead. A collision could only
    delay a split, since the result is returned only once every transition agrees with it.
    """
    generator = np.random.default_rng(0)
    group, kept = _numbered(2 * automaton.sort + automaton.accepts)
    while len(kept) < len(group):
        digest = np.zeros(len(group), np.int64)
        for _, left, right, result in automaton.transitions:
            of_group, of_right, of_left = generator.integers(2**63, size=(3, len(group)))
            outcome = of_group[group][result]
            np.add.at(digest, left, outcome * of_right[right])
            np.add.at(digest, right, outcome * of_left[left])
        count, (group, kept) = len(kept), _numbered(group * len(group) + _numbered(digest)[0])
        if len(kept) == count and (smaller := _quotient(automaton, group, kept)):
            return smaller
    return automaton


def _numbered(keys: Array) -> tuple[Array, Array]:
    """Number equal keys alike, in order of first appearance. Also give where each first appears."""
    _, first, rank = np.unique(keys, return_index=True, return_inverse=True)
    kept = np.sort(first)
    return kept.searchsorted(first)[rank], kept


def _quotient(automaton: Automaton, group: Array, kept: Array) -> Automaton | None:
    """The automaton with a state for each group, or None if a transition splits a group."""
    sort, accepts = automaton.sort[kept], automaton.accepts[kept]
    first, tables = bounds(np.bincount(sort, minlength=len(automaton.sorts))), []
    for operation in OPERATIONS:
        fit, left, right, result = automaton.transitions[operation]
        blocks = blocks_of(automaton.sorts.fits[operation], first)
        place, outcome = blocks.place(fit, group[left], group[right]), group[result]
        table = np.empty(blocks.size, np.int64)
        table[place] = outcome
        if (table[place] != outcome).any():
            return None
        tables.append(table)
    return Automaton(automaton.sorts, sort, group[automaton.leaf], accepts, tuple(tables))
