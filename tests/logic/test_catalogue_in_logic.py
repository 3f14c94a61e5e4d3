"""The problems that have hand-made states, written again in logic, count as they do."""

from functools import reduce
from operator import and_, or_

import networkx as nx
import pytest

import gspdom
from gspdom.logic import (
    adjacent,
    exists,
    for_all,
    for_all_sets,
    from_logic,
    implies,
    number_of,
    same,
)
from tests.support import brute, families
from tests.support.catalogue import CATALOGUE, NAMED


def around(S, u):
    return number_of(lambda v: S(v) & adjacent(u, v))


def beside(S, u):
    return exists(lambda v: S(v) & adjacent(u, v))


def closed(S):
    return lambda u: S(u) | beside(S, u)


def one_or_two(S, u):
    return beside(S, u) & (around(S, u) <= 2)


def dominates(S):
    return for_all(closed(S))


def total(S):
    return for_all(lambda u: beside(S, u))


def independent(S):
    return ~exists(lambda u: S(u) & beside(S, u))


def outside(S):
    return lambda v: ~S(v)


def without(S, x):
    return lambda v: S(v) & ~same(v, x)


def minimal(holds):
    return lambda S: holds(S) & for_all(lambda x: implies(S(x), ~holds(without(S, x))))


def connected(S):
    def splits(X):
        inside, rest = (lambda v: S(v) & X(v)), (lambda v: S(v) & ~X(v))
        return exists(inside) & exists(rest) & ~exists(lambda u: inside(u) & beside(rest, u))

    return for_all_sets(lambda X: ~splits(X))


def either(*sets):
    return lambda v: reduce(or_, (S(v) for S in sets))


def zeros_need(need):
    return lambda *sets: for_all(lambda u: either(*sets)(u) | need(u, *sets))


DEFINITIONS = {
    "one-two": lambda S: for_all(lambda u: S(u) | one_or_two(S, u)),
    "total-one-two": lambda S: for_all(lambda u: one_or_two(S, u)),
    "domination": dominates,
    "total": total,
    "independent": lambda S: dominates(S) & independent(S),
    "perfect": zeros_need(lambda u, S: around(S, u) == 1),
    "efficient": lambda S: independent(S) & DEFINITIONS["perfect"](S),
    "restrained": zeros_need(lambda u, S: beside(S, u) & beside(outside(S), u)),
    "connected": lambda S: dominates(S) & connected(S),
    "outer-connected": lambda S: dominates(S) & connected(outside(S)),
    "minimal": minimal(dominates),
    "minimal-total": minimal(total),
    "semitotal": lambda S: (
        dominates(S) & for_all(lambda u: implies(S(u), closed(closed(without(S, u)))(u)))
    ),
    "irredundant": lambda S: for_all(
        lambda x: implies(S(x), exists(lambda u: closed(S)(u) & ~closed(without(S, x))(u)))
    ),
    "roman": zeros_need(lambda u, A, B: beside(B, u)),
    "perfect-roman": zeros_need(lambda u, A, B: around(B, u) == 1),
    "italian": zeros_need(lambda u, A, B: beside(B, u) | (around(A, u) >= 2)),
    "double-roman": lambda A, B, C: for_all(
        lambda u: B(u) | closed(C)(u) | (A(u) & beside(B, u)) | (around(B, u) >= 2)
    ),
    "rainbow(2)": zeros_need(lambda u, A, B, C: beside(either(A, C), u) & beside(either(B, C), u)),
    "k_domination(2)": zeros_need(lambda u, S: around(S, u) > 1),
    "distance(2)": lambda S: dominates(closed(S)),
    "packing": lambda S: independent(S) & for_all(lambda u: around(S, u) < 2),
    "independent-set": independent,
    # The logic has no sums, so this is signed domination only up to degree 4.
    "signed": lambda S: for_all(
        lambda u: reduce(
            and_,
            (
                implies(
                    around(outside(S), u) >= k,
                    (S(u) & (around(S, u) >= k)) | (around(S, u) >= k + 2),
                )
                for k in range(4)
            ),
        )
    ),
}


def test_only_paired_is_left_out():
    """Its solutions cannot be counted."""
    assert set(NAMED) - set(DEFINITIONS) == {"paired"}


@pytest.mark.parametrize("name", DEFINITIONS)
def test_the_counts_are_the_same(name):
    known = CATALOGUE[name]
    values, componentwise = brute.VALUES.get(name, (0, 1)), known.componentwise
    again = from_logic(name, DEFINITIONS[name], values=values, componentwise=componentwise)
    graphs = [nx.Graph(families.gsp(60, seed)) for seed in range(3) if name != "signed"]
    for graph in *graphs, nx.ladder_graph(30), nx.cycle_graph(31), nx.octahedral_graph():
        for optimal in False, True:
            counts = [gspdom.count(graph, p, optimal=optimal) for p in (known, again)]
            assert counts[0] == counts[1]


def test_the_automata_are_minimal():
    """The numbers of states are those of an independent implementation."""
    shipped = {"locating": 43, "secure": 79, "power": 137, "zero-forcing": 185, "identifying": 427}
    assert {name: len(gspdom.get_problem(name).states) for name in shipped} == shipped
    assert len(from_logic("domination", dominates).states) == 9
