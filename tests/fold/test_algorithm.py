"""`fold_tree` and `table`, and the circuit's folds held to `table`, their specification."""

import math
import random

import networkx as nx
import pytest

import gspdom
from gspdom import Edge, Generalized, Parallel, Series
from gspdom.semirings import COUNTING, MIN_PLUS
from tests.support import brute, families
from tests.support.catalogue import CATALOGUE, suits


def spelled(tree):
    """The tree as text, with each node's letter, terminals and children."""

    def join(letter):
        return lambda node, left, right: f"{letter}{node.source}{node.target}({left} {right})"

    return gspdom.fold_tree(
        tree,
        edge=lambda edge: f"{edge.source}{edge.target}",
        series=join("s"),
        parallel=join("p"),
        generalized=join("g"),
    )


def test_each_handler_gets_its_node_and_its_childrens_results():
    tree = Generalized(Parallel(Series(Edge(1, 2), Edge(2, 3)), Edge(1, 3)), Edge(3, 4))
    assert spelled(tree) == "g13(p13(s13(12 23) 13) 34)"


def test_any_depth():
    tree = Edge(0, 1)
    for v in range(1, 30_000):
        tree = Series(tree, Edge(v, v + 1))
    seen = []
    handlers = dict.fromkeys(["series", "parallel", "generalized"], lambda *_: None)
    gspdom.fold_tree(tree, edge=lambda edge: seen.append(edge.source), **handlers)
    assert seen == list(range(30_000))
    assert min(gspdom.table(tree, "domination", MIN_PLUS, lambda _, k: k).values()) == 9_999


def test_what_is_no_tree_is_refused():
    with pytest.raises(gspdom.InputError, match="Vertex 1 occurs in two parts"):
        spelled(Generalized(Edge(1, 2), Edge(2, 1)))
    with pytest.raises(gspdom.InputError, match="not a Graph"):
        gspdom.table(nx.path_graph(2), "one-two", COUNTING, lambda *_: 1)


def test_a_leaf_has_the_leaf_states_and_charges_nobody():
    found = gspdom.table(Edge("a", "b"), "one-two", COUNTING, lambda *_: 0)
    assert found == dict.fromkeys(CATALOGUE["one-two"].leaf, 1)
    with pytest.raises(TypeError):
        found["state"] = 1


@pytest.mark.usefixtures("both_modes")
@pytest.mark.parametrize("name", [name for name in CATALOGUE if name not in ("signed", "minus")])
def test_the_kernels_equal_the_table(name):
    """The random trees have shapes that the parser would not give, and many repeat an edge."""
    rng, problem = random.Random(name), CATALOGUE[name]
    label_values = brute.VALUES.get(name, (0, 1))
    for _ in range(6):
        tree = families.random_parse_tree(rng.randint(2, 14), rng)
        graph = gspdom.to_graph(tree)
        weight = {v: rng.randint(-2, 9) for v in graph}

        def cost(vertex, label, weight=weight):
            return weight[vertex] * label_values[label]

        totals = [
            entry + sum(map(cost, (tree.source, tree.target), problem.labels(state)))
            for state, entry in gspdom.table(tree, problem, MIN_PLUS, cost).items()
            if problem.accepts(state)
        ]
        [found] = gspdom.solve_many([graph], problem, weight=weight)
        assert getattr(found, "value", math.inf) == min(totals, default=math.inf)
        ways = gspdom.table(tree, problem, COUNTING, lambda *_: 1)
        total = sum(entry for state, entry in ways.items() if problem.accepts(state))
        assert name == "paired" or total == gspdom.count(graph, problem)


def test_a_problem_without_a_cap_has_the_same_states_for_table_and_for_its_members():
    rng, signed = random.Random(0), CATALOGUE["signed"]
    for _ in range(10):
        tree = families.random_parse_tree(7, rng)
        assert suits(gspdom.to_graph(tree), "signed")
        ways = gspdom.table(tree, signed, COUNTING, lambda *_: 1)
        total = sum(entry for state, entry in ways.items() if signed.accepts(state))
        assert total == len(brute.labellings(gspdom.to_graph(tree), "signed"))
