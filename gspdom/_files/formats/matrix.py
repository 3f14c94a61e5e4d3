"""Reads adjacency matrices, of bits or weights, from a `Table`.

A matrix may be bare, or have names above it, at its side or both, and titles may come first.
`squares` lists each way to find a square of entries in the table, and the reader takes the
likeliest. `matrix_detection.py` uses the same functions to judge whether a table is a matrix.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.numbers import is_number, parse_exact
from gspdom._files import limits
from gspdom._files.draft import Draft
from gspdom._files.faults import Fault, excerpt
from gspdom._files.table.cell_table import EMPTY, Table, all_differ, overlap
from gspdom._files.table.column_names import is_total, names_edge_ends, normalised
from gspdom._files.table.numbered import first_row
from gspdom._files.table.preamble import below_rule
from gspdom._files.table.vertex_names import draft_from_names

ZERO, ONE, OTHER, NO_NUMBER = range(4)  # the kinds of entry; see `kinds_of`
_WORDS = {"": ZERO, "false": ZERO, "true": ONE}


class Square(NamedTuple):
    """One way to read a table as a square matrix."""

    rows: Table  # the table's rows that hold the entries
    cells: Array  # the entries, as [row, column], with the columns in the order of the rows
    names: Array | None  # the cell that names each vertex, if there are names
    sides: int  # 2 if the same names are above and at the side, 0 if there are none, or else 1


def read_matrix(table: Table) -> Draft:
    """Read the graph, on the matrix's names or on 0 to n - 1. A non-zero entry is an edge."""
    square = min(squares(table), key=lambda square: not is_surely_matrix(square), default=None)
    if square is None:
        shape = f"{len(table)} rows of up to {table.used.max(initial=0)} cells"
        expected = "a square matrix, with any names the same along both sides"
        raise Fault(first_row(table).line, f"expected {expected}, found {shape}")
    return draft_from_square(square)


def draft_from_square(square: Square) -> Draft:
    """The graph of a square. The diagonal is ignored, as are a last row and column of totals."""
    (rows, cells, names, _), notes = _without_totals(square)
    tails, heads = is_nonzero(rows, np.where(np.eye(len(rows), dtype=bool), 0, cells)).nonzero()
    bare = Draft(range(len(rows)), tails, heads)
    draft = bare if names is None else draft_from_names(rows, names, tails, heads)
    return with_matrix_directions(draft, rows.line[0]).with_notes(*notes)


def with_matrix_directions(draft: Draft, line: int) -> Draft:
    """Make a draft with an arc for each matrix entry undirected, if the matrix is symmetric.

    Otherwise mark it as directed, at `line`.
    """
    return attrs.evolve(draft, directed=line) if draft.unpaired_arc() else draft.with_arcs_merged()


def is_nonzero(rows: Table, cells: Array) -> Array:
    """A mask of the non-zero entries in a grid, which must all be numbers.

    `cells` has one row for each of `rows`.
    """
    kinds = kinds_of(rows, cells)
    if (kinds == NO_NUMBER).any():
        row, column = np.argwhere(kinds == NO_NUMBER)[0]
        found = excerpt(rows.text(cells[row, column]))
        raise Fault(rows.line[row], f"the matrix entry {found} is no number; write 0 for no edge")
    return kinds > ZERO


