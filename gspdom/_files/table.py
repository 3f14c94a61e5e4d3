"""Where the edges of a table begin, and which two columns hold them.

A header that is read as an edge is a component of its own, because its names occur nowhere else.
So a first row is an edge if one of its names occurs again. Otherwise it must look like an edge or
like a header, or the caller has to say which it is.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gspdom._files import limits
from gspdom._files.faults import Fault, excerpt
from gspdom._files.headings import (
    Columns,
    are_variables,
    is_row_number,
    plain,
    role_columns,
    weak_columns,
)
from gspdom._files.numbers import is_number
from gspdom._files.options import Options
from gspdom._files.rows import Row

CHOOSE_COLUMNS = "name the two columns with columns= (--columns)"


class Table(NamedTuple):
    """The rows above the edges, of which the last is the header; the edges; and their columns."""

    heading: Sequence[Row]
    body: Sequence[Row]
    columns: Columns


def find_table(rows: Sequence[Row], options: Options) -> Table:
    """Part the heading from the edges, or refuse to guess."""
    start = _start(rows, options) if rows else 0
    header = rows[start - 1] if start else None
    body = [row for row in rows[start:] if header is None or row.cells != header.cells]
    return Table(rows[:start], body, _columns(header, body, options))


def _start(rows: Sequence[Row], options: Options) -> int:
    """How many rows lie above the first edge."""
    if not isinstance(options.header, bool | None):
        return sum(row.line <= options.header for row in rows)
    if options.header is False:
        return 0
    if named := _after_named_header(rows, options):
        return named
    titles = _count_titles(rows)
    if options.header:
        return titles + 1
    return titles + _count_headers(rows[titles:], _columns(None, rows[titles:], options))


def _after_named_header(rows: Sequence[Row], options: Options) -> int:
    """The position after a row that names the columns, or 0."""
    for position, row in enumerate(rows[: limits.HEADING]):
        if any(isinstance(column, str) for column in options.columns or ()):
            found = _chosen_columns(row, options.columns or ()) is not None
        else:
            found = _is_named_header(rows, position, sure=bool(options.header))
        if found:
            return position + 1
    return 0


def _is_named_header(rows: Sequence[Row], position: int, *, sure: bool) -> bool:
    row = rows[position]
    roles = role_columns(row.cells)
    columns = roles or weak_columns(row.cells)
    if columns is None:
        return False
    below = set(_names([other for other in rows[position:] if other.cells != row.cells], columns))
    if any(_is_edge_above(above, columns, below) for above in rows[:position]):
        return False
    if roles is None:
        return not _resembles(row, columns, below)
    if not sure and below.intersection(_names([row], columns)):
        raise _in_doubt(row, "its names are those of columns, but also occur in the edges")
    return True


def _is_edge_above(row: Row, columns: Columns, below: set[str]) -> bool:
    ends = list(_names([row], columns))
    return all(ends) and (all(map(is_number, ends)) or not below.isdisjoint(ends))


def _count_titles(rows: Sequence[Row]) -> int:
    """Leading rows of one cell, unless that cell is a number or a vertex."""
    wide = (position for position, row in enumerate(rows[: limits.HEADING]) if len(row.filled) > 1)
    count = next(wide, 0)
    titles = {row.filled[0] for row in rows[:count]}
    if not titles or any(map(is_number, titles)):
        return 0
    return count if all(titles.isdisjoint(row.cells) for row in rows[count:]) else 0


def _count_headers(rows: Sequence[Row], columns: Columns) -> int:
    """How many leading rows, none with known column names, are not edges."""
    first = rows[0]
    if all(map(is_number, _names([first], columns))):
        _check_not_counts(rows)
        return 0
    if words := _words_above_numbers(rows, columns):
        return words
    below = set(_names(rows[1:], columns))
    if not below or not below.isdisjoint(filter(None, _names([first], columns))):
        return 0
    if (is_header := _judge_by_other_columns(rows, columns)) is not None:
        return int(is_header)
    if _resembles(first, columns, below) and not are_variables(first.cells):
        return 0
    raise _in_doubt(first, "neither of its names occurs again")


def _words_above_numbers(rows: Sequence[Row], columns: Columns) -> int:
    """How many leading rows of unrepeated words there are, if only numbered vertices follow."""
    top = enumerate(rows[: limits.HEADING])
    count = next((i for i, row in top if all(map(is_number, _names([row], columns)))), 0)
    words = list(filter(None, _names(rows[:count], columns)))
    if len(set(words)) < len(words) or any(map(is_number, words)):
        return 0
    return count if count and all(map(is_number, _names(rows[count:], columns))) else 0


def _judge_by_other_columns(rows: Sequence[Row], columns: Columns) -> bool | None:
    """Over a further column of numbers, a header has a word and an edge has a number."""
    first, *rest = rows[: limits.HEADING]
    for column, cell in enumerate(first.cells):
        if cell and column not in columns and all(is_number(row.cell(column)) for row in rest):
            return not is_number(cell) if len(first.cells) == len(rest[0].cells) else None
    return None


def _resembles(row: Row, columns: Columns, others: set[str]) -> bool:
    """Whether a name of this row is like another name: `v1` like `v7`, or `a` like `c`."""
    return not {_shape(name) for name in _names([row], columns)}.isdisjoint(map(_shape, others))


def _shape(name: str) -> str:
    if len(name) == 1 and name.isalpha():
        return "A" if name.isupper() else "a"
    return re.sub(r"\d+", "0", re.sub(r"^[^\W\d](?=\W)", "a", name))


def _check_not_counts(rows: Sequence[Row]) -> None:
    """Some edge lists open with their numbers of vertices and edges."""
    first, edges = rows[0], len(rows) - 1
    if edges < 3 or len(first.cells) != 2 or first.cells[1] != str(edges):
        return
    names = set(_names(rows[1:], (0, 1)))
    if first.cells[0] == str(len(names)) and names <= set(map(str, range(len(names) + 1))):
        raise _in_doubt(first, "it gives the numbers of vertices and edges that follow")


def _in_doubt(row: Row, cause: str) -> Fault:
    return Fault(
        row.line,
        f"{row.shown} may be a header or an edge: {cause}. Pass header=True (--header) or "
        "header=False (--no-header), or for a header further down, header=N (--header-line N)",
    )


def _names(rows: Sequence[Row], columns: Columns) -> Iterator[str]:
    return (row.cell(column) for row in rows for column in columns)


def _columns(header: Row | None, body: Sequence[Row], options: Options) -> Columns:
    if options.columns is not None:
        return _required_columns(header or (body[0] if body else Row(1, ())), header, options)
    if header and (named := role_columns(header.cells) or weak_columns(header.cells)):
        return named
    columns = _first_filled_columns(body[: limits.HEADING])
    if header and len(header.cells) > columns[1] + 1 and is_row_number(header.cell(columns[0])):
        raise Fault(header.line, f"the header does not say where the edges are; {CHOOSE_COLUMNS}")
    return columns


def _first_filled_columns(rows: Sequence[Row]) -> Columns:
    filled = sorted({column for row in rows for column, cell in enumerate(row.cells) if cell})
    return (filled[0], filled[1]) if len(filled) > 1 else (0, 1)


def _required_columns(first: Row, header: Row | None, options: Options) -> Columns:
    columns = _chosen_columns(header or Row(1, ()), options.columns or ())
    if columns is None or columns[0] == columns[1]:
        wanted = " and ".join(map(excerpt, options.columns or ()))
        raise Fault(first.line, f"found no two columns {wanted}; the table opens {first.shown}")
    return columns


def _chosen_columns(header: Row, wanted: Sequence[str | int]) -> Columns | None:
    first, second = (_position(header, column) for column in wanted)
    return None if first is None or second is None else (first, second)


def _position(header: Row, column: str | int) -> int | None:
    if isinstance(column, int):
        return column - 1
    exact = (i for i, cell in enumerate(header.cells) if cell == column)
    loose = (i for i, cell in enumerate(header.cells) if plain(cell) == plain(column))
    return next(exact, next(loose, None))
