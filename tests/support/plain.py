"""A plain fold that shares no code with the library, for graphs past the reach of brute force.

It takes the edges one by one, and keeps the cheapest way to each combination of states of the
vertices that still await an edge. It knows a problem only by the members of its vertex rule.
"""

import math
from fractions import Fraction
from functools import cache
from itertools import product

import networkx as nx
import numpy as np
import pytest

import gspdom
from tests.support.catalogue import suits

UNSEEN, CLASH = 0, -1


def suitable(rng, size, name):
    return next(graph for graph in iter(lambda: tangled(rng, size), None) if suits(graph, name))


def tangled(rng, size):
    """A graph with a K4 minor, long pieces, pendants, and sometimes a second component."""
    graph = nx.gnm_random_graph(size, rng.randint(size + 2, 2 * size), seed=rng)
    nx.add_path(graph, [0, 1, 2, 3, 0, 2])
    graph.add_edge(1, 3)
    for _ in range(rng.randint(0, size)):
        (u, v), new = rng.choice(list(graph.edges)), len(graph)
        graph.add_edges_from(rng.choice([[(u, new)], [(u, new), (new, v)], [(new, new + 1)]]))
    return graph


def assert_optimal(graph, problem, keywords, **shortcut):
    best = optimum(graph, problem, **keywords)
    if best is None:
        with pytest.raises(gspdom.InfeasibleError):
            gspdom.solve(graph, problem, **keywords, **shortcut)
        return None
    found = gspdom.solve(graph, problem, **keywords, **shortcut)
    assert gspdom.verify(graph, problem, found)
    assert set(keywords.get("include", ())) <= found.vertices
    assert found.vertices.isdisjoint(keywords.get("exclude", ()))
    assert (found.value, type(found.value)) == (best, type(best))
    return found


def optimum(graph, problem, weight=None, include=(), exclude=(), maximize=False):
    """The best value, in the type of the weights, or None if there is no solution."""
    problem = gspdom.get_problem(problem) if isinstance(problem, str) else problem
    if hasattr(problem, "for_degree"):
        problem = problem.for_degree(max(degree for _, degree in graph.degree))
    rule, sign = problem.vertex_rule, -1 if maximize else 1
    values = getattr(rule, "values", None) or range(1 + max(map(rule.label, rule.start)))
    weight = weight or dict.fromkeys(graph, 1)
    exact = {v: [Fraction(str(weight[v])) * Fraction(str(x)) for x in values] for v in graph}
    scale = math.lcm(*(price.denominator for row in exact.values() for price in row))
    prices = {
        v: {
            k: int(sign * scale * p)
            for k, p in enumerate(row)
            if v not in (exclude if k else include)
        }
        for v, row in exact.items()
    }
    least = _least(graph, rule, prices)
    kind = type(sum(weight.values()) * sum(values))
    return None if least is None else kind(Fraction(sign * least, scale))


@cache
def _numbered(rule):
    """The outcomes of an edge, the merges, and the label with which each state closes or -1."""
    choices = getattr(rule, "choices", None) or (lambda u, v: filter(None, [rule.edge(u, v)]))
    pairs = [pair for u, v in product(rule.start, repeat=2) for pair in choices(u, v)]
    states = list(dict.fromkeys([None, *(state for pair in pairs for state in pair)]))
    for a in states:
        merges = (rule.merge(a, b) for b in states[1:]) if a is not None else ()
        states += [state for state in dict.fromkeys(merges) if state not in states]
    merge = np.full((len(states), len(states)), CLASH, np.int16)
    merge[UNSEEN] = range(len(states))
    for (i, a), (j, b) in product(list(enumerate(states))[1:], repeat=2):
        merge[i, j] = states.index(rule.merge(a, b)) or CLASH
    outcomes = np.array([[states.index(x), states.index(y)] for x, y in pairs], int).reshape(-1, 2)
    labels = np.array([-1, *map(rule.label, states[1:])])
    return outcomes, merge, labels, np.array([False, *map(rule.closed, states[1:])], bool)


