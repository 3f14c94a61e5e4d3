"""Tables that would pass for edge lists and give a wrong graph."""

from __future__ import annotations

import re
from collections.abc import Sequence

from gspdom._files.faults import Fault, excerpt
from gspdom._files.headings import named_columns
from gspdom._files.numbers import is_number
from gspdom._files.rows import SPACES, Row
from gspdom._files.table import CHOOSE_COLUMNS, Table
from gspdom._files.text import Line

_CONNECTOR = re.compile(r"<?[-=\u2013\u2014]+>?|[:\u2192\u2194]")


def check_layout(table: Table, delimiter: str) -> None:
    """Refuse a table whose columns, chosen without the caller's word, may not be the edges."""
    _check_not_matrix(table.body)
    _check_not_adjacency(table.body)
    _check_widths(table, delimiter)
    if not (table.heading and named_columns(table.heading[-1].cells)):
        _check_no_connector(table)
        _check_no_edge_names(table)


def check_not_commented(body: Sequence[Row], lines: Sequence[Line]) -> None:
    """Refuse an edge that opens with an unquoted `#`."""
    for row in body:
        if row.cells[0].startswith("#") and lines[row.line - 1][1].lstrip().startswith("#"):
            advice = "put a space after the # of a comment, or quote the name"
            raise Fault(row.line, f"{row.shown} may be a comment or an edge; {advice}")


def _check_not_matrix(body: Sequence[Row]) -> None:
    size = len(body)
    if size > 2 and all(
        len(row.cells) - size in (0, 1) and set(row.cells[-size:]) <= {"0", "1"} for row in body
    ):
        raise Fault(body[0].line, "this is an adjacency matrix; list one edge a row instead")


def _check_not_adjacency(body: Sequence[Row]) -> None:
    if all(row.cell(0).endswith(":") and not row.cell(1).endswith(":") for row in body):
        raise Fault(body[0].line, "this is an adjacency list; list one edge a row instead")


def _check_widths(table: Table, delimiter: str) -> None:
    """A row with cells to spare is a name that holds the delimiter, or an adjacency list."""
    header = table.heading[-1].cells if table.heading and delimiter != SPACES else ()
    width = len(header) if len(header) > 1 else min(len(row.cells) for row in table.body)
    for row in table.body:
        spare = list(filter(None, row.cells[width:]))
        if spare and not (width == 2 and len(spare) == 1 and is_number(spare[0])):
            raise Fault(
                row.line,
                f"{row.shown} has {len(row.cells)} cells where other rows have {width}. Quote "
                f"names that hold {delimiter!r}, list one edge a row, or {CHOOSE_COLUMNS}",
            )


def _check_no_connector(table: Table) -> None:
    """In `a -- b` the second cell is no vertex."""
    first, column = table.body[0], table.columns[1]
    if first.cell(column + 1) and all(_CONNECTOR.fullmatch(r.cell(column)) for r in table.body):
        sign = excerpt(first.cell(column))
        raise Fault(first.line, f"{sign} stands between the two names; {CHOOSE_COLUMNS}")


def _check_no_edge_names(table: Table) -> None:
    """In `e1,a,b` and `e2,b,c` it is the second and third columns that share their names."""
    left, right = table.columns
    first, second, third = ({row.cell(c) for row in table.body} for c in (left, right, right + 1))
    shared = second & third
    all_numbers = not table.heading and all(map(is_number, first | shared))
    if shared and first.isdisjoint(second) and not all_numbers:
        cause = f"column {left + 1} may name the edges, and not their ends"
        raise Fault(table.body[0].line, f"{cause}; {CHOOSE_COLUMNS}")
