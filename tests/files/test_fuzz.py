"""Whatever the bytes, the outcome is a simple graph or an InputError that gives the line."""

import gzip
import io
import random
import re
import zipfile
from collections import Counter
from decimal import Decimal

import networkx as nx
import openpyxl
import pytest

from gspdom import InputError, read_graphs
from gspdom._files import limits
from gspdom._files.formats.vertex_list import read_vertex_list
from gspdom._files.formats.weight_file import open_weights, read_column
from tests.files.samples import FORMATS, ROUNDS, metis, sample

PIECES = [
    *(bytes([byte]) for byte in b"\0\t\n\r \"#%&'(),-.019:;<>?[\\]{|}~\x81\xe9\xff"),
    *"\ufeff \u00b2 \u0663 \u2028 \x85".encode().split(),
    *rb"1e999 -1 nan null true [] {} &#0; &#xD800; \ud800".split(),
    *(b"9" * 5000, b"From,To\n", b"u v\n", b"sep=;\n", b"p ds 3 1\n", b"directed 1", b" id "),
]
OPTIONS = [
    *[{}] * 6,
    *({"header": header} for header in (True, False, 2)),
    *({"columns": columns} for columns in ((2, 3), ("From", "To"))),
    *({"delimiter": delimiter} for delimiter in " ,\\"),
    {"encoding": "utf-16"},
    {"undirected": True},
]


def mutated(data, rng):
    """The bytes with one to four random insertions, deletions or replacements."""
    for _ in range(rng.randint(1, 4)):
        start, other = rng.randint(0, len(data)), rng.randint(0, len(data))
        piece = rng.choice([b"", rng.choice(PIECES), rng.choice(PIECES), data[other : other + 20]])
        data = data[:start] + piece + data[start + rng.choice([0, 0, 1, 1, 5, 1000]) :]
    return data


def outcome(path, options):
    """Read a file. Return "read", "refused" (with a line number), or what else went wrong."""
    try:
        graphs = list(read_graphs(path, **options))
    except InputError as error:
        return "refused" if re.search(r", line \d+: ", str(error)) else str(error)
    simple = all(type(g) is nx.Graph and not nx.number_of_selfloops(g) for g in graphs)
    return "read" if simple else "not simple"


@pytest.mark.parametrize("format", FORMATS)
def test_graph_files(save, monkeypatch, format):
    monkeypatch.setattr(limits, "VERTICES", 1000)
    rng, graph = random.Random(format), nx.cycle_graph(5)
    graph.add_node(0, cost=1.5, town="Bern")
    name, text, _ = sample(format, graph)
    outcomes = Counter()
    for _ in range(800 * ROUNDS):
        data = mutated(text.encode(), rng)
        if rng.random() < 0.05:
            data = mutated(gzip.compress(data, mtime=0), rng)
        outcomes[outcome(save(data, rng.choice([name, "x"])), rng.choice(OPTIONS))] += 1
    assert set(outcomes) == {"read", "refused"}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("x.metis", metis(nx.wheel_graph(5))),
        ("x.graph", "% weights\n3 2 11\n4 2 1\n5 1 1 3 1\n6 2 1\n"),
        ("x.net", '*Vertices 3 1\n1 "a b"\n*Matrix\n1 0\n*Edgeslist\n1 2 3\n*Vector\n1\n'),
        ("x.mtx", "%%MatrixMarket matrix array real symmetric\n2 2\n0\n1.5\n0\n"),
        ("x.csv", ",a,b,c\na,0,1,\nb,1,0,1\nc,,1,0\n"),
        ("x.sif", "a pp b c\nd\n"),
        ("x", "% bip\n1 2\n2 2\n"),
        (
            "x.dot",
            '/* a */ graph g { node [a=1]; a:n -- {b, "c" + "d"} -- subgraph s {<e>} [x=y] }',
        ),
        ("x.dl", "dl n=3 nm=1\nformat=lowerhalf diagonal absent\nlabels:\na,b,c\ndata:\n1\n0 1\n"),
        ("x.dl", "dl nr=2 nc=2\nlabels embedded\ndata:\nx y\na 1 0\nb 1 1\n"),
        ("x.dl", "dl n=3 nm=2 format=edgelist1 labels embedded data:\na b 1\n!\nb c\n"),
        ("x.dl", "dl n=2 format=nodelist1b\ndata:\n1 2\n0\n"),
        ("x.lgl", "# a\nb 1.5\nc 2\n# b\nc\n"),
        ("x.tntp", "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n~ a b ;\n1 2 9 ;\n2 1 9 ;\n"),
        ("x.lst", "1: 2, 3\n2: [1]\n3: 1;\n\n1:\n"),
        (
            "x",
            "Graph 1, order 2.\n0 : 1;\n1 : ;\nGraph 2, order 1.\n0\nGraph 3, order 2.\n2 1\n0 1",
        ),
        ("x.csv", ",V1,V2,All\n1,0,1,1\n2,1,0,1\nAll,1,1,2\n"),
    ],
)
def test_files_of_other_shapes(save, monkeypatch, name, text):
    monkeypatch.setattr(limits, "VERTICES", 1000)
    rng = random.Random(name)
    paths = (save(mutated(text.encode(), rng), name) for _ in range(600 * ROUNDS))
    assert {outcome(path, rng.choice(OPTIONS)) for path in paths} == {"read", "refused"}


