"""The nodes of parse trees as values: their terminals, checks, equality and depth."""

import copy
import pickle
import random

import attrs
import pytest

import gspdom
from gspdom import Edge, Generalized, InputError, Parallel, Series
from tests.support import families

PATH = Series(Edge(1, 2), Edge(2, 3))


def test_terminals_follow_the_paper():
    trees = PATH, Parallel(PATH, Edge(1, 3)), Generalized(Edge(1, 2), Edge(2, 3))
    assert [(t.source, t.target) for t in trees] == [(1, 3), (1, 3), (1, 2)]


def test_nodes_match_by_position():
    match Generalized(PATH, Edge(3, 4)):
        case Series():
            found = None
        case Generalized(Series(Edge(a, _), _), Edge(_, b)):
            found = a, b
    assert found == (1, 4)


@pytest.mark.parametrize("node", [Edge(1, 2), PATH])
def test_nodes_are_frozen_attrs_values(node):
    assert attrs.has(type(node))
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        node.source = 5


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Edge(1, 1), "two different vertices"),
        (lambda: Edge([1], 2), "hashable"),
        (lambda: Series(Edge(1, 2), Edge(3, 2)), "2 and 3"),
        (lambda: Parallel(Edge(1, 2), Edge(2, 1)), "left source"),
        (lambda: Parallel(Edge(1, 2), Edge(1, 3)), "left target"),
        (lambda: Generalized(Edge(1, 2), Edge(1, 3)), "left target to be the right source"),
        (lambda: Series(Edge(1, 2), (2, 3)), "two parse trees"),
    ],
)
def test_children_that_do_not_fit_are_refused(build, cause):
    with pytest.raises(InputError, match=cause):
        build()


@pytest.mark.parametrize(
    "tree",
    [
        Parallel(PATH, PATH),
        Series(Edge(2, 1), Edge(1, 2)),
        Generalized(PATH, Edge(3, 2)),
    ],
)
@pytest.mark.parametrize("use", [gspdom.to_graph, lambda tree: gspdom.solve(tree, "one-two")])
def test_a_wrongly_shared_vertex_is_named_on_use(tree, use):
    with pytest.raises(InputError, match="Vertex 2 occurs in two parts"):
        use(tree)


def test_equality_tells_kinds_and_shapes_apart():
    others = Generalized(Edge(1, 2), Edge(2, 3)), Series(Edge(1, 4), Edge(4, 3)), Edge(1, 3), None
    assert Series(Edge(1, 2), Edge(2, 3)) == PATH
    assert all(other != PATH for other in others)


def test_repr_rebuilds_the_tree():
    tree = families.random_parse_tree(12, random.Random(0))
    assert eval(repr(tree)) == tree


def test_depth_is_no_limit():
    tree = Edge(0, 1)
    for v in range(1, 30_000):
        tree = Series(tree, Edge(v, v + 1))
    for twin in pickle.loads(pickle.dumps(tree)), copy.deepcopy(tree), copy.copy(tree):
        assert twin == tree
        assert hash(twin) == hash(tree)
    assert repr(tree).count("Edge") == 30_000
    assert gspdom.solve(tree, "one-two").value == 10_001
