"""Finds the vertex table of a graph file, and adds it to the file's drafts.

The table is another sheet of the same workbook, or a file of its own. This module also chooses a
workbook's sheet of edges, since the two choices depend on each other. The table itself is parsed in
`formats/vertex_table.py`.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator

import attrs

from gspdom._errors import InputError
from gspdom._files.draft import Draft
from gspdom._files.faults import Fault, excerpt, title
from gspdom._files.formats.nauty import Graph6Block
from gspdom._files.formats.side_file import SideFile, open_side_file
from gspdom._files.formats.tables import read_table
from gspdom._files.formats.vertex_table import UnrelatedTable, with_vertices
from gspdom._files.options import Options
from gspdom._files.text.workbook import SheetChoice, Workbook

_EDGE_SHEETS = ("edges", "links", "edge list", "edgelist")
_VERTEX_SHEETS = ("vertices", "nodes", "vertex list", "node list", "nodelist")


def read_workbook(path: str, book: Workbook, options: Options) -> Iterable[Draft]:
    """Read a workbook's sheet of edges, with its vertex table if it has one.

    The vertex table is the sheet or file that `options.vertices` names. By default it is a sheet
    with a name such as Vertices or Nodes.
    """
    given = options.vertices
    if given is None:
        sheets = [name for name in book.visible_sheets() if name.casefold() in _VERTEX_SHEETS]
    elif isinstance(given, os.PathLike) or not (sheets := book.find_sheet(given)):
        sheets = []
        if isinstance(given, int) or not (given == "-" or os.path.exists(given)):
            raise book.no_such_sheet("vertices= (--vertices), or give the path of a table")
    edges = book.choose_sheet(SheetChoice(options.sheet, _EDGE_SHEETS, "sheet= (--sheet)"), sheets)
    as_csv = attrs.evolve(options, format=options.format or "xlsx", delimiter=",")
    drafts = read_table(book.text(edges), as_csv)
    if given is None and (not sheets or edges in sheets):
        return drafts
    if not sheets:
        return with_vertex_table(drafts, vertex_file(options))
    name, text = (
        f"{title(path)}, sheet {excerpt(sheets[0])}",
        book.text(sheets[0], pad_decimals=True),
    )
    return with_vertex_table(drafts, SideFile(name, text, (",",)), is_asked=given is not None)


def vertex_file(options: Options) -> SideFile:
    """Open the separate file that `options.vertices` names."""
    if not isinstance(options.vertices, str | os.PathLike):
        raise Fault(1, f"the file is no workbook, so it has no sheet {options.vertices}")
    wanted = SheetChoice(None, _VERTEX_SHEETS, "the sheet name 'Vertices'")
    return open_side_file(
        os.fsdecode(options.vertices), options.encoding, wanted, pad_decimals=True
    )


def with_vertex_table(
    parts: Iterable[Draft | Graph6Block], file: SideFile, *, is_asked: bool = True
) -> Iterator[Draft]:
    """Yield each draft with the vertices and attributes of the table in `file`.

    A table that names none of the graph's vertices is an error if the caller asked for it
    (`is_asked`). Otherwise it is left out, with a note.
    """
    for part in parts:
        if isinstance(part, Graph6Block):
            raise Fault(part.line, "graph6 and sparse6 take no table of vertices")
        try:
            yield with_vertices(part, file)
        except UnrelatedTable as error:
            if is_asked:
                raise InputError(f"{title(file.path)}, line 1: {error}") from None
            yield part.with_notes(f"left out the sheet of vertices, as {error}")
