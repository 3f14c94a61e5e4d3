"""The rows that NodeXL leaves out."""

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
    """The column Visibility, and what it holds, in lower case, for a row to leave out."""
    names = list(map(normalised, header))
    column = names.index("visibility") if "visibility" in names else None
    return column, ("skip", "skip (0)", *["0"] * is_nodexl)


def is_skipped(row: Row, column: int, marks: Sequence[str]) -> bool:
    """Whether the row has one of those."""
    if row.cell(column) == UNCALCULATED:
        raise missing_end(row.line, UNCALCULATED)
    return row.cell(column).lower() in marks


def has_nodexl_ends(header: Sequence[str]) -> bool:
    """Whether it opens as that of NodeXL's edges does."""
    return list(map(normalised, header[:2])) == ["vertex1", "vertex2"]


def not_skipped(header: Sequence[str], body: Table) -> Table:
    """The other rows of an edge list."""
    column, marks = visibility_column(header, is_nodexl=has_nodexl_ends(header))
    if column is None:
        return body
    return body[np.array([not is_skipped(row, column, marks) for row in body.rows()], np.bool_)]
