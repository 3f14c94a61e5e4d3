"""Edge lists, CSV and TSV: one edge a row."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

from gspdom._files.draft import Draft
from gspdom._files.faults import Fault
from gspdom._files.headings import Columns, role_columns
from gspdom._files.layouts import check_layout, check_not_commented
from gspdom._files.numbers import is_number
from gspdom._files.options import Options
from gspdom._files.rows import Row, find_delimiter, split_rows
from gspdom._files.spelling import check_none_missing, spelling_notes, vertices_named
from gspdom._files.table import Table, find_table
from gspdom._files.text import Line


def read_edge_list(source: Iterable[Line], options: Options) -> Iterator[Draft]:
    """Yield the file's one graph, with its vertices in the order of their first mention."""
    lines = list(source)
    delimiter = options.delimiter or find_delimiter(lines)
    table = find_table(split_rows(lines, delimiter), options)
    pairs = [_pair(row, table.columns) for row in table.body]
    check_not_commented(table.body, lines)
    if options.columns is None and table.body:
        check_layout(table, delimiter)
    vertices = vertices_named(list(dict.fromkeys(chain.from_iterable(pairs))))
    check_none_missing(vertices, table)
    edges = [(vertices[u], vertices[v]) for u, v in pairs]
    notes = (*_notes(table, options), *spelling_notes(vertices))
    yield Draft(list(dict.fromkeys(vertices.values())), edges, notes=notes)


def _pair(row: Row, columns: Columns) -> tuple[str, str]:
    ends = row.cell(columns[0]), row.cell(columns[1])
    if not (ends[0] and ends[1]):
        raise Fault(
            row.line,
            f"expected an edge's two names in columns {columns[0] + 1} and {columns[1] + 1}, found "
            f"{row.shown}. Write a vertex without edges twice, remove any other such row, or "
            "pass delimiter= (--delimiter) or format= (--format)",
        )
    return ends


def _notes(table: Table, options: Options) -> Iterator[str]:
    by_name = any(isinstance(column, str) for column in options.columns or ())
    named = by_name or bool(table.heading and role_columns(table.heading[-1].cells))
    skipped = table.heading[:-1] if named else table.heading
    if skipped and options.header is None:
        last = skipped[-1]
        yield f"skipped the title or header that ends on line {last.line}: {last.shown}"
    if not table.body:
        yield "found no edges, so the graph is empty"
    elif not (named or options.columns or all(map(is_number, table.body[0].filled[2:]))):
        first, second = table.columns
        yield f"took the edges from columns {first + 1} and {second + 1} (--columns)"
