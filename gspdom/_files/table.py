"""Where the edges of a table begin, and which two columns hold them.

A header that is read as an edge is a component of its own, because its names occur nowhere else.
So a first row is an edge if one of its names occurs again. Otherwise it must look like an edge or
like a header, or the caller has to say which it is.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gspdom._files import limits
from gspdom._files.faults import Fault, excerpt
from gspdom._files.headings import (
    Columns,
    are_variables,
    is_row_number,
    named_columns,
    plain,
    role_columns,
)
from gspdom._files.numbers import is_number
from gspdom._files.options import Options
from gspdom._files.rows import Row

CHOOSE_COLUMNS = "name the two columns with columns= (--columns)"

_RULE = re.compile(r"[-=:+]*")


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
    if header and body and all(map(_RULE.fullmatch, body[0].cells)):  # it underlines the header
        del body[0]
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
    columns = named_columns(row.cells)
    if columns is None:
        return False
    mentions = Counter(_names([other for other in rows if other.cells != row.cells], columns))
    below = set(_names([other for other in rows[position:] if other.cells != row.cells], columns))
    edges = [above for above in rows[:position] if _may_be_edge(above, columns, mentions, below)]
    if not role_columns(row.cells) and _resembles(row, columns, {*below, *_names(edges, columns)}):
        return False
    recurs = any(name in mentions for name in _names([row], columns))
    if edges and recurs:
        return False
    if not sure and (edges or recurs):
        cause = "they also occur in the edges" if recurs else "a row above it looks like an edge"
        raise _in_doubt(row, f"its names are those of columns, but {cause}")
    return True


def _may_be_edge(row: Row, columns: Columns, mentions: Counter[str], below: set[str]) -> bool:
    """Whether a row above a header has numbers, a name that recurs, or names like those below."""
    ends = list(_names([row], columns))
    recurs = any(mentions[end] > 1 for end in ends)
    alike = set(map(_shape, ends)) <= set(map(_shape, below))
    return all(ends) and (all(map(is_number, ends)) or recurs or alike)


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
        _check_not_positions(rows, columns)
        return 0
    if words := _words_above_numbers(rows, columns):
        return words
    below = set(_names(rows[1:], columns))
    if not below or not below.isdisjoint(filter(None, _names([first], columns))):
        return 0
    if (is_header := _judge_by_other_columns(rows, columns)) is not None:
        return int(is_header)
    if _resembles(first, columns, below) and not are_variables(list(_names([first], columns))):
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


def _check_not_positions(rows: Sequence[Row], columns: Columns) -> None:
    """A data frame without column names is saved under the header `0,1`."""
    if len(rows) > 1 and not any(map(is_number, _names(rows[1:], columns))):
        raise _in_doubt(rows[0], "its names are numbers, and no others are")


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
    if header and (named := named_columns(header.cells)):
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
