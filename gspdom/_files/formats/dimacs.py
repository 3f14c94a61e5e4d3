"""Reads PACE .gr and DIMACS: a `p` line that declares the size, then one edge a line."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from gspdom._files.draft import Draft
from gspdom._files.faults import Fault, check_size, excerpt
from gspdom._files.table.cell_table import Table
from gspdom._files.table.delimiter import SPACES
from gspdom._files.table.numbered import (
    check_rows,
    counts,
    first_row,
    miscounted,
    positions,
    vertex_weight,
)
from gspdom._files.table.split import split

PROBLEM_LINE = re.compile(r"p\s+(?:[A-Za-z]+(?:\s+[0-9]+){2,3}$|(?:ds|tw|edge)\s)")

# The words that may follow `p` in each format.
_PACE = ("ds", "tw", "td", "tdp", "tww", "vc", "cep")
_DIMACS = ("edge", "edges", "col", "clq", "sp")
_PARAMETERS = ("d", "v", "x")  # DIMACS lines that record how a graph was generated
# With this many edges, a file is unlikely to have been cut short at exactly half of them.
_TOO_MANY_FOR_CHANCE = 100


def read_dimacs(text: str) -> Draft:
    """Read the graph, on the vertices 1 to n. An `n` line gives a vertex its `weight`."""
    table = split(text, SPACES, comment="c")
    top, rows = first_row(table), table[1:]
    numbers = slice(2, None) if top.cell(0) == "p" else slice(0)
    size, declared, *_ = counts(top, numbers, "'p ds N M' or 'p edge N M' with two counts", (2, 3))
    kind = top.cell(1).lower()
    if kind not in _PACE + _DIMACS:
        raise Fault(top.line, f"{excerpt('p ' + kind)} is not a graph; expected 'p ds' or 'p edge'")
    check_size(top.line, size)

    letter = rows.column(0)
    if (again := letter == table.cell_of("p")).any():
        line = rows.line[again.argmax()]
        raise Fault(line, "a second 'p' line; a PACE or DIMACS file holds one graph")
    is_weight = (letter == table.cell_of("n")) & (rows.used == 3)
    is_skipped = np.isin(letter, [table.cell_of(word) for word in _PARAMETERS if kind in _DIMACS])
    edges = rows[~(is_weight | is_skipped)]
    is_marked = edges.column(0) == table.cell_of("a" if kind == "sp" else "e")
    has_two = np.where(is_marked, np.isin(edges.used, (3, 4)), edges.used == 2)
    check_rows(edges, has_two, "an edge of two vertices")
    ends = table.cells[(edges.first + is_marked)[:, None] + np.arange(2, dtype=np.int32)]
    tails, heads = positions(table, ends, edges.line, size).T
    weights, directed = _weights(rows[is_weight], size), top.line if kind == "sp" else 0
    name = "pace" if kind in _PACE else "dimacs"
    draft = Draft(range(1, size + 1), tails, heads, weights, directed, format=name)
    return draft if len(edges) == declared else _counted_otherwise(draft, top.line, kind, declared)


def _weights(rows: Table, size: int) -> dict[int, Any]:
    """The attributes from the `n` rows. If any vertex has one, the others weigh the default, 1."""
    vertices = (positions(rows, rows.column(1), rows.line, size) + 1).tolist()
    given = map(vertex_weight, rows.line.tolist(), rows.texts(rows.column(2)))
    default = dict.fromkeys(range(1, size + 1) if vertices else (), {"weight": 1})  # noqa: RUF024
    return default | dict(zip(vertices, given, strict=True))


def _counted_otherwise(draft: Draft, line: int, kind: str, declared: int) -> Draft:
    """Accept or refuse a draft whose number of edge lines is not the `declared` one.

    A DIMACS file may list each edge twice and count it once, or the other way round.
    """
    found, size = len(draft.tails), len(draft.vertices)
    if kind in _DIMACS and draft.edge_count() == declared:
        return draft
    if kind not in _DIMACS or kind == "sp" or 2 * found != declared:
        raise miscounted(line, "edges", declared, found)
    if found < _TOO_MANY_FOR_CHANCE and declared <= size * (size - 1) // 2:
        advice = "it is cut short, or it counts each edge twice and the count must be halved"
        raise miscounted(line, "edges", declared, found, advice)
    return draft.with_notes(f"took the count on line {line} to count each edge twice")
