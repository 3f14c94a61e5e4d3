"""Simulated annealing on a tree decomposition, which returns one with smaller tables.

A *rotation* turns the joins ((a, b), c) into ((a, c), b). Only the inner join's terminals change,
so it is judged in time linear in the width. One that adds work is made by chance, and ever less
often. Each is judged against its own two joins, so small joins keep moving out of the way of large.

The bounds in `domains.py` are about the square of what pruning leaves, so they make a poor guide.
Instead a join's work is *forecast* as a product with a factor for each vertex in its bag. A vertex
with pendants has a smaller factor, as they all but decide its label. The factors are kept as their
logarithms, the *weights*.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import Array, Kernel, helper
from gspdom._fold.decomposition.core import Core
from gspdom._fold.decomposition.tree_decomposition import (
    BagScratch,
    Decomposition,
    fill_bag,
    sort_bag,
)
from gspdom._graph.reduction import NONE

_SWEEPS = 16  # At each temperature. Small joins are the most and matter least, so they get one.
_SMALL = 0.35  # A join is small if its work is below that of the largest, raised to this power.
_HOT, _COLD = 2, 12  # A rotation that multiplies work by q has a chance of 1 / q ** this.

# The forecast, fitted to the pruned tables of street maps and power grids. A steeper one gives
# worse decompositions for every problem tried, as it minds only the few largest joins.
_BASE = 1.11  # the factor for a weight of 1
_PLAIN, _WITH_PENDANTS = 4, 2  # the weight of a vertex without pendants, and with them
_SHARED = 1  # Added for a vertex that both children have, as several pairs of states merge to one.
_EXCESS = 16  # Added for each vertex too many in a bag, to outweigh any choice of vertices.


class _Tree(NamedTuple):
    """A decomposition in a form that can be rotated. A child may come after its parent."""

    left: Array
    right: Array
    kept: Array  # how many terminals each node has; a spare node comes last
    terminals: Array  # [node, i]: the node's i-th terminal
    work: Array  # each node's forecast
    weight: Array  # of each vertex
    excess: Array  # for each size of bag, the weight that is added for being too wide
    power: Array  # the work for each total of weights
    mark: Array  # for each vertex, the last stamp that it got; then the last stamp of all


def annealed(
    core: Core, decomposition: Decomposition, width: int, widest: int, states: int
) -> tuple[Decomposition, int] | None:
    """A cheaper decomposition no wider than `widest`, and its width; or None.

    None means that none was found, or that the fold is not worth a search. `width` is that of the
    given decomposition. Runs grow longer for as long as the fold would repay them, and each starts
    where the last ended. For that choice alone, the factor of a vertex without pendants is taken to
    be the square root of `states`, the number of its states.
    """
    weight, excess, power = _scale(core, width, widest)
    bag_size = np.diff(decomposition.start)
    sums = np.append(0, weight[decomposition.vertex].cumsum())
    shared = bag_size - decomposition.own
    work = power[np.diff(sums[decomposition.start]) + _SHARED * shared + excess[bag_size]]
    steepness = math.log(states, _BASE) / (2 * _PLAIN)
    total, cost, per_stage = work.sum(), (work**steepness).sum(), 4 * len(work)
    affordable = min(cost / tuning.WORK_PER_TRY, tuning.MOST_TRIES)
    if cost < tuning.ANNEAL_WORK or tuning.ANNEAL_STAGES[0] * per_stage > affordable:
        return None
    tree = _as_tree(decomposition, width, work, weight, excess, power)
    best, least, tries = None, total if width <= widest else math.inf, 0
    for run, wanted in enumerate(tuning.ANNEAL_STAGES):
        affordable = min(cost / tuning.WORK_PER_TRY, tuning.MOST_TRIES - tries)
        stages = min(wanted, int(affordable / per_stage))
        if stages < tuning.ANNEAL_STAGES[0]:
            break
        before, spent = total, _run(tree, stages, tries)
        total, tries, per_stage = work.sum(), tries + spent, spent // stages + 1
        if total < least and (found := _as_decomposition(core, tree))[1] <= widest:
            best, least, cost = found, total, (work**steepness).sum()
        if (run > 0 and total > tuning.ANNEAL_HOPELESS) or (
            run > 1 and tuning.ANNEAL_GAIN * total > before
        ):
            break
    return best


def _scale(core: Core, width: int, widest: int) -> tuple[Array, Array, Array]:
    """The arrays `weight`, `excess` and `power` of a `_Tree`, from which forecasts are made."""
    weight, ends = np.full(len(core.name), _PLAIN), core.vertex.reshape(-1, 2)
    weight[ends[np.diff(core.first)[ends[:, 0]] == 1]] = _WITH_PENDANTS
    bag_size = np.arange(2 * width + 3)
    excess = _EXCESS * np.maximum(bag_size - widest - 1, 0)
    return weight, excess, np.full((_PLAIN + _SHARED) * len(bag_size) + excess[-1], _BASE).cumprod()


def _as_tree(
    decomposition: Decomposition, width: int, work: Array, weight: Array, *scale: Array
) -> _Tree:
    """A copy that can be rotated. No node of it can get more than `width + 1` terminals."""
    terminals = np.zeros((len(work) + 1, width + 2), np.uint32)
    rows, columns = np.nonzero(np.arange(width + 1) < decomposition.kept[:, None])
    terminals[rows, columns] = decomposition.vertex[decomposition.start[rows] + columns]
    left, right = decomposition.left.copy(), decomposition.right.copy()
    nodes = left, right, np.append(decomposition.kept, 0), terminals, work
    return _Tree._make((*nodes, weight, *scale, np.zeros(len(weight) + 1, np.int64)))


def _run(tree: _Tree, stages: int, seed: int) -> int:
    """Cool the tree from hot to cold in `stages` temperatures, and count the rotations tried."""
    chances, tries = np.arange(0.5, 256) / 256, 0
    for coldness in np.linspace(_HOT, _COLD, stages):
        small, slack = tree.work.max() ** _SMALL, chances ** (-1 / coldness)
        tries += _sweeps(tree, small, slack, seed + tries + 1, microseconds=100 * len(tree.work))
    return tries


@helper
def _stamp(tree: _Tree, node: int) -> int:
    """Mark the node's terminals with the last stamp, and return their total weight."""
    total, stamp = 0, tree.mark[len(tree.weight)]
    for i in range(tree.kept[node]):
        tree.mark[tree.terminals[node, i]] = stamp
        total += tree.weight[tree.terminals[node, i]]
    return total


