"""Whatever the bytes, the outcome is a simple graph or an InputError that gives the line."""

import gzip
import random
import re
from collections import Counter
from decimal import Decimal

import networkx as nx
import pytest

from gspdom import InputError, read_graphs
from gspdom._files import limits
from gspdom._files.weights import read_weights
from tests.files.samples import FORMATS, sample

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
    for _ in range(rng.randint(1, 4)):
        start, other = rng.randint(0, len(data)), rng.randint(0, len(data))
        piece = rng.choice([b"", rng.choice(PIECES), rng.choice(PIECES), data[other : other + 20]])
        data = data[:start] + piece + data[start + rng.choice([0, 0, 1, 1, 5, 1000]) :]
    return data


def outcome(path, options):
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
    for _ in range(800):
        data = mutated(text.encode(), rng)
        if rng.random() < 0.05:
            data = mutated(gzip.compress(data, mtime=0), rng)
        outcomes[outcome(save(data, rng.choice([name, "x"])), rng.choice(OPTIONS))] += 1
    assert set(outcomes) == {"read", "refused"}


def test_tables_of_random_cells(save):
    rng = random.Random(0)
    cells = ["", "", "a", "b", "1", "2", "From", "To", "u", "v", "-", "NA", "#", '"', "id", "1,5"]
    outcomes = Counter()
    for _ in range(2500):
        delimiter = rng.choice(" ,;\t")
        rows = (rng.choices(cells, k=rng.randint(1, 3)) for _ in range(rng.randint(1, 4)))
        path = save("\n".join(map(delimiter.join, rows)), "x.csv")
        outcomes[outcome(path, rng.choice(OPTIONS))] += 1
    assert set(outcomes) == {"read", "refused"}


def test_weight_files(save):
    rng, outcomes = random.Random(0), Counter()
    for _ in range(1500):
        path = save(mutated(b'Town;Cost\nBern;1,5\n"St Gallen";1.200,25\nChur;-3\n', rng))
        try:
            outcomes.update(type(w.value) for r in read_weights(str(path), None) for w in r.body)
        except InputError:
            outcomes["refused"] += 1
    assert set(outcomes) == {int, Decimal, str, "refused"}
