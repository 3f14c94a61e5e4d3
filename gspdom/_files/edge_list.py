"""Edge lists, CSV and TSV: one edge a row."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain

from gspdom._files.draft import Draft
from gspdom._files.faults import Fault
from gspdom._files.headings import Columns, role_columns
from gspdom._files.numbers import is_number
from gspdom._files.options import Options
from gspdom._files.rows import SPACES, Row, find_delimiter, split_rows
from gspdom._files.table import CHOOSE_COLUMNS, Table, find_table
from gspdom._files.text import Line

_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")


def read_edge_list(source: Iterable[Line], options: Options) -> Iterator[Draft]:
    """Yield the file's one graph, with its vertices in the order of their first mention."""
    lines = list(source)
    delimiter = options.delimiter or find_delimiter(lines)
    table = find_table(split_rows(lines, delimiter), options)
    pairs = [_pair(row, table.columns) for row in table.body]
    _check_not_commented(table.body, lines)
    if options.columns is None and table.body:
        _check_not_matrix(table.body)
        _check_widths(table, delimiter)
    vertices = _vertices(list(dict.fromkeys(chain.from_iterable(pairs))))
    edges = [(vertices[u], vertices[v]) for u, v in pairs]
    yield Draft(list(vertices.values()), edges, notes=(*_notes(table), *_lookalikes(vertices)))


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


def _vertices(names: Sequence[str]) -> dict[str, Hashable]:
    """Names become ints only if all of them are spelled as ints print, so that none collapse."""
    if all(map(_PLAIN_INTEGER.fullmatch, names)):
        return {name: int(name) for name in names}
    return {name: name for name in names}


def _check_not_commented(body: Sequence[Row], lines: Sequence[Line]) -> None:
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


def _notes(table: Table) -> Iterator[str]:
    if table.heading and not role_columns(table.heading[-1].cells):
        last = table.heading[-1]
        yield f"skipped the title or header that ends on line {last.line}: {last.shown}"
    if not table.body:
        yield "found no edges, so the graph is empty"


def _lookalikes(vertices: dict[str, Hashable]) -> Iterator[str]:
    """Mention the first two names that a person would take for one."""
    for name in vertices:
        usual = name.removesuffix(".0") if name.isascii() else unicodedata.normalize("NFC", name)
        if usual != name and usual in vertices:
            yield f"{name[:60]!a} and {usual[:60]!a} are spelled differently and are two vertices"
            return