def test_workbooks(save):
    rng, book, saved = random.Random(0), openpyxl.Workbook(), io.BytesIO()
    for row in ("From", "To"), ("a", 1.5), (2, "b"):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.create_sheet("Vertices").append(["a", "=1+1"])
    book.save(saved)
    outcomes = Counter()
    for _ in range(150 * ROUNDS):
        with zipfile.ZipFile(saved) as old, zipfile.ZipFile(changed := io.BytesIO(), "w") as new:
            chosen = rng.choice(old.namelist())
            for name in old.namelist():
                new.writestr(
                    name, mutated(old.read(name), rng) if name == chosen else old.read(name)
                )
        data = changed.getvalue()
        outcomes[outcome(save(data if rng.random() < 0.8 else mutated(data, rng)), {})] += 1
    assert set(outcomes) == {"read", "refused"}


@pytest.mark.usefixtures("both_modes")
@pytest.mark.parametrize(
    "cells",
    [
        ["", "", "a", "b", "1", "2", "From", "To", "u", "v", "-", "NA", "#", '"', "id", "1,5"],
        ["0", "0", "0", "1", "1", "2", "3", "a", "", "0.5", "a:"],
    ],
)
def test_tables_of_random_cells(save, cells):
    rng, tables = random.Random(0), ["matrix", "adjlist", "sif", "counted", "bipartite", "metis"]
    outcomes = Counter()
    for _ in range(1500 * ROUNDS):
        delimiter, widths = rng.choice(" ,;\t"), rng.choice([[1, 2, 3], [2], [3], [3, 4]])
        rows = (rng.choices(cells, k=rng.choice(widths)) for _ in range(rng.randint(1, 4)))
        path = save("\n".join(map(delimiter.join, rows)), rng.choice(["x.csv", "x"]))
        outcomes[outcome(path, rng.choice([*OPTIONS, {"format": rng.choice(tables)}]))] += 1
    assert set(outcomes) == {"read", "refused"}


def test_weight_files(save):
    rng, outcomes = random.Random(0), Counter()
    for _ in range(1500 * ROUNDS):
        path = save(mutated(b'Town;Cost\nBern;1,5\n"St Gallen";1.200,25\nChur;-3\n', rng))
        try:
            readings = read_column(open_weights(str(path), None))
            outcomes.update(type(w.value) for r in readings for w in r.body)
        except InputError:
            outcomes["refused"] += 1
    assert set(outcomes) == {int, Decimal, str, "refused"}


def test_vertex_tables(save):
    rng, edges = random.Random(0), save("1 2\n2 3\n", "edges")
    table = b"Towns\nVertex;Cost;Visibility\n1;1,5;\n2;1.200,25;Skip\n4;x\nTotal;3\n"
    paths = (save(mutated(table, rng)) for _ in range(600 * ROUNDS))
    assert {outcome(edges, {"vertices": path}) for path in paths} == {"read", "refused"}


def test_vertex_lists(save):
    rng, outcomes = random.Random(0), Counter()
    for _ in range(300):
        path = save(mutated(b',Town\n0,Bern\n1,"St Gallen"\n2,Chur\n', rng))
        try:
            outcomes["read"] += bool(read_vertex_list(str(path), None, "exempt").readings)
        except InputError:
            outcomes["refused"] += 1
    assert outcomes.total() == 300
    assert set(outcomes) == {"read", "refused"}