def _order(graph):
    """The best of some greedy orders, and the turn at which each vertex closes."""
    orders = (_greedy(graph, start) for start in list(graph)[::20])
    pairs = [(at, {v: max(at[u] for u in (v, *graph[v])) for v in graph}) for at in orders]
    return min(pairs, key=lambda pair: sum(pair[1].values()))


def _greedy(graph, start):
    """Next is the vertex that leaves fewest open, and of those the one beside the latest."""
    order, waiting, near = {}, dict(graph.degree), {start: None}

    def merit(v):
        seen = [u for u in graph[v] if u in order]
        growth = (waiting[v] > 0) - sum(waiting[u] == 1 for u in seen)
        return growth, -len(seen), -max(map(order.get, seen), default=0)

    while len(order) < len(graph):
        v = min(near or (v for v in graph if v not in order), key=merit)
        order[v] = len(order)
        near = {u: None for u in (*near, *graph[v]) if u not in order}
        for u in graph[v]:
            waiting[u] -= 1
    return order


def _least(graph, rule, prices):
    """A row is the number of finished blocks, and then each open vertex's state and block.

    The vertices that must be connected lie in blocks, each named by its member that closes last.
    """
    outcomes, merge, labels, closed = _numbered(rule)
    inside, (order, last) = np.isin(labels, list(getattr(rule, "connected", ()))), _order(graph)
    rank = {v: i for i, v in enumerate(sorted(order, key=last.get))}
    is_long = sum(abs(price) for row in prices.values() for price in row.values()) >= 2**62
    rows, costs, front = np.zeros((1, 1), np.int16), np.zeros(1, object if is_long else int), []
    for v in order:
        if not graph[v]:
            alone = {rule.label(state) for state in rule.start if rule.closed(state)}
            if not alone & set(prices[v]):
                return None
            costs = costs + min(prices[v][k] for k in alone & set(prices[v]))
            continue
        front.append(v)
        rows = np.hstack([rows, np.full((len(rows), 2), (UNSEEN, rank[v]), np.int16)])
        for u in (u for u in graph[v] if order[u] < order[v]):
            i, j = 1 + 2 * front.index(u), 1 + 2 * front.index(v)
            x, y = merge[:, outcomes[:, 0]][rows[:, i]], merge[:, outcomes[:, 1]][rows[:, j]]
            fits = ((x != CLASH) & (y != CLASH)).nonzero()
            rows, costs = rows[fits[0]], costs[fits[0]]
            rows[:, i], rows[:, j] = x[fits], y[fits]
            if (joins := (inside[rows[:, i]] & inside[rows[:, j]])[:, None]).any():
                low, high = np.sort(rows[:, [i + 1, j + 1]], axis=1).T[:, :, None]
                rows[:, 2::2] = np.where(joins & (rows[:, 2::2] == low), high, rows[:, 2::2])
            rows, costs = _cheapest(rows, costs)
        for u in [u for u in front if last[u] == order[v]]:
            i = 1 + 2 * front.index(u)
            rows[:, 0] += inside[rows[:, i]] & (rows[:, i + 1] == rank[u])
            fits = (closed & np.isin(labels, list(prices[u])))[rows[:, i]] & (rows[:, 0] <= 1)
            price = np.array([prices[u].get(k, 0) for k in labels.tolist()], costs.dtype)
            costs, rows = (
                (costs + price[rows[:, i]])[fits],
                np.delete(rows[fits], [i, i + 1], axis=1),
            )
            front.remove(u)
        rows, costs = _cheapest(rows, costs)
    return min(costs.tolist(), default=None)


def _cheapest(rows, costs):
    order = costs.argsort()
    keys = np.ascontiguousarray(rows[order]).view(f"V{2 * rows.shape[1]}").ravel()
    kept = order[np.unique(keys, return_index=True)[1]]
    return rows[kept], costs[kept]
