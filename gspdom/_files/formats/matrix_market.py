"""Reads Matrix Market files: a square matrix, whose non-zero entries are the edges.

SciPy's reader refuses the banner that some collections write, and takes the memory that a file
declares before it has read any of it.
"""

from __future__ import annotations

import re

import numpy as np

from gspdom._files.draft import Draft
from gspdom._files.faults import Fault, check_size
from gspdom._files.formats.matrix import is_nonzero, with_matrix_directions
from gspdom._files.table.delimiter import SPACES
from gspdom._files.table.numbered import check_rows, counts, first_row, miscounted, positions
from gspdom._files.table.split import split

_BANNER = re.compile(
    r"\s*%%?MatrixMarket[ \t]+matrix[ \t]+(coordinate|array)[ \t]+(\w+)[ \t]+"
    r"(general|symmetric|skew-symmetric|hermitian)\b",
    re.IGNORECASE | re.ASCII,
)


def read_matrix_market(text: str) -> Draft:
    """Read the graph, on the vertices 1 to n, from the coordinate or the array layout."""
    banner = _BANNER.match(text)
    if banner is None:
        example = "%%MatrixMarket matrix coordinate real symmetric"
        raise Fault(1, f"expected a whole Matrix Market banner, such as '{example}'")
    layout, field, symmetry = map(str.lower, banner.groups())
    table, places = split(text, SPACES, comment="%"), 2 * (layout == "coordinate")
    top, rows = first_row(table), table[1:]
    size, columns, *listed = counts(top, slice(None), "the matrix's size", (2 + places // 2,))
    if size != columns:
        raise Fault(top.line, f"the matrix is {size} by {columns}; an adjacency matrix is square")
    check_size(top.line, size)
    gap = int(symmetry == "skew-symmetric")
    stored = size * size if symmetry == "general" else (size - gap) * (size - gap + 1) // 2
    if len(rows) != (declared := listed[0] if listed else stored):
        raise miscounted(top.line, "entries", declared, len(rows))

    values = {"pattern": 0, "complex": 2}.get(field, 1)
    check_rows(rows, rows.used >= places + values, f"an entry of {places + values} numbers")
    is_edge = np.full(len(rows), not values)
    for k in range(places, places + values):
        is_edge |= is_nonzero(rows, rows.column(k)[:, None])[:, 0]
    if places:
        tails, heads = positions(table, rows.grid(2), rows.line, size).T
    elif symmetry == "general":
        tails, heads = np.divmod(np.arange(stored), max(size, 1))
    else:
        tails, heads = np.triu_indices(size, gap)
    is_edge &= tails != heads
    draft = Draft(range(1, size + 1), tails[is_edge], heads[is_edge])
    return with_matrix_directions(draft, top.line) if symmetry == "general" else draft
