"""Depth-first branch and bound over bit sets, for graphs of at most 64 vertices.

A batch of graphs, a rule's neighbour automaton and the costs go in, and the cheapest labelling of
each graph comes out. A set of vertices is one 64-bit integer.

The search decides a start state for each vertex. A vertex's *default* is its cheapest one, and to
take another is to *deviate*. Each node asks which vertices would be unmet if all the undecided ones
took their defaults. If none would, that is the best solution below the node. Otherwise an unmet
vertex or one of its neighbours must deviate, and the search branches on one of them. The lower
bound counts how many must deviate, at the least extra cost each.

In the code `t` is a start state, `q` a state of the automaton, and `d` a depth.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from gspdom._base.bits import lowest_bit, popcount
from gspdom._base.kernel import Array, Kernel, helper
from gspdom._fold.circuit.minplus import Costs
from gspdom._fold.compiled.neighbour_automaton import NeighbourAutomaton
from gspdom._graph.batch import Batch

_MOST_VERTICES = 64
_NODE_TIME = 15  # microseconds to interpret one node
_USUAL_NODES = 50  # the nodes that a graph is expected to take, before it has been searched
_BIT = np.left_shift(1, np.arange(_MOST_VERTICES, dtype=np.int64))  # The last is negative.


class _State(NamedTuple):
    """The search of one graph, with the path from the root to the present node."""

    bit: Array  # the set of each vertex alone
    near: Array  # the set of each vertex's neighbours
    default: Array  # for each start state, the vertices whose default it is
    able: Array  # for each start state, the vertices that have taken it or still can
    taken: Array  # for each start state, the vertices that take it in the best solution so far
    sets: Array  # [depth, q]: the vertices that are in state q, if they take its start state
    undecided: Array  # [depth]: the vertices whose start state is still open
    trial: Array  # scratch space: two more rows like those of `sets`
    depth: Array  # one item: that of the present node, or negative once the search is over
    cost: Array  # [depth]: the total if the undecided vertices take their defaults
    extra: Array  # [vertex, start state]: its cost above that of the default
    least_extra: Array  # one item: the least that any vertex pays to deviate
    best: Array  # one item: the cost to beat


class Search(NamedTuple):
    """A search of some graphs of a batch: its results so far, and all that it needs to resume."""

    is_over: Array  # for each graph, whether its search is complete
    is_feasible: Array  # for each graph, whether a solution has been found
    labels: Array  # for each vertex, its label in the best solution found
    given: Array  # one item: how many nodes each graph has been given
    graphs: Batch
    wanted: Array  # the numbers of the graphs to search
    rule: NeighbourAutomaton
    costs: Array
    infinity: int
    state: _State


def new_search(graphs: Batch, wanted: Array, rule: NeighbourAutomaton, costs: Costs) -> Search:
    """Set up a search of the graphs numbered in `wanted`, which have at most 64 vertices each."""
    table = costs.table if costs.table.dtype.hasobject else costs.table.astype(np.int64)
    n, starts, count, deepest = _MOST_VERTICES, len(rule.label), len(rule.start), _MOST_VERTICES + 2
    shapes = n, starts, starts, starts, (deepest, count), deepest, (2, count), 1
    sums = [np.zeros(shape, table.dtype) for shape in (deepest, (n, starts), 1, 1)]
    state = _State._make([_BIT, *(np.zeros(shape, np.int64) for shape in shapes), *sums])
    is_over, is_feasible = np.zeros((2, len(graphs.first) - 1), np.bool_)
    found = is_over, is_feasible, np.zeros(graphs.first[-1], np.uint8), np.zeros(1, np.int64)
    return Search(*found, graphs, wanted, rule, table, int(costs.infinity), state)


def advance(search: Search, nodes: int) -> None:
    """Let the search of each graph visit this many more nodes.

    A single graph resumes where it stopped. Several share one `_State`, so each starts again with
    the new total.
    """
    expected = len(search.wanted) * (nodes if search.given[0] else min(nodes, _USUAL_NODES))
    _advance(search, search.costs, nodes, microseconds=_NODE_TIME * expected)


@Kernel
def _advance(search: Search, costs: Array, nodes: int) -> None:
    """The kernel of `advance`. `costs` is `search.costs`."""
    is_over, is_feasible, labels, given, graphs, wanted, rule, _costs, infinity, state = search
    goes_on = len(wanted) == 1 and given[0] > 0
    given[0] += nodes
    for g in wanted:
        first, end = graphs.first[g], graphs.first[g + 1]
        if not goes_on:
            _begin(rule, state, costs, range(first, end), infinity)
            for e in range(graphs.start[g], graphs.start[g + 1]):
                state.near[graphs.tails[e]] |= state.bit[graphs.heads[e]]
                state.near[graphs.heads[e]] |= state.bit[graphs.tails[e]]
        depth, spare = state.depth[0], nodes if goes_on else given[0]
        while depth >= 0 and spare > 0:
            depth, spare = _visit(rule, state, depth), spare - 1
        state.depth[0], is_over[g], is_feasible[g] = depth, depth < 0, state.best[0] < infinity
        for t in range(len(rule.label)):
            for v in range(end - first):
                if state.taken[t] & state.bit[v]:
                    labels[first + v] = rule.label[t]


@helper
def _begin(
    rule: NeighbourAutomaton, state: _State, costs: Array, rows: range, infinity: Any
) -> None:
    """Set up the root for the graph whose vertices have these `rows` of `costs`, but for its edges.

    Each vertex may take the start states of finite cost, and the cheapest is its default.
    """
    label, everyone, cost, least_extra = rule.label, 0, 0, infinity
    for q in range(len(rule.start)):
        state.sets[0, q] = state.default[rule.start[q]] = state.taken[rule.start[q]] = 0
    for v, row in enumerate(rows):
        everyone, state.near[v], cheapest = everyone | state.bit[v], 0, 0
        for t in range(len(label)):
            cheapest = t if costs[row, label[t]] < costs[row, label[cheapest]] else cheapest
        state.default[cheapest] |= state.bit[v]
        cost = min(infinity, cost + costs[row, label[cheapest]])
        for t in range(len(label)):
            state.sets[0, t] |= state.bit[v] if costs[row, label[t]] < infinity else 0
            extra = state.extra[v, t] = costs[row, label[t]] - costs[row, label[cheapest]]
            least_extra = least_extra if t == cheapest else min(least_extra, extra)
    state.depth[0], state.undecided[0], state.cost[0] = 0, everyone, cost
    state.least_extra[0], state.best[0] = least_extra, infinity


@helper
def _visit(rule: NeighbourAutomaton, state: _State, d: int) -> int:
    """Visit the node at depth `d`: backtrack or branch. Return the depth of the next node."""
    can_stay, can_deviate, non_neutral = _options(rule, state, d)
    everyone, undecided = state.undecided[0], state.undecided[d]
    forced = undecided & ~can_stay
    if can_stay | can_deviate != everyone or _cannot_improve(state, d, popcount(forced)):
        return d - 1
    # Decide first a vertex that must deviate, or else one that cannot and affects its neighbours.
    urgent = forced or undecided & non_neutral & ~can_deviate
    if urgent:
        v = lowest_bit(urgent)
    else:
        unmet = everyone & ~_met_by_default(rule, state, d, undecided & non_neutral)
        if not unmet and _is_connected(rule, state, undecided):
            state.best[0] = state.cost[d]
            for t in range(len(rule.label)):
                state.taken[t] = state.able[t] & (state.default[t] | ~undecided)
            return d - 1
        if not can_deviate & undecided or _cannot_improve(state, d, 1):
            return d - 1
        v, needed = _choose(state, unmet, can_deviate & undecided)
        if v < 0 or _cannot_improve(state, d, needed):
            return d - 1
    _branch(rule, state, d, v, not urgent)
    return d + 1


@helper
def _options(rule: NeighbourAutomaton, state: _State, d: int) -> tuple[int, int, int]:
    """Update `state.able` for the node at depth `d`, and return three sets of vertices.

    They are those that can take their default, those that can deviate, and those whose default
    changes the states of their neighbours.
    """
    able, default = state.able, state.default
    for q in range(len(rule.start)):  # The automaton's first states are the start states.
        able[rule.start[q]] = state.sets[d, q] | (0 if q < len(able) else able[rule.start[q]])
    can_stay = can_deviate = non_neutral = 0
    for t in range(len(able)):
        can_stay |= able[t] & default[t]
        can_deviate |= able[t] & ~default[t]
        non_neutral |= 0 if rule.is_neutral[t] else default[t]
    return can_stay, can_deviate, non_neutral


@helper
def _cannot_improve(state: _State, d: int, more: int) -> bool:
    """Whether the node at depth `d` costs no less than the best solution if `more` deviate.

    It divides, as a product could overflow.
    """
    gap = state.best[0] - state.cost[d]
    return bool(gap <= 0 or (more > 0 and (gap - 1) // more < state.least_extra[0]))


@helper
def _branch(rule: NeighbourAutomaton, state: _State, d: int, v: int, deviates: bool) -> None:
    """Make the child of the node at depth `d`, in which `v` takes its cheapest start state left.

    If `deviates`, the default is passed over. The node itself loses that start state for `v`, so
    that it is the other branch once the search returns to it.
    """
    sets, extra, alone, start = state.sets, state.extra, state.bit[v], -1
    for t in range(len(rule.label)):
        is_open = state.able[t] & alone and not (deviates and state.default[t] & alone)
        if is_open and (start < 0 or extra[v, t] < extra[v, start]):
            start = t
    _apply_neighbour(rule, start, state.near[v], sets, d, d + 1)
    for q in range(len(rule.start)):
        sets[d if rule.start[q] == start else d + 1, q] &= ~alone
    state.undecided[d + 1] = state.undecided[d] & ~alone
    state.cost[d + 1] = state.cost[d] + extra[v, start]


@helper
def _apply_neighbour(
    rule: NeighbourAutomaton, start: int, affected: int, sets: Array, old: int, new: int
) -> None:
    """Copy row `old` of `sets` to row `new`, with the `affected` vertices moved on by one step.

    The step is the automaton's for a neighbour in the start state `start`.
    """
    for q in range(len(rule.start)):
        sets[new, q] = sets[old, q] & ~affected
    for q in range(len(rule.start)):
        if rule.after[start, q] >= 0:
            sets[new, rule.after[start, q]] |= sets[old, q] & affected


@helper
def _met_by_default(rule: NeighbourAutomaton, state: _State, d: int, non_neutral: int) -> int:
    """The vertices that would be met if all those undecided at depth `d` took their defaults.

    `non_neutral` is the set of undecided vertices whose default affects their neighbours.
    """
    trial, row = state.trial, 0
    for q in range(len(rule.start)):
        trial[0, q] = state.sets[d, q]
    for t in range(len(state.default) if non_neutral else 0):
        rest = non_neutral & state.default[t]
        while rest:
            v = lowest_bit(rest)
            _apply_neighbour(rule, t, state.near[v], trial, row, 1 - row)
            rest, row = rest ^ state.bit[v], 1 - row
    met = 0
    for q in range(len(rule.start)):
        if rule.is_met[q]:
            met |= trial[row, q] & (state.default[rule.start[q]] | ~state.undecided[d])
    return met


@helper
def _is_connected(rule: NeighbourAutomaton, state: _State, undecided: int) -> bool:
    """Whether the vertices that must be connected are, if the `undecided` take their defaults."""
    rest = 0
    for t in range(len(state.able)):
        if rule.is_connected[t]:
            rest |= state.able[t] & (state.default[t] | ~undecided)
    frontier = state.bit[lowest_bit(rest)] if rest else 0
    while frontier:
        v = lowest_bit(frontier)
        rest &= ~state.bit[v]
        frontier = (frontier | state.near[v]) & rest
    return not rest


@helper
def _choose(state: _State, unmet: int, can_deviate: int) -> tuple[int, int]:
    """The vertex to branch on, or -1; and a lower bound on how many more must deviate."""
    bit, near = state.bit, state.near
    candidates, fewest, rest = can_deviate, _MOST_VERTICES + 1, unmet
    while rest:  # Find the unmet vertex with the fewest candidates to deviate at or beside it.
        v = lowest_bit(rest)
        rest, around = rest ^ bit[v], (near[v] | bit[v]) & can_deviate
        if popcount(around) < fewest:
            candidates, fewest = around, popcount(around)
    chosen, reach, most, rest = -1, -1, 1, can_deviate
    while rest:  # Of those candidates, choose the one that reaches the most unmet vertices.
        v = lowest_bit(rest)
        rest, count = rest ^ bit[v], popcount((near[v] | bit[v]) & unmet)
        most = max(most, count)
        if candidates & bit[v] and count > reach:
            chosen, reach = v, count
    return chosen, (popcount(unmet) + most - 1) // most