def squares(table: Table) -> Iterator[Square]:
    """Yield each way to read the table as a square below any titles, the likeliest first."""
    if not 0 < len(table) <= table.used.max(initial=0) + limits.PREAMBLE_ROWS:
        return
    table = table.without_columns(int(table.flat()[1].min()))
    width = int(table.used[-max(1, len(table) // 2) :].max())
    for above in range(min(len(table) - 1, limits.PREAMBLE_ROWS)):
        top, rows = table[above : above + 1], below_rule(table[above + 1 :])
        named = _named_on_both_sides(top, rows) or _numbered_on_one_side(top, rows)
        if named and _are_titles(table[:above], table.used[above], named.names):
            yield named
    for side, has_header in (0, True), (0, False), (1, False):
        size = width - side
        titles = len(table) - size - has_header
        if size < 1 or titles < 0:
            continue
        if (table.used[titles:] == width).all():
            grid = table[titles:].grid(width)
            given = grid[0] if has_header else grid[:, 0] if side else None
            is_named_once = given is None or (all_differ(given) and EMPTY not in given)
            if is_named_once and _are_titles(table[:titles], max(2, width - 1), given):
                yield Square(table[-size:], grid[-size:, side:], given, int(given is not None))


def _are_titles(rows: Table, width: int, names: Array | None) -> bool:
    """Whether rows can be titles: they are narrower than `width`, and have none of the `names`."""
    return bool((rows.used < width).all()) and (names is None or not overlap(rows.flat()[2], names))


def _named_on_both_sides(top: Table, rows: Table) -> Square | None:
    """The square whose header `top` has the same names as the first column of `rows`, or None.

    An entry may then be empty, and the columns may come in another order.
    """
    header, names, size = top.flat()[2], rows.column(0), len(rows)
    if len(header) == size + 1 and size > 1 and kinds_of(top, header[:1])[0] == NO_NUMBER:
        header = header[1:]
    is_shaped = len(header) == size and 1 < rows.used.max(initial=0) <= size + 1 and top.used[0] > 1
    if not (is_shaped and all_differ(names) and np.array_equal(np.sort(names), np.sort(header))):
        return None
    order = np.empty(size, np.int64)
    order[names.argsort()] = header.argsort()
    return Square(rows, rows.grid(size + 1)[:, 1 + order], names, 2)


def _numbered_on_one_side(top: Table, rows: Table) -> Square | None:
    """The square whose names above and at the side differ as R or pandas makes them; or None.

    R writes V1 above and 1 at the side, and respells names. pandas numbers either side.
    """
    size = len(rows)
    if size < 2 or top.used[0] not in (size, size + 1) or (rows.used != size + 1).any():
        return None
    header, names = top.grid(top.used[0])[0], rows.column(0)
    above, aside = (list(map(normalised, rows.texts(cells))) for cells in (header[-size:], names))
    has_corner = all(not is_number(text) for text in rows.texts(header[:-size]))
    if EMPTY in header[-size:] or EMPTY in names or not has_corner:
        return None
    if names_edge_ends(above) or not (all_differ(header[-size:]) and all_differ(names)):
        return None
    cells, is_index = rows.grid(size + 1)[:, 1:], header[:-size].min(initial=EMPTY) == EMPTY
    if all(a in (b, f"x{b}") for a, b in zip(above, aside, strict=True)):
        return Square(rows, cells, names, 1)
    for numbers, own, given in (above, aside, names), (aside, above, header[-size:]):
        is_bare = numbers[0].isdecimal()  # A cross-table has other vertices on each side.
        if _are_positions(numbers) and not (is_bare and (own[0].isdecimal() or not is_index)):
            return Square(rows, cells, given, 1)
    return None


def _are_positions(names: list[str]) -> bool:
    """Whether the names count up from 0 or 1, perhaps after a `v` or an `x`."""
    numbers = [name.lstrip("vx") for name in names]
    return any(numbers == [str(k + first) for k in range(len(names))] for first in (0, 1))


def _without_totals(square: Square) -> tuple[Square, tuple[str, ...]]:
    """Drop a last row and column of totals. Return the square, and a note if they were dropped.

    Totals add up the other entries, or count them. They are dropped only under a name such as
    Total. Without one, a corner that holds the grand total is refused as ambiguous.
    """
    rows, cells, names, sides = square
    is_named = names is not None and is_total(rows.text(names[-1]))
    if len(rows) < 3 - is_named or not (is_named or kinds_of(rows, cells[-1:, -1])[0] == OTHER):
        return square, ()
    values = rows.map_words(lambda word: parse_exact(word) or 0, cells, cells.astype(float))
    inner, last = values[:-1, :-1], values[:-1, -1]
    if not any(np.allclose(last, each.sum(axis=1), 1e-3, 0) for each in (inner, inner != 0)):
        return square, ()
    if names is not None and is_named:
        note = f"left out the last row and column, {excerpt(rows.text(names[-1]))}, as totals"
        return Square(rows[:-1], cells[:-1, :-1], names[:-1], sides), (note,)
    if np.isclose(values[-1, -1], last.sum(), 1e-3, 0):
        advice = "remove them, or if they are a vertex's, write 0 where they meet"
        raise Fault(rows.line[-1], f"the last row and column may be totals; {advice}")
    return square, ()


def is_surely_matrix(square: Square) -> bool:
    """Whether a square can hardly be anything but an adjacency matrix.

    Roughly, it has the same names on both sides, is all 0 and 1, or is symmetric with a zero
    diagonal. A very small square needs more than one of these.
    """
    rows, cells, names, sides = square
    if names is not None and sides == 2 and len(rows) > 3:
        return not overlap(cells[cells < 0], names)  # Names for entries make an adjacency list.
    if (found := features(square)) is None:
        return False
    if len(rows) < 3:
        return found.is_hollow and found.is_symmetric and sides == 2 and bool(rows.width.max() > 2)
    return found.is_binary or (found.is_symmetric and (found.is_hollow or sides == 2))


class Features(NamedTuple):
    """The properties of a square's entries that point to an adjacency matrix."""

    is_binary: bool  # Every entry is 0 or 1.
    is_hollow: bool  # The diagonal has no number but 0.
    is_symmetric: bool
    is_full: bool  # Every entry off the diagonal is an edge.


def features(square: Square) -> Features | None:
    """The features of a square, or None if some entry is not a number.

    From three rows up, a diagonal with no numbers at all, such as one of dashes, is allowed.
    """
    rows, cells, _, _ = square
    kinds, apart = kinds_of(rows, cells), ~np.eye(len(rows), dtype=bool)
    is_dashed = len(rows) > 2 and (kinds.diagonal() == NO_NUMBER).all()
    if (kinds[apart | (not is_dashed)] == NO_NUMBER).any():
        return None
    is_edge = (kinds > ZERO) & apart
    values = rows.map_words(lambda word: hash(parse_exact(word)), cells, cells.astype(np.int64))
    return Features(
        bool((kinds <= ONE).all()),
        not np.isin(kinds.diagonal(), (ONE, OTHER)).any(),
        bool(((values == values.T) | ~(is_edge | is_edge.T)).all()),
        bool((is_edge == apart).all()),
    )


def kinds_of(table: Table, cells: Array) -> Array:
    """Classify each cell as ZERO, ONE, OTHER or NO_NUMBER. An empty cell is ZERO."""

    def kind(word: str) -> int:
        value = parse_exact(word.strip())
        if value is None:
            return _WORDS.get(word.lower(), NO_NUMBER)
        return ZERO if value == 0 else ONE if value == 1 else OTHER

    return table.map_words(kind, cells, np.clip(cells, ZERO, OTHER).astype(np.int8))
