"""Reads a file that lists vertices, one on each row or all on one row, for the command.

A path goes in, and a list of names comes out for each possible delimiter. The command keeps the
list that best matches the graph.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gspdom._errors import InputError
from gspdom._files.faults import Fault
from gspdom._files.formats.side_file import open_side_file
from gspdom._files.table.cell_table import Table
from gspdom._files.table.delimiter import SPACES
from gspdom._files.text.workbook import SheetChoice


class Name(NamedTuple):
    """One entry of the file: a vertex's name, or perhaps a title or a header."""

    line: int
    text: str


class VertexList(NamedTuple):
    """Every way to read a list of vertices. There are several, as names may hold delimiters."""

    path: str
    readings: Sequence[Sequence[Name]]  # the names, for each delimiter with which the file parses
    fault: str  # the error with the likeliest delimiter, which then has no reading; or ""


def read_vertex_list(path: str, encoding: str | None, role: str) -> VertexList:
    """Read a list of vertices. Of a workbook's several sheets, the one called `role` is used."""
    file = open_side_file(path, encoding, SheetChoice(None, (role,), f"the sheet name {role!r}"))
    fault = ""
    try:
        if file.delimiters[0] != SPACES:  # Many a name has a space.
            file._replace(delimiters=file.delimiters[:1]).parse_each_way(_names)
    except InputError as error:
        fault = str(error)
    file = file._replace(delimiters=tuple(dict.fromkeys(("\t", *file.delimiters))))  # whole lines
    return VertexList(path, file.parse_each_way(_names), fault)


def _names(table: Table) -> list[Name]:
    """The cells of a table's only row, or the one cell of each of its rows."""
    rows = table.rows()
    if len(rows) == 1:
        return [Name(rows[0].line, cell) for cell in rows[0].filled]
    if rows and not rows[0].cell(0) and all(row.cell(0).isdecimal() for row in rows[1:]):
        rows = [row._replace(cells=row.cells[1:]) for row in rows[1:]]  # a data frame's index
    for row in rows:
        if len(row.filled) > 1:
            raise Fault(row.line, f"expected one vertex on each row, found {row.shown}")
    return [Name(row.line, cell) for row in rows for cell in row.filled]
