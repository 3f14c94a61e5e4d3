"""`--weight` and `--weight-file`."""

import gzip
import json

import networkx as nx
import pytest

ROADS = "Zürich,Bern\nBern,St Gallen\n"


def weighed(run, weights, graph=ROADS, flags="--maximize"):
    return run(f"solve - --weight-file w.csv {flags}", graph, {"w.csv": weights})


def node_link(*costs):
    graph = nx.path_graph(len(costs))
    nx.set_node_attributes(graph, dict(enumerate(costs)), "cost")
    return json.dumps(nx.node_link_data(graph, edges="edges"))


@pytest.mark.parametrize(
    "text",
    [
        "Zürich,1.5\nBern,1200.25\nSt Gallen,3\n",
        "Zürich;1,5\nBern;1200,25\nSt Gallen;3\n",
        "Zürich\t1,5\r\nBern\t1200,25\r\nSt Gallen\t3\r\n",
        'Zürich 1,5\nBern 1200,25\n"St Gallen" 3\n',
        'Zürich,"1,5"\nBern,"1200,25"\nSt Gallen,3\n',
        "Costs\n\nTown;Cost\nZürich;1,5\n;\nBern;1200,25\nSt Gallen;3\n",
        "Price,Town\n1.5,Zürich\n1200.25,Bern\n3,St Gallen\n",
        "Town,Cost,Note\nZürich,1.5,checked\nBern,1200.25,\nSt Gallen,3e0,new\n",
        'Zürich,1.5\nBern,"1,200.25"\nSt Gallen,3\n',
        "Zürich;1,5\nBern;1.200,25\nSt Gallen;3\n",
        "Zürich;1,500\nBern;1\u00a0200,250\nSt Gallen;3,000\n",
        "Zürich;1.5\nBern;1'200.25\nSt Gallen;3\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_files_as_people_save_them(run, text, encoding):
    result = weighed(run, text.encode(encoding))
    assert result == (0, 'optimal 1204.75: Zürich Bern "St Gallen"\n', "")


@pytest.mark.parametrize(
    ("graph", "weights", "out"),
    [
        ("a b\n", "a 1,5\nb 2,5\n", "optimal 4: a b\n"),
        ("a 1,b 2\n", "a 1,5\nb 2,5\n", 'optimal 10: "a 1" "b 2"\n'),
        ("a b\n", 'a,"4,400"\nb,"1,200.5"\n', "optimal 5600.5: a b\n"),
        ("a b\n", "Site;Cost\na;1.200\nb;900,50\n", "optimal 2100.5: a b\n"),
        ("a b\n", ";Site;;Cost\n;a;;1\n;b;;2\n", "optimal 3: a b\n"),
        ("a b\n", "a 0.1\nb 0.2\n", "optimal 0.3: a b\n"),
        ("a b\n", f"a {2**70}\nb -1\n", f"optimal {2**70}: a\n"),
        ("1 2\n", "1.0,5\n2.0,6\n", "optimal 11: 1 2\n"),
        ("1 2\n", "weight,vertex\n-1,1\n5,2\n", "optimal 5: 2\n"),
        ("a b\n", gzip.compress(b"a 1\nb 2\n"), "optimal 3: a b\n"),
        ("1 2\n", "Weight table\n1 -1\n2 5\n", "optimal 5: 2\n"),
    ],
    ids=range(11),
)
def test_values_are_exact(run, graph, weights, out):
    assert weighed(run, weights, graph) == (0, out, "")


def test_a_column_by_name(run):
    sheet = "Sites\nSite;Postcode;Cost\na;8000;1,5\nb;3000;2\n"
    assert weighed(run, sheet, "a b\n", "--weight cost") == (0, "optimal 1.5: a\n", "")
    assert weighed(run, sheet, "a b\n", "--weight Postcode").out == "optimal 3000: b\n"
    assert "no header has one column 'km'" in weighed(run, sheet, "a b\n", "--weight km").err
    assert "line 2: expected" in weighed(run, "Site,Cost\na,1,5\n", "a a\n", "--weight Cost").err


def test_weights_from_standard_input(run):
    result = run("solve g.csv --weight-file -", "a 1\nb 5\nc 1\n", {"g.csv": "a,b\nb,c\n"})
    assert result == (0, "optimal 2: a c\n", "")


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        ("a 1\n", "no weight for vertex 'b'"),
        ("a 1\nb 2\nc 3\n", "line 3: the graph has no vertex 'c'"),
        ("a 1\nb 2\na 3\n", "line 3: vertex 'a' already has another weight"),
        ("a 1\nb NaN\n", "line 2: the weight of 'b' is 'NaN'"),
        ("Town,Cost\na,1 kg\nb,2 kg\n", "line 2: the weight of 'a' is '1 kg'"),
        ("a,1,5\nb,2,5\n", "line 1: expected a vertex and its weight"),
        ("a\t1,234\nb\t2\n", "write 1234 or 1,2340"),
        ("a;1.234\nb;2\n", "write 1234 or 1.2340"),
        ("", "found no weights"),
        ("a;1.200\nb;900,50\nb;700.5\n", "line 1: '1.200' may hold a decimal mark"),
        ("Site;Cost;Remark\na;100;\nb;;2025\n", "line 3: the weight of 'b' is missing"),
        ("Site;Cost\na;\nb;5\n", "line 2: the weight of 'a' is missing"),
        ("Site;Cost\na;tbd\nb;9,5\n", "line 2: the weight of 'a' is 'tbd'"),
        ("Site;Cost\na;1,5\n;9\n", "line 3: expected a vertex"),
        ("Site;Postcode;Cost\na;8000;1\nb;3000;2\n", "column with --weight"),
    ],
)
def test_faults_in_a_file(run, weights, cause):
    code, out, err = weighed(run, weights, "a b\n")
    assert (code, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize("costs", [(0.1, 0.5, 0.2), ("0,1", "0.5", "0,2")])
def test_a_node_attribute(run, costs):
    out = run("solve - --weight cost --json", node_link(*costs)).out
    assert out == '{"status": "optimal", "value": 0.3, "vertices": [0, 2]}\n'


@pytest.mark.parametrize(
    ("name", "cost", "cause"),
    [
        ("price", 1, "vertex 0 has no attribute 'price'; it has cost"),
        ("cost", float("nan"), "of vertex 0 is nan"),
        ("cost", None, "of vertex 0 is None"),
        ("cost", "1,234", "of vertex 0 is '1,234'"),
    ],
)
def test_faults_in_an_attribute(run, name, cost, cause):
    code, out, err = run(f"solve - --weight {name}", node_link(cost))
    assert (code, out) == (2, "")
    assert cause in err
