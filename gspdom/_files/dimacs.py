"""PACE .gr and DIMACS: a `p` line that declares the size, then one edge a line."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from gspdom._files.draft import Draft
from gspdom._files.faults import Fault, check_size, excerpt
from gspdom._files.numbers import parse_number
from gspdom._files.text import Line

PROBLEM_LINE = re.compile(r"p\s+([A-Za-z]+)\s+([0-9]+)\s+([0-9]+)(?:\s+[0-9]+)?")

_PACE = ("ds", "tw", "td", "tdp", "tww", "vc", "cep")
_DIMACS = ("edge", "edges", "col", "clq", "sp")
_PARAMETERS = ("d", "v", "x")  # DIMACS lines that record how a graph was generated


class _Declared(NamedTuple):
    line: int
    kind: str
    vertices: int
    edges: int


def read_dimacs(lines: Iterable[Line]) -> Iterator[Draft]:
    """Yield the file's one graph, on the vertices 1 to n."""
    content = ((n, text.strip()) for n, text in lines if text.strip()[:1] not in ("", "c", "#"))
    declared = _declared(*next(content, (1, "")))
    edges: list[tuple[Hashable, Hashable]] = []
    weights = {}
    for line, text in content:
        fields = text.split()
        if fields[0] == "n" and len(fields) == 3:
            weights[_vertex(line, fields[1], declared)] = {"weight": _weight(line, fields[2])}
        elif fields[0] not in _PARAMETERS or declared.kind in _PACE:
            edges.append(_edge(line, fields, declared))
    _check_count(declared, edges)
    directed = declared.line if declared.kind == "sp" else 0
    yield Draft(range(1, declared.vertices + 1), edges, weights, directed)


def _declared(line: int, text: str) -> _Declared:
    match = PROBLEM_LINE.fullmatch(text)
    if match is None:
        found = excerpt(text) if text else "nothing"
        raise Fault(line, f"expected 'p ds N M' or 'p edge N M' with two counts, found {found}")
    kind = match[1].lower()
    if kind not in _PACE + _DIMACS:
        raise Fault(line, f"{excerpt('p ' + kind)} is not a graph; expected 'p ds' or 'p edge'")
    if max(len(match[2]), len(match[3])) > 100:
        raise Fault(line, "a count is longer than the limit of 100 digits")
    check_size(line, int(match[2]))
    return _Declared(line, kind, int(match[2]), int(match[3]))


def _edge(line: int, fields: list[str], declared: _Declared) -> tuple[int, int]:
    if fields[0] == "p":
        raise Fault(line, "a second 'p' line; a PACE or DIMACS file holds one graph")
    marker = "a" if declared.kind == "sp" else "e"
    ends = fields[1:3] if fields[0] == marker and len(fields) <= 4 else fields
    if len(ends) != 2 or (ends is fields and fields[0].isalpha()):
        raise Fault(line, f"expected an edge of two vertices, found {excerpt(' '.join(fields))}")
    return _vertex(line, ends[0], declared), _vertex(line, ends[1], declared)


def _vertex(line: int, field: str, declared: _Declared) -> int:
    vertex = int(field) if field.isdecimal() and len(field) < 20 else 0
    if not 1 <= vertex <= declared.vertices:
        raise Fault(line, f"{excerpt(field)} is not a vertex from 1 to {declared.vertices}")
    return vertex


def _weight(line: int, field: str) -> int | float:
    weight = parse_number(field)
    if weight is None:
        raise Fault(line, f"the vertex weight {excerpt(field)} is not a number")
    return weight


def _check_count(declared: _Declared, edges: list[tuple[Hashable, Hashable]]) -> None:
    """A DIMACS file may count its edges once and list them in both directions."""
    if len(edges) == declared.edges:
        return
    if declared.kind in _DIMACS and len(set(map(frozenset, edges))) == declared.edges:
        return
    advice = "it may be cut short" if len(edges) < declared.edges else "correct the count"
    counts = f"declares {declared.edges} edges but has {len(edges)}"
    raise Fault(declared.line, f"the file {counts}; {advice}")
