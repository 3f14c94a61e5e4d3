"""Every problem's solutions, by trying all labellings against a definition written here.

`x` has a row for each labelling and a column for each vertex, and `a` is the adjacency matrix.
"""

import math
from fractions import Fraction
from functools import cache
from itertools import product

import networkx as nx
import numpy as np


def _counting(inside, outside):
    return lambda x, a: np.where(x, inside(x @ a), outside(x @ a)).all(axis=1)


def _any(count):
    return count >= 0


def _some(count):
    return count >= 1


def _between(j, k):
    return lambda count: (j <= count) & (count <= k)


_dominating = _counting(_any, _some)


def _minimal_among(holds):
    def minimal(x, a):
        spare = np.zeros(len(x), bool)
        for v in range(len(a)):
            spare |= (x[:, v] == 1) & holds(x * (np.arange(len(a)) != v), a)
        return holds(x, a) & ~spare

    return minimal


def _is_connected(x, a):
    reached = x * (x.cumsum(axis=1) == 1)
    for _ in a:
        reached = x * (reached + reached @ a > 0)
    return (reached == x).all(axis=1)


def _paired(x, a):
    """The sets that some matching covers are grown one edge at a time."""
    covered = {0}
    for u, v in np.argwhere(np.triu(a)).tolist():
        covered |= {s | 1 << u | 1 << v for s in covered if not s & (1 << u | 1 << v)}
    return _dominating(x, a) & np.isin(x @ (1 << np.arange(len(a))), list(covered))


def _semitotal(x, a):
    near = (a + a @ a > 0) & ~np.eye(len(a), dtype=bool)
    return _dominating(x, a) & (x @ near >= x).all(axis=1)


def _irredundant(x, a):
    """Dropping any member leaves fewer vertices dominated."""
    closed, needed = a + np.eye(len(a), dtype=int), np.ones(len(x), bool)
    for v in range(len(a)):
        fewer = ((x * (np.arange(len(a)) != v)) @ closed > 0).sum(axis=1)
        needed &= (x[:, v] == 0) | (fewer < (x @ closed > 0).sum(axis=1))
    return needed


def _rainbow(x, a):
    return ((x > 0) | (((x & 1) @ a > 0) & ((x & 2) @ a > 0))).all(axis=1)


def _within(k):
    def holds(x, a):
        return (x @ np.linalg.matrix_power(a + np.eye(len(a), dtype=int), k) > 0).all(axis=1)

    return holds


def _double_roman(x, a):
    twos, threes = (x == 2) @ a, (x == 3) @ a
    return ((x >= 2) | (threes >= 1) | (twos >= 2) | ((x == 1) & (twos == 1))).all(axis=1)


def _closed(a):
    return a + np.eye(len(a), dtype=int)


def _forces_all(x, a):
    for _ in a:
        x = 1 * (x + (x * ((1 - x) @ a == 1)) @ a > 0)
    return x.all(axis=1)


def _told_apart(x, a, among):
    """The traces, as numbers, are distinct and not 0 at the vertices that `among` marks."""
    traces = (x << np.arange(len(a))) @ _closed(a)
    traces = np.sort(np.where(among, traces, -1 - np.arange(len(a))), axis=1)
    return (traces != 0).all(axis=1) & (np.diff(traces, axis=1) != 0).all(axis=1)


def _secure(x, a):
    is_defended = x.astype(bool)
    for u, v in np.argwhere(a):
        swapped = x.copy()
        swapped[:, u], swapped[:, v] = 1, 0
        is_defended[:, u] |= (x[:, v] == 1) & _dominating(swapped, a)
    return is_defended.all(axis=1)


def _maximal_irredundant(x, a):
    found = _irredundant(x, a)
    for v in range(len(a)):
        found &= (x[:, v] == 1) | ~_irredundant(x | (np.arange(len(a)) == v), a)
    return found


