"""Reads and detects the METIS graph format.

The first line counts the vertices and edges, and line i after it lists the neighbours of vertex i.
A blank line is a vertex without neighbours.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from gspdom._files.draft import Draft
from gspdom._files.evidence import Candidate, Confidence
from gspdom._files.faults import Fault, check_size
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

_COUNTS = re.compile(r"\s*+(?:%.*+\s*+)*+[0-9]+(?:[ \t]+[0-9]+){1,3}[ \t]*\n")


def read_metis(text: str) -> Draft:
    """Read the graph, on the vertices 1 to n. A vertex's first weight is its attribute `weight`."""
    table = split(text, SPACES, comment="%")
    top, rows = first_row(table), table[1:]
    size, declared, code, amounts = (
        *counts(top, slice(None), "'N M' or 'N M FMT'", (2, 3, 4)),
        0,
        0,
    )[:4]
    check_size(top.line, size)
    if code > 111 or set(str(code)) - {"0", "1"}:
        raise Fault(top.line, f"{code} is no METIS format code, which has three bits")
    has_sizes, has_weights, step = code // 100, code // 10 % 10, 1 + code % 10
    skipped = has_sizes + has_weights * min(max(amounts, 1), len(text))

    comments = table.comments[table.comments > top.line]
    vertex = rows.line - top.line - 1 - comments.searchsorted(rows.line)
    if len(rows) and vertex[-1] >= size:
        raise miscounted(top.line, "vertices", size, vertex[-1] + 1, "remove blank lines too")
    is_whole = (rows.used >= skipped) & ((rows.used - skipped) % step == 0)
    check_rows(rows, is_whole, f"the weights that the format code {code:03} declares")
    row, column, cells = rows.without_columns(skipped).flat()
    row, cells = row[column % step == 0], cells[column % step == 0]
    weights = {}
    if has_weights:
        given = map(vertex_weight, rows.line.tolist(), rows.texts(rows.column(has_sizes)))
        weights = dict(zip((vertex + 1).tolist(), given, strict=True))
    draft = Draft(
        range(1, size + 1), vertex[row], positions(table, cells, rows.line[row], size), weights
    )
    is_doubled = len(cells) == declared > 0 and len(vertex) and vertex[-1] == size - 1
    if len(cells) != 2 * declared and not is_doubled:
        raise miscounted(top.line, "edges, each from both ends,", declared, len(cells) // 2)
    if draft.unpaired_arc():
        raise Fault(top.line, "some vertex is not listed by one of its neighbours")
    doubled = f"took the count on line {top.line} to count each edge twice"
    return draft.with_arcs_merged().with_notes(*[doubled] * bool(is_doubled))


def metis_candidates(text: str, table: Table, suffix: str) -> Iterator[Candidate]:
    """Yield a candidate if the text parses as METIS, whose rules hardly any other file keeps.

    A `.graph` file that does not parse is still plausible if it has the right number of rows.
    """
    if not _COUNTS.match(text) or len(table) > table.column(0)[:30].max() + 30:
        return
    size, overrides = table.column(0)[0], {"format": "metis"}
    if len(table) == 1 and text.count("\n") <= size and suffix != ".graph":
        return
    try:
        draft = read_metis(text)
    except Fault:
        if suffix == ".graph" and 2 < len(table) - 1 == size >= table[1:].column(0).max():
            yield Candidate(
                "METIS", "its first number counts the rows", Confidence.PLAUSIBLE, overrides
            )
        return
    is_sure = suffix == ".graph" or (table.used[1:] != 2).any()
    confidence = Confidence.CERTAIN if is_sure else Confidence.PLAUSIBLE
    yield Candidate(
        "METIS", "it keeps every rule of that format", confidence, overrides, read=lambda: [draft]
    )