@helper
def _forecast(tree: _Tree, a: int, b: int) -> float:
    """The work that is forecast for the join of the nodes `a` and `b`."""
    stamp = tree.mark[len(tree.weight)] = tree.mark[len(tree.weight)] + 1
    total, bag_size = _stamp(tree, a), tree.kept[a]
    for i in range(tree.kept[b]):
        v = tree.terminals[b, i]
        is_own = tree.mark[v] != stamp
        total = total + _SHARED + is_own * (tree.weight[v] - _SHARED)
        bag_size = bag_size + is_own
    return float(tree.power[total + tree.excess[bag_size]])


@helper
def _rotate(tree: _Tree, outer: int, inner: int, a: int, b: int, c: int, slack: float) -> None:
    """Make ((a, b), c) into ((a, c), b), unless that multiplies their work by more than `slack`."""
    left, right, kept, terminals, work, weight, _, _, mark = tree
    stamp = mark[len(weight)] = mark[len(weight)] + 1
    _stamp(tree, b)
    _stamp(tree, outer)
    spare, count = len(left), 0
    for child in a, c:  # A terminal stays open if it is one of b's or of the outer join's.
        for i in range(kept[child]):
            v = terminals[spare, count] = terminals[child, i]  # One that closes is written over.
            count, mark[v] = count + (mark[v] == stamp), 0
            if count == terminals.shape[1]:
                return
    kept[spare] = count
    first, second = _forecast(tree, a, c), _forecast(tree, spare, b)
    if first + second <= slack * (work[inner] + work[outer]):
        left[inner], right[inner], work[inner], kept[inner] = a, c, first, count
        left[outer], right[outer], work[outer] = inner, b, second
        for i in range(count):
            terminals[inner, i] = terminals[spare, i]


@Kernel
def _sweeps(tree: _Tree, small: float, slack: Array, draw: int) -> int:
    """Try a random rotation at each join, in several sweeps, and count the tries.

    Joins with less work than `small` get only the first sweep. Each try takes a random item of
    `slack` as the most by which it may multiply the work. `draw` seeds the random numbers.
    """
    left, right, tries = tree.left, tree.right, 0
    for sweep in range(_SWEEPS):
        for outer in range(len(left)):
            if (sweep and tree.work[outer] < small) or right[outer] == NONE:
                continue
            draw = draw * 48271 % 0x7FFFFFFF  # Lehmer's generator
            inner, c = left[outer], right[outer]
            if right[inner] == NONE or (draw & 1 and right[c] != NONE):
                inner, c = c, inner
            if right[inner] != NONE:
                a, b = (left[inner], right[inner]) if draw & 2 else (right[inner], left[inner])
                _rotate(tree, outer, inner, a, b, c, slack[draw >> 2 & len(slack) - 1])
                tries += 1
    return tries


def _as_decomposition(core: Core, tree: _Tree) -> tuple[Decomposition, int]:
    """The decomposition that the tree now stands for, and its width."""
    pieces, size, nodes = len(core.step), len(core.name), len(tree.left)
    # A bag is no larger than the children's terminals put together.
    capacity = 2 * pieces + int(tree.kept.sum())
    vertex, seen = np.empty(capacity, np.int32), np.ones(capacity, np.int32)
    vertex[: 2 * pieces] = core.vertex
    left, right, old = np.full((3, nodes), NONE)
    own, kept = np.full((2, nodes), 2)
    start, up = 2 * np.arange(nodes + 1), np.empty(capacity, np.int8)
    decomposition = Decomposition(left, right, own, kept, start, vertex, up)
    scratch = BagScratch(seen, np.diff(core.first), *np.zeros((3, size), np.int64))
    _renumber(tree, pieces, decomposition, scratch, old, np.arange(size), microseconds=4 * capacity)
    used, width = decomposition.start[-1], int(np.diff(decomposition.start).max()) - 1
    return decomposition._replace(vertex=vertex[:used], up=decomposition.up[:used]), width


@Kernel
def _renumber(
    tree: _Tree,
    pieces: int,
    decomposition: Decomposition,
    scratch: BagScratch,
    old: Array,
    rank: Array,
) -> None:
    """Number the joins from the root down, and fill in the bags of `decomposition`.

    The child with more terminals goes left. `old` gets the node of `tree` for each new number.
    """
    free = old[len(old) - 1] = len(old) - 1
    for node in range(len(old) - 1, pieces - 1, -1):
        a, b = tree.left[old[node]], tree.right[old[node]]
        if b != NONE and tree.kept[b] > tree.kept[a]:
            a, b = b, a
        for side, child in (decomposition.left, a), (decomposition.right, b):
            if child >= pieces:
                free -= 1
                old[free] = child
            side[node] = free if child >= pieces else child
    for node in range(pieces, len(old)):
        fill_bag(decomposition, scratch, node)
        sort_bag(decomposition, rank, scratch, node)
