"""NodeXL's Visibility column, which marks rows of edges or vertices to be left out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gspdom._files.table.cell_table import Row, Table
from gspdom._files.table.column_names import normalised
from gspdom._files.table.vertex_names import missing_end
from gspdom._files.text.workbook import UNCALCULATED


def visibility_column(
    header: Sequence[str], *, is_nodexl: bool
) -> tuple[int | None, tuple[str, ...]]:
    """Return the index of the column Visibility, or None; and its values that mean "skip".

    The values are in lower case. A bare 0 is one of them only in NodeXL's own sheets.
    """
    names = list(map(normalised, header))
    column = names.index("visibility") if "visibility" in names else None
    return column, ("skip", "skip (0)", *["0"] * is_nodexl)


def is_skipped(row: Row, column: int, marks: Sequence[str]) -> bool:
    """Whether the row's cell in the Visibility `column` is one of the `marks` that mean "skip"."""
    if row.cell(column) == UNCALCULATED:
        raise missing_end(row.line, UNCALCULATED)
    return row.cell(column).lower() in marks


def has_nodexl_ends(header: Sequence[str]) -> bool:
    """Whether a header opens with Vertex 1 and Vertex 2, as NodeXL's sheet of edges does."""
    return list(map(normalised, header[:2])) == ["vertex1", "vertex2"]


def not_skipped(header: Sequence[str], body: Table) -> Table:
    """The rows of an edge list that no Visibility column marks as skipped."""
    column, marks = visibility_column(header, is_nodexl=has_nodexl_ends(header))
    if column is None:
        return body
    return body[np.array([not is_skipped(row, column, marks) for row in body.rows()], np.bool_)]
