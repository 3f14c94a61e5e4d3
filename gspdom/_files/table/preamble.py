"""Splits an edge list into its preamble (any titles, then a header) and its rows of data.

Known column names mark a header. Without them the test is this: a header that is read as an edge
would be a component of its own, because its names occur nowhere else. So a first row is an edge if
one of its names occurs again. Otherwise it must look like an edge or like a header, or an
`Ambiguity` asks the caller which it is.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.numbers import is_number
from gspdom._files.evidence import Ambiguity, Choice
from gspdom._files.options import Options
from gspdom._files.table.cell_table import EMPTY, Row, Table, all_differ, overlap
from gspdom._files.table.column_names import (
    Columns,
    are_variables,
    chosen_columns,
    is_amount,
    named_columns,
    role_columns,
)

_RULE = re.compile(r"[-=:+]*")  # a cell of a row that underlines the header


def split_preamble(table: Table, options: Options) -> tuple[Table, Table]:
    """Return the rows above the edges, of which the last is the header; and the rows of edges.

    Repeats of the header, and a row that underlines it, are in neither.
    """
    start = _start(table, options) if len(table) else 0
    body = table[start:]
    if start:
        body = body[~_same_as(table, start - 1)[start:]]
    return table[:start], below_rule(body) if start else body


def below_rule(body: Table) -> Table:
    """The rows without the first, if that only underlines the header."""
    return body[int(len(body) > 0 and all(map(_RULE.fullmatch, body.row(0).cells))) :]


def count_titles(table: Table) -> int:
    """The number of leading rows with one cell, or 0 if any holds a number or a vertex."""
    top = table.top()
    count = next((i for i, row in enumerate(top) if len(row.filled) > 1), 0)
    if not count or any(is_number(row.filled[0]) for row in top[:count]):
        return 0
    return 0 if overlap(table[:count].flat()[2], table[count:].flat()[2]) else count


def first_filled_columns(table: Table) -> Columns:
    """The first two columns that are not empty in the top rows."""
    filled = sorted({k for row in table.top() for k, cell in enumerate(row.cells) if cell})
    return (filled[0], filled[1]) if len(filled) > 1 else (0, 1)


def all_numbers(table: Table, cells: Array) -> bool:
    """Whether every one of these cells is a number."""
    return all(map(is_number, table.distinct_texts(cells[cells < 0])))


def resemble(table: Table, few: Array, others: Array) -> bool:
    """Whether one of a few names is like one of the others: `v1` like `v7`, or `a` like `c`."""
    shapes = set(map(_shape, table.texts(few)))
    return not shapes.isdisjoint(map(_shape, table.distinct_texts(others)))


def _start(table: Table, options: Options) -> int:
    """How many rows lie above the first edge."""
    if not isinstance(options.header, bool | None):
        return int((table.line <= min(options.header, table.line[-1])).sum())
    if options.header is False:
        return 0
    if named := _after_named_header(table, options):
        return named
    titles = count_titles(table)
    rest = table[titles:]
    if options.header or _is_above_an_index(rest):
        return titles + 1
    chosen = chosen_columns((), options.columns) if options.columns else None
    return titles + _count_headers(rest, chosen or first_filled_columns(rest))


def _after_named_header(table: Table, options: Options) -> int:
    """The index after the first row that has known column names, or the caller's; or else 0."""
    for position, row in enumerate(table.top()):
        if any(isinstance(column, str) for column in options.columns or ()):
            found = chosen_columns(row.cells, options.columns or ()) is not None
        else:
            found = _is_named_header(table, position, sure=bool(options.header))
        if found:
            return position + 1
    return 0


def _is_named_header(table: Table, position: int, *, sure: bool) -> bool:
    """Whether the row at `position` has known column names, and is not just an edge.

    Mixed evidence raises an `Ambiguity`, unless the caller is `sure` that there is a header.
    """
    row = table.row(position)
    columns = named_columns(row.cells)
    if columns is None:
        return False
    names, others = _ends(table, columns), ~_same_as(table, position)
    mentions, below = names[others].ravel(), names[position:][others[position:]].ravel()
    edges = [i for i in range(position) if _may_be_edge(table, names[i], mentions, below)]
    is_lone_edge = not len(below) and len(row.cells[columns[0]]) <= 2  # such as `v1 v2`
    if not role_columns(row.cells) and (is_lone_edge or resemble(table, names[position], mentions)):
        return False
    recurs = overlap(names[position], mentions)
    if edges and recurs:
        return False
    if not sure and (edges or recurs):
        cause = "they also occur in the edges" if recurs else "a row above it looks like an edge"
        raise _ambiguous_header(row, f"its names are those of columns, but {cause}")
    return True


