"""Counts from the On-Line Encyclopedia of Integer Sequences."""

import math
import sys

import networkx as nx
import pytest

import gspdom
from tests.support import families, shared

GRAPHS = {
    "path": nx.path_graph,
    "cycle": nx.cycle_graph,
    "ladder": nx.ladder_graph,
    "wheel": nx.wheel_graph,
    "grid_3": lambda n: nx.grid_2d_graph(3, n),
    "K_2_n": lambda n: nx.complete_bipartite_graph(2, n),
}
WORDS = {"total": "total", "independent": "independent", "inclusion-minimal": "minimal"}


@pytest.mark.parametrize(
    ("entry", "family", "n", "name", "optimal", "term"),
    [
        ("A000213", "path", 35, "domination", False, 1467182629),
        ("A001644", "cycle", 35, "domination", False, 1831177831),
        ("A195971", "path", 38, "total", False, 45765225),
        ("A001608", "cycle", 45, "independent", False, 313007),
        ("A218354", "grid_3", 12, "domination", False, 14157473937),
        ("A290379", "ladder", 40, "minimal", False, 2253092541827),
        ("A347633", "path", 40, "domination", True, 118),
        ("A347538", "cycle", 40, "domination", True, 300),
        ("A302654", "path", 38, "total", True, 100),
    ],
)
def test_counts(entry, family, n, name, optimal, term):
    assert gspdom.count(GRAPHS[family](n), name, optimal=optimal) == term, entry


@pytest.mark.parametrize(
    ("entry", "family", "n", "row"),
    [
        ("A212633", "path", 10, (0, 0, 0, 0, 13, 70, 120, 98, 43, 10, 1)),
        ("A213668", "K_2_n", 6, (0, 0, 13, 36, 55, 50, 28, 8, 1)),
        ("A212635", "wheel", 9, (0, 1, 8, 36, 94, 118, 84, 36, 9, 1)),
    ],
)
def test_polynomials(entry, family, n, row):
    assert gspdom.polynomial(GRAPHS[family](n), "domination") == row, entry


@pytest.mark.skipif(not shared.SHARED.is_dir(), reason=shared.ABSENT)
def test_every_shared_term():
    entries = [entry for entry in shared.published() if entry["family"] in GRAPHS]
    assert len(entries) >= 15
    for entry in entries:
        words = entry["quantity"].split()
        name = next((WORDS[word] for word in words if word in WORDS), "domination")
        for n, term in enumerate(entry["values"], entry["first_n"]):
            graph = GRAPHS[entry["family"]](n)
            if "polynomial" in words:
                assert list(gspdom.polynomial(graph, name)) == term, (entry["oeis"], n)
            else:
                optimal = "minimum-size" in words
                assert gspdom.count(graph, name, optimal=optimal) == term, (entry["oeis"], n)


def test_graphs_of_treewidth_at_most_two():
    """A362908 plus A005195: the graphs that a problem without a vertex rule can take."""
    counts = [0] * 8
    for graph in nx.graph_atlas_g():
        parts = map(graph.subgraph, nx.connected_components(graph))
        counts[len(graph)] += all(len(part) == 1 or gspdom.is_gsp(part) for part in parts)
    assert counts == [1, 1, 2, 1 + 3, 4 + 6, 17 + 10, 72 + 20, 323 + 37]


def test_a_count_of_thousands_of_digits_follows_its_recurrence():
    a, b, c = 1, 3, 5
    for _ in range(20_000 - 1):
        a, b, c = b, c, a + b + c
    assert gspdom.count(families.path(20_000), "domination") == a


@pytest.fixture(params=["with gmpy2", "without"])
def both_integers(request, monkeypatch):
    if request.param == "without":
        monkeypatch.setitem(sys.modules, "gmpy2", None)


@pytest.mark.usefixtures("both_integers")
def test_membership_in_a_large_star_follows_its_formula():
    uses = gspdom.membership(nx.star_graph(1200), "domination")
    assert uses == {0: 2**1200, **dict.fromkeys(range(1, 1201), 2**1199 + 1)}
    assert set(map(type, uses.values())) == {int}


@pytest.mark.usefixtures("both_integers")
def test_a_wide_polynomial_follows_its_formula():
    """A star's domination polynomial is x(1 + x)^n + x^n."""
    expected = [0] + [math.comb(400, k) for k in range(401)]
    expected[400] += 1
    terms = gspdom.polynomial(nx.star_graph(400), "domination")
    assert list(terms) == expected
    assert set(map(type, terms)) == {int}
