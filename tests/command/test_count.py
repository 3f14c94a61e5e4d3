"""`gspdom count`."""

import json
from decimal import Decimal

import networkx as nx
import pytest

from tests.command.inputs import PATH, graph6, one_two_sets


def test_counts_equal_the_definition(run):
    graphs = nx.graph_atlas_g()[:53]
    flags = "", "--optimal", "--polynomial"
    outputs = [run(f"count - {flag}", graph6(*graphs)).out.splitlines() for flag in flags]
    for graph, total, optimal, terms in zip(graphs, *outputs, strict=True):
        sizes = [len(chosen) for chosen in one_two_sets(graph)]
        assert int(total) == len(sizes)
        assert int(optimal) == sizes.count(min(sizes))
        assert list(map(int, terms.split())) == [sizes.count(k) for k in range(len(graph) + 1)]


@pytest.mark.parametrize(
    ("flags", "out"),
    [
        ("--json", '{"status": "counted", "count": 5}'),
        ("--polynomial --json", '{"status": "counted", "count": 5, "polynomial": [0, 1, 3, 1]}'),
        ("--include a", "3"),
        ("--polynomial --exclude b", "0 0 1"),
        ("--optimal --maximize --exclude a", "1"),
        ("--optimal --weight-file w", "2"),
        ("--exclude a,b", "0"),
        ("--exclude a,b --polynomial", "0"),
    ],
)
def test_flags(run, flags, out):
    files = {"w": "a 0.1\nb 0.3\nc 0.2\n"}
    assert run(f"count - {flags}", PATH, files) == (0, f"{out}\n", "")


def test_a_count_of_more_than_4300_digits_is_printed_whole(run):
    edges = 9100  # each has three [1,2]-sets
    text = "".join(f"{2 * i} {2 * i + 1}\n" for i in range(edges))
    plain = run("count -", text).out.strip()
    assert plain.isdecimal()
    assert len(plain) > 4300
    assert Decimal(plain) == 3**edges
    assert json.loads(run("count - --json", text).out, parse_int=Decimal)["count"] == 3**edges


def test_unsupported(run):
    code, out, _ = run("count - --json --budget 0", graph6(nx.complete_graph(4)))
    assert (code, json.loads(out)) == (1, {"status": "unsupported", "count": None})


@pytest.mark.parametrize("flag", ["--optimal", "--maximize", "--weight w"])
def test_flags_that_the_polynomial_cannot_honour(run, flag):
    code, out, err = run(f"count - --polynomial {flag}", PATH)
    assert (code, out) == (2, "")
    assert "--polynomial" in err.splitlines()[-1]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_polynomial_that_the_library_refuses_is_bad_input(run, jobs):
    text = "import gspdom\nX = gspdom.from_counts('x', lambda k, n: True, values=(0, -1), cap=0)"
    line = f"count - --polynomial --jobs {jobs} --problem x.py:X"
    code, out, err = run(line, "a b\n", {"x.py": text})
    assert (code, out, err.startswith("gspdom: error: standard input: ")) == (2, "", True)