DEFINITIONS = {
    "power": lambda x, a: _forces_all(1 * (x @ _closed(a) > 0), a),
    "zero-forcing": _forces_all,
    "locating": lambda x, a: _told_apart(x, a, x == 0),
    "identifying": lambda x, a: _told_apart(x, a, True),
    "secure": _secure,
    "hop": lambda x, a: (x + x @ ((a @ a > 0) & (_closed(a) == 0)) > 0).all(axis=1),
    "maximal-irredundant": _maximal_irredundant,
    "packing": lambda x, a: (x @ _closed(a) <= 1).all(axis=1),
    "independent-set": lambda x, a: (x * (x @ a) == 0).all(axis=1),
    "one-two": _counting(_any, _between(1, 2)),
    "total-one-two": _counting(_between(1, 2), _between(1, 2)),
    "domination": _dominating,
    "total": _counting(_some, _some),
    "independent": _counting(_between(0, 0), _some),
    "perfect": _counting(_any, _between(1, 1)),
    "efficient": lambda x, a: (x + x @ a == 1).all(axis=1),
    "restrained": lambda x, a: ((x == 1) | ((x @ a > 0) & ((1 - x) @ a > 0))).all(axis=1),
    "connected": lambda x, a: _dominating(x, a) & _is_connected(x, a),
    "outer-connected": lambda x, a: _dominating(x, a) & _is_connected(1 - x, a),
    "signed": lambda x, a: ((2 * x - 1) @ a + 2 * x - 1 >= 1).all(axis=1),
    "paired": _paired,
    "semitotal": _semitotal,
    "irredundant": _irredundant,
    "minimal-total": _minimal_among(_counting(_some, _some)),
    "perfect-roman": lambda x, a: ((x > 0) | ((x == 2) @ a == 1)).all(axis=1),
    "rainbow(2)": _rainbow,
    "minus": lambda x, a: ((x - 1) @ a + x - 1 >= 1).all(axis=1),
    "connected-roman": lambda x, a: DEFINITIONS["roman"](x, a) & _is_connected(1 * (x > 0), a),
    "minimal": _minimal_among(_dominating),
    "roman": lambda x, a: ((x > 0) | ((x == 2) @ a > 0)).all(axis=1),
    "italian": lambda x, a: ((x > 0) | (x @ a >= 2)).all(axis=1),
    "double-roman": _double_roman,
    "interval(2, 3)": _counting(_any, _between(2, 3)),
    "interval(0, 1, total=True)": _counting(_between(0, 1), _between(0, 1)),
    "k_domination(2)": _counting(_any, lambda count: count >= 2),
    "distance(2)": _within(2),
    "gaps": _counting(lambda count: (count == 0) | (count == 2), lambda count: count != 1),
}
VALUES = {
    **dict.fromkeys(["roman", "italian", "perfect-roman"], (0, 1, 2)),
    "double-roman": (0, 1, 2, 3),
    "signed": (-1, 1),
    "rainbow(2)": (0, 1, 1, 2),
    "minus": (-1, 0, 1),
    "connected-roman": (0, 3, 5),
}


@cache
def _labellings(label_count, size):
    rows = list(product(range(label_count), repeat=size))
    return np.array(rows, int).reshape(len(rows), size)


def labellings(graph, name, include=(), exclude=()):
    """Each solution, as a mapping of the vertices whose label is above 0."""
    vertices = list(graph)
    x = _labellings(len(VALUES.get(name, (0, 1))), len(vertices))
    a = nx.to_numpy_array(graph, dtype=int, weight=None)
    found = (
        {v: label for v, label in zip(vertices, row, strict=True) if label}
        for row in x[DEFINITIONS[name](x, a)].tolist()
    )
    return [s for s in found if all(v in s for v in include) and not any(v in s for v in exclude)]


def values(solutions, graph, name, weight=None):
    """The exact value of each. A float counts as the decimal that it prints as."""
    worth = VALUES.get(name, (0, 1))
    exact = {v: Fraction(1 if weight is None else str(weight[v])) for v in graph}
    scale = math.lcm(*(x.denominator for x in exact.values()))
    units = [(v, int(x * scale)) for v, x in exact.items()]
    totals = (sum(worth[s.get(v, 0)] * unit for v, unit in units) for s in solutions)
    return list(totals if scale == 1 else map(cache(lambda total: Fraction(total, scale)), totals))


def value(labels, graph, name, weight=None):
    return values([labels], graph, name, weight)[0]


def best(solutions, graph, name, weight=None, maximize=False):
    """The optimal ones among some solutions."""
    each = values(solutions, graph, name, weight)
    optimum = (max if maximize else min)(each, default=None)
    return [s for s, v in zip(solutions, each, strict=True) if v == optimum]


def random_keywords(graph, rng):
    """Weights with ties, zeros and negatives, a few pins, and either direction."""
    pinned = rng.sample(list(graph), min(len(graph), rng.choice([0, 0, 1, 2, 3])))
    split = rng.randint(0, len(pinned))
    unit = rng.choice([1, 1, 0.1, Fraction(1, 3), 2**40, 2**70])
    weight = {v: round(rng.randint(-2, 5) * unit, 9) for v in graph}
    return {
        "weight": None if rng.random() < 0.2 else weight,
        "include": pinned[:split],
        "exclude": pinned[split:],
        "maximize": rng.random() < 0.3,
    }
