"""Lists of vertices: one on each row, or all on one row."""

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
    """A vertex's name, unless it is a title or a header."""

    line: int
    text: str


class VertexList(NamedTuple):
    """Every way to read a file, as a name may hold a comma or a space."""

    path: str
    readings: Sequence[Sequence[Name]]
    fault: str  # what is wrong with the likeliest one, which is then not among them


def read_vertex_list(path: str, encoding: str | None, role: str) -> VertexList:
    """Of a workbook's several sheets, it takes the one that is called `role`."""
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
    rows = table.rows()
    if len(rows) == 1:
        return [Name(rows[0].line, cell) for cell in rows[0].filled]
    if rows and not rows[0].cell(0) and all(row.cell(0).isdecimal() for row in rows[1:]):
        rows = [row._replace(cells=row.cells[1:]) for row in rows[1:]]  # a data frame's index
    for row in rows:
        if len(row.filled) > 1:
            raise Fault(row.line, f"expected one vertex on each row, found {row.shown}")
    return [Name(row.line, cell) for row in rows for cell in row.filled]