def _may_be_edge(table: Table, ends: Array, mentions: Array, below: Array) -> bool:
    """Whether a row above a header has numbers, a name that recurs, or names like those below."""
    return EMPTY not in ends and (
        all_numbers(table, ends)
        or any((mentions == end).sum() > 1 for end in ends)
        or all(resemble(table, end, below) for end in ends[:, None])
    )


def _is_above_an_index(table: Table) -> bool:
    """Whether the first row is a data frame's header, with an empty cell above the index."""
    index = table.column(0)
    is_shaped = len(table) > 1 and index[0] == EMPTY and table.used[0] > 2
    return is_shaped and EMPTY not in index[1:] and all_differ(index)


def _count_headers(table: Table, columns: Columns) -> int:
    """How many leading rows, none with known column names, are not edges."""
    names, top = _ends(table, columns), table.top()
    first, below = names[0], names[1:].ravel()
    if all_numbers(table, first):
        if len(below) and not any(map(is_number, table.distinct_texts(below))):
            raise _ambiguous_header(top[0], "its names are numbers, and no others are")
        return 0
    if words := _words_above_numbers(table, names, len(top)):
        return words
    if not len(below):
        return 0
    is_header = _judge_by_other_columns(top, columns)
    if overlap(first, below):  # `u v weight` is a header even if u is a vertex.
        return int(bool(is_header) and any(map(is_amount, top[0].cells[max(columns) + 1 :])))
    if is_header is not None:
        return int(is_header)
    if resemble(table, first, below) and not are_variables(table.texts(first)):
        return 0
    raise _ambiguous_header(top[0], "neither of its names occurs again")


def _words_above_numbers(table: Table, names: Array, most: int) -> int:
    """The number of leading rows of unrepeated words, if only numbered vertices follow; or 0."""
    count = next((i for i in range(most) if all_numbers(table, names[i])), 0)
    words = names[:count][names[:count] != EMPTY]
    if not all_differ(words) or any(map(is_number, table.texts(words))):
        return 0
    return count if count and all_numbers(table, names[count:]) else 0


def _judge_by_other_columns(top: Sequence[Row], columns: Columns) -> bool | None:
    """Whether the first row is a header, judging by a further column of numbers; or None.

    At the top of such a column, a header has a word and an edge has a number.
    """
    first, *rest = top
    for column, cell in enumerate(first.cells):
        if cell and column not in columns and all(is_number(row.cell(column)) for row in rest):
            return not is_number(cell) if len(first.cells) == len(rest[0].cells) else None
    return None


def _shape(name: str) -> str:
    """The pattern of a name, for `resemble`: `v17` gives `v0`, and a lone letter `a` or `A`."""
    if len(name) == 1 and name.isalpha():
        return "A" if name.isupper() else "a"
    return re.sub(r"\d+", "0", re.sub(r"^[^\W\d](?=\W)", "a", name))


def _ends(table: Table, columns: Iterable[int]) -> Array:
    return np.column_stack([table.column(k) for k in columns])


def _same_as(table: Table, position: int) -> Array:
    """A mask of the rows that repeat the row at `position`.

    If it has names such as From and To, only those are compared, since merged cells repeat them.
    """
    if columns := role_columns(table.row(position).cells):
        first, second = map(table.column, columns)
        repeats: Array = (first == first[position]) & (second == second[position])
        return repeats
    same: Array = table.used == table.used[position]
    for k, cell in enumerate(table[position : position + 1].grid(table.used[position])[0]):
        rows = same.nonzero()[0]
        same[rows] = table[rows].column(k) == cell
        if len(rows) == 1:
            break
    return same


def _ambiguous_header(row: Row, cause: str) -> Ambiguity:
    choices = Choice("for a header", {"header": True}), Choice("for an edge", {"header": False})
    return Ambiguity(row.line, f"{row.shown} may be a header or an edge: {cause}", choices)
