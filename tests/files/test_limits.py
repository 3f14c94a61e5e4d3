"""The limits on small files that would take a great deal of memory or time."""

import gzip
import sys
from itertools import count

import pytest

from gspdom import read_graphs
from gspdom._files import limits


@pytest.mark.parametrize(
    "text",
    [
        "p ds 99999999999 0",
        "p edge 20000001 0",
        ":~~~~~~~~",
        "*Vertices 20000001",
        "%%MatrixMarket matrix array real general\n99999999 99999999",
    ],
)
def test_declared_size(refusal, text):
    assert "above the limit of 20,000,000" in refusal(text, "x.s6" if ":" in text else "x")


@pytest.mark.parametrize("format", ["metis", "counted"])
def test_declared_size_by_option(refusal, format):
    assert "above the limit of 20,000,000" in refusal("99999999999 0", format=format)


def test_a_count_too_long_for_python_to_convert(refusal):
    assert "limit of 100 digits" in refusal(f"p ds {'9' * 5000} 0")


NESTED = {
    "x.gml": lambda n: "graph [ node [ id 0 " + "a [ " * (n - 2) + "] " * n,
    "x.graphml": lambda n: (
        '<graphml><graph><node id="0">'
        + "<a>" * (n - 3)
        + "</a>" * (n - 3)
        + "</node></graph></graphml>"
    ),
    "x.gexf": lambda n: (
        '<gexf><graph><node id="0">' + "<a>" * (n - 3) + "</a>" * (n - 3) + "</node></graph></gexf>"
    ),
    "x.json": lambda n: '{"edges": [], "nodes": [{"id": ' + "[" * (n - 3) + "]" * (n - 3) + "}]}",
}


@pytest.mark.parametrize("name", NESTED)
def test_nesting(read, refusal, name):
    assert len(read(NESTED[name](100), name)) == 1
    for depth in 101, 100_000:
        assert "limit of 100 levels" in refusal(NESTED[name](depth), name)


def test_decompressed_size(refusal):
    assert "limit of 32 MiB plus 200 times" in refusal(gzip.compress(b"1 2\n" * 15_000_000, 6))


@pytest.mark.parametrize("name", ["x", "x.csv", "x.g6"])
def test_blank_lines_cost_no_step_each(save, name):
    path, calls = save(gzip.compress(b"\n" * 30_000_000), name), count()
    sys.setprofile(lambda *_: next(calls))
    try:
        assert sum(map(len, read_graphs(path))) == 0
    finally:
        sys.setprofile(None)
    assert next(calls) < 1_000_000


@pytest.mark.parametrize("text", ["1 2\n" * 300, "1" * 2000, "# a\n" * 300], ids=len)
def test_text_of_one_graph(refusal, monkeypatch, text):
    monkeypatch.setattr(limits, "TEXT", 1000)
    assert "limit of 1,000 characters" in refusal(text)


def test_a_stream_may_be_longer_than_one_graph(save, monkeypatch):
    monkeypatch.setattr(limits, "TEXT", 1000)
    assert len(list(read_graphs(save("DQc\n" * 500)))) == 500


def test_xml_entities(refusal):
    text = '<!DOCTYPE graphml [<!ENTITY a "aaaa">]><graphml><graph>&a;</graph></graphml>'
    assert "DOCTYPE with entity" in refusal(text)


def test_graphml_defaults(refusal):
    keys = "".join(f'<key id="{i}"><default>x</default></key>' for i in range(1001))
    assert "limit of 1000" in refusal(f"<graphml>{keys}<graph/></graphml>")
