"""The search. A set of vertices is one integer, so each step moves all vertices at once.

Each vertex *prefers* its cheapest start state. A node of the search asks who would be left unhappy
if every undecided vertex had its way. If nobody, that is the best solution below the node.
Otherwise an unhappy vertex or one of its neighbours must give way, and the search branches on one.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from gspdom._compile.situations import Situations
from gspdom._graph.batch import Batch
from gspdom._kernel import Array, Kernel, helper, lowest_bit, popcount

MOST_VERTICES = 64
BYTES = 100_000  # at most, for the arrays
NODE_TIME = 15  # microseconds to interpret one node

UNFINISHED, SOLVED, INFEASIBLE = range(3)

_DEPTH, _BEST, _LEAST_EXTRA, _TOP = 0, 0, 1, 2
_NEW = -2
_BIT = np.left_shift(1, np.arange(64, dtype=np.int64))  # The last is negative.


class Search(NamedTuple):
    """The state of a search, which can be resumed. Its costs are in an array of their own."""

    bit: Array
    near: Array  # each vertex's neighbours
    prefer: Array  # for each start state, the vertices that prefer it
    sets: Array  # [depth, situation]: the vertices that are in it, if they take its start state
    undecided: Array  # [depth]
    able: Array  # for each start state, the vertices that can still take it
    trial: Array  # two rows of situations
    depth: Array


def new_search(rule: Situations, cost_type: Any) -> tuple[Search, Array]:
    """The arrays, and those for the best cost, the least extra cost and the cost at each depth."""
    starts, count, deepest = len(rule.label), len(rule.start), MOST_VERTICES + 2
    shapes = MOST_VERTICES, starts, (deepest, count), deepest, starts, (2, count)
    arrays = (np.zeros(shape, np.int64) for shape in shapes)
    return Search._make([_BIT, *arrays, np.array([_NEW])]), np.zeros(_TOP + deepest, cost_type)


@Kernel
def search_each(
    graphs: Batch,
    wanted: Array,
    rule: Situations,
    costs: Array,
    top: Any,
    nodes: int,
    search: Search,
    spent: Array,
    labels: Array,
    status: Array,
) -> None:
    """Give each graph this many nodes. If there is only one, a second call goes on from there."""
    for g in wanted:
        first, size = graphs.first[g], graphs.first[g + 1] - graphs.first[g]
        if len(wanted) > 1 or search.depth[_DEPTH] == _NEW:
            _begin(graphs, g, rule, costs, top, search, spent)
        for _ in range(nodes):
            if search.depth[_DEPTH] >= 0:
                _step(first, size, rule, costs, search, spent, labels)
            if search.depth[_DEPTH] < 0:
                status[g] = SOLVED if spent[_BEST] < top else INFEASIBLE
                break


@helper
def _begin(
    graphs: Batch, g: int, rule: Situations, costs: Array, top: Any, search: Search, spent: Array
) -> None:
    bit, near, prefer, sets, undecided, _, _, depth = search
    first, size = graphs.first[g], graphs.first[g + 1] - graphs.first[g]
    for q in range(len(rule.start)):
        sets[0, q] = 0
    for t in range(len(prefer)):
        prefer[t] = 0
    spent[_BEST], spent[_LEAST_EXTRA], spent[_TOP], undecided[0], depth[_DEPTH] = top, top, 0, 0, 0
    for v in range(size):
        near[v], best = 0, 0
        undecided[0] |= bit[v]
        for t in range(len(prefer)):
            if costs[first + v, rule.label[t]] < top:
                sets[0, t] |= bit[v]
            if costs[first + v, rule.label[t]] < costs[first + v, rule.label[best]]:
                best = t
        prefer[best] |= bit[v]
        least = costs[first + v, rule.label[best]]
        spent[_TOP] = min(top, spent[_TOP] + least)
        for t in range(len(prefer)):
            if t != best:
                spent[_LEAST_EXTRA] = min(
                    spent[_LEAST_EXTRA], costs[first + v, rule.label[t]] - least
                )
    for e in range(graphs.start[g], graphs.start[g + 1]):
        near[graphs.tails[e]] |= bit[graphs.heads[e]]
        near[graphs.heads[e]] |= bit[graphs.tails[e]]


@helper
def _tell(
    rule: Situations, start: int, neighbours: int, old: Array, i: int, new: Array, j: int
) -> None:
    """Row `j` of `new` is row `i` of `old`, once these vertices have met this start state."""
    for q in range(len(rule.start)):
        new[j, q] = old[i, q] & ~neighbours
    for q in range(len(rule.start)):
        if rule.after[start, q] >= 0:
            new[j, rule.after[start, q]] |= old[i, q] & neighbours


@helper
def _step(
    first: int,
    size: int,
    rule: Situations,
    costs: Array,
    search: Search,
    spent: Array,
    labels: Array,
) -> None:
    """Look at the deepest node: leave it, or branch."""
    bit, near, prefer, sets, undecided, able, _, depth = search
    d = depth[_DEPTH]
    everyone, left, cost = undecided[0], undecided[d], spent[_TOP + d]
    for t in range(len(able)):
        able[t] = 0
    for q in range(len(rule.start)):
        able[rule.start[q]] |= sets[d, q]
    free = willing = telling = 0
    for t in range(len(able)):
        willing |= able[t] & prefer[t]
        free |= able[t] & ~prefer[t]
        telling |= 0 if rule.is_neutral[t] else prefer[t]
    forced = left & ~willing
    depth[_DEPTH] = d - 1
    if willing | free != everyone or _exceeds(cost, popcount(forced), spent):
        return

    urgent = forced if forced else left & telling & ~free
    if urgent:
        v = lowest_bit(urgent)
    else:
        free &= left
        unhappy = everyone & ~_content(rule, search, d, left & telling)
        if not unhappy and _is_connected(rule, search, left):
            spent[_BEST] = cost
            for t in range(len(able)):
                for u in range(size):
                    if able[t] & (prefer[t] | ~left) & bit[u]:
                        labels[first + u] = rule.label[t]
            return
        if not free or _exceeds(cost, 1, spent):
            return
        v, needed = _choose(search, unhappy, free)
        if v < 0 or _exceeds(cost, needed, spent):
            return

    start = wish = -1
    for t in range(len(able)):
        wish = t if prefer[t] & bit[v] else wish
        is_open = able[t] & bit[v] and (urgent or not prefer[t] & bit[v])
        if is_open and (
            start < 0 or costs[first + v, rule.label[t]] < costs[first + v, rule.label[start]]
        ):
            start = t
    _tell(rule, start, near[v], sets, d, sets, d + 1)
    for q in range(len(rule.start)):  # Below, v takes it. Here, afterwards, v does not.
        sets[d + (rule.start[q] != start), q] &= ~bit[v]
    extra = costs[first + v, rule.label[start]] - costs[first + v, rule.label[wish]]
    undecided[d + 1], spent[_TOP + d + 1], depth[_DEPTH] = left & ~bit[v], cost + extra, d + 1


@helper
def _exceeds(cost: Any, more: int, spent: Array) -> bool:
    """Whether it is too dear once this many more vertices give way. The product cannot overflow."""
    room = spent[_BEST] - cost
    return bool(room <= 0 or (more > 0 and (room - 1) // more < spent[_LEAST_EXTRA]))


@helper
def _content(rule: Situations, search: Search, d: int, telling: int) -> int:
    """Who would be content if the undecided had their way. Only those `telling` change anything."""
    trial, row = search.trial, 0
    for q in range(len(rule.start)):
        trial[0, q] = search.sets[d, q]
    for t in range(len(search.prefer) if telling else 0):
        rest = telling & search.prefer[t]
        while rest:
            v = lowest_bit(rest)
            _tell(rule, t, search.near[v], trial, row, trial, 1 - row)
            rest, row = rest ^ search.bit[v], 1 - row
    content = 0
    for q in range(len(rule.start)):
        if rule.content[q]:
            content |= trial[row, q] & (search.prefer[rule.start[q]] | ~search.undecided[d])
    return content


@helper
def _is_connected(rule: Situations, search: Search, left: int) -> bool:
    rest = 0
    for t in range(len(search.able)):
        if rule.is_connected[t]:
            rest |= search.able[t] & (search.prefer[t] | ~left)
    front = search.bit[lowest_bit(rest)] if rest else 0
    while front:
        v = lowest_bit(front)
        rest &= ~search.bit[v]
        front = (front | search.near[v]) & rest
    return not rest


@helper
def _choose(search: Search, unhappy: int, free: int) -> tuple[int, int]:
    """The vertex to branch on, or -1; and how many must give way at least.

    It is the one that reaches most of the unhappy, beside the unhappy one with fewest helpers.
    """
    bit, near = search.bit, search.near
    helpers, fewest, rest = free, MOST_VERTICES + 1, unhappy
    while rest:
        v = lowest_bit(rest)
        rest, around = rest ^ bit[v], (near[v] | bit[v]) & free
        if popcount(around) < fewest:
            helpers, fewest = around, popcount(around)
    chosen, reach, most, rest = -1, -1, 1, free
    while rest:
        v = lowest_bit(rest)
        rest, count = rest ^ bit[v], popcount((near[v] | bit[v]) & unhappy)
        most = max(most, count)
        if helpers & bit[v] and count > reach:
            chosen, reach = v, count
    return chosen, (popcount(unhappy) + most - 1) // most
