import pickle

import networkx as nx
import pytest

import gspdom
from gspdom import PluginError
from gspdom_plugins import distance
from tests.support.rules import Altered, Dominating


def test_states_and_leaves_are_derived():
    problem = gspdom.from_rule(Dominating())
    assert len(problem.states) == 16
    assert set(problem.leaf) == {((u, v), (v, u)) for u in (0, 1) for v in (0, 1)}
    assert (problem.name, tuple(problem.isolated), problem.componentwise) == ("outside", (1,), True)


def test_the_problem_pickles_and_solves():
    problem = pickle.loads(pickle.dumps(gspdom.from_rule(Dominating())))
    assert problem == gspdom.from_rule(Dominating())
    assert gspdom.solve(nx.petersen_graph(), problem).value == 3


def test_a_rule_that_allows_no_edge():
    problem = gspdom.from_rule(Altered(Dominating(), edge=lambda u, v: None))
    graphs = nx.empty_graph(2), nx.path_graph(3), nx.complete_graph(4)
    assert [gspdom.count(graph, problem) for graph in graphs] == [1, 0, 0]


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"merge": lambda a, b: (a[0], a[1] + b[1])}, "limit of 40 vertex states"),
        ({"start": range(10**9)}, "the limit is 40"),
        ({"start": iter([(0, 0)])}, "`start` must be a sequence"),
        ({"start": [(0, 0), (0, 0)]}, r"lists \(0, 0\) twice"),
        ({"start": lambda: ()}, "`start` must be a value"),
        ({"closed": ...}, "needs `closed`"),
        ({"edge": lambda u, v: u}, r"edge\(.* as two states"),
        ({"edge": lambda u, v: [(u, v), (v, u)]}, r"edge\(.* as two states"),
        ({"edge": lambda u, v: True}, "must give a pair"),
        ({"edge": lambda u, v: (list(u), list(v))}, "not hashable"),
        ({"merge": lambda a, b: 1 / 0}, r"merge\(.*ZeroDivisionError"),
        ({"label": lambda state: -1}, "the label -1"),
        ({"label": lambda state: "in"}, "the label 'in'"),
    ],
)
def test_a_broken_rule_is_named_with_its_member(members, cause):
    with pytest.raises(PluginError, match=f"'altered'.*{cause}"):
        gspdom.from_rule(Altered(Dominating(), **members))


def test_common_slips_get_their_remedy():
    with pytest.raises(PluginError, match="Pass an instance"):
        gspdom.from_rule(Dominating)
    with pytest.raises(PluginError, match="'distance': it is a function"):
        gspdom.solve([(1, 2)], distance)
    with pytest.raises(PluginError, match="from_rule"):
        gspdom.solve([(1, 2)], Dominating())
