"""Merges a table of vertices, as Gephi and NodeXL keep one, into a draft.

Each row has a vertex's name and its attributes. The delimiter and the column of names are those
that match the most vertices of the graph. A row that names no known vertex adds an isolated one.

Names are compared by a `key`: as integers if the graph's vertices are, and otherwise in Unicode's
NFC. `known` maps each key to the draft's vertex.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from itertools import chain, takewhile, zip_longest
from typing import Any, NamedTuple

import attrs
import numpy as np

from gspdom._base.numbers import is_number, may_be_grouped
from gspdom._files import limits
from gspdom._files.draft import Draft
from gspdom._files.faults import Fault, errors_in_file, excerpt, title
from gspdom._files.formats.side_file import SideFile
from gspdom._files.table.cell_table import Row, Table
from gspdom._files.table.column_names import is_total, is_vertex_name, normalised
from gspdom._files.table.delimiter import SPACES
from gspdom._files.table.foreign_syntax import CONNECTOR
from gspdom._files.table.nodexl import is_skipped, visibility_column
from gspdom._files.table.number_notation import notation_of
from gspdom._files.table.vertex_names import (
    ALWAYS_MISSING,
    missing_end,
    spelling_notes,
    whole_number,
)

_CODE = re.compile(r"[+0][0-9]+")  # digits that are text and not an amount, such as a postcode

_Key = Callable[[str], Hashable]


class UnrelatedTable(Exception):
    """Raised for a vertex table in which no column has vertices of the graph."""


class _Layout(NamedTuple):
    """One way to read a vertex table."""

    header: Row | None
    body: list[Row]
    column: int  # the column of the vertices' names
    matches: int  # how many of those names are vertices of the graph
    is_named: bool  # whether that column has a heading such as Id
    delimiter: str


def with_vertices(draft: Draft, file: SideFile) -> Draft:
    """The draft with the table's attributes and isolated vertices, less those marked to skip."""
    are_numbers = all(type(vertex) is int for vertex in draft.vertices)
    key: _Key = _number if are_numbers else partial(unicodedata.normalize, "NFC")
    known = {v if are_numbers else key(str(v)): v for v in draft.vertices}
    marks = [mark for mark in file.delimiters if mark != SPACES]  # A name may have a space.
    file = file._replace(delimiters=tuple(dict.fromkeys([*marks, "\t", *file.delimiters])))
    layouts = file.parse_each_way(lambda table: _layout(table, key, known))
    layout = max(layouts, key=lambda layout: (layout.matches, layout.is_named))
    is_only_names = layout.is_named and all(len(row.filled) == 1 for row in layout.body)
    if layout.body and known and not (layout.matches or is_only_names):
        raise UnrelatedTable(
            f"no column has vertices of the edges, such as {excerpt(next(iter(known)))}"
        )
    layout, notes = _without_totals(layout, lambda name: key(name) in known)
    with errors_in_file(file.path):
        rows, skipped = _rows(layout, key, known)
    isolated = [name for name in rows if name not in known and name not in skipped]
    attributes = {**draft.attributes}
    for name, values in rows.items():
        vertex = known.get(name, name)
        attributes[vertex] = {**attributes.get(vertex, {}), **values}
    draft = attrs.evolve(draft, vertices=[*draft.vertices, *isolated], attributes=attributes)
    draft = _without_vertices(draft, {known.get(name, name) for name in skipped})
    if any(isinstance(name, str) for name in isolated):
        draft = _as_text(draft) if are_numbers else draft
        names = list(map(str, draft.vertices))
        notes += (note for note in spelling_notes(names) if note not in draft.notes)
    if (bare := [name for name in isolated if not rows[name]]) and any(rows.values()):
        notes.append(f"took {excerpt(bare[0])} for a vertex, though it has no edge and no value")
    return draft.with_notes(*(f"in {title(file.path)}, {note}" for note in notes))


def _number(name: str) -> Hashable:
    return name if (number := whole_number(name)) is None else number


def _layout(table: Table, key: _Key, known: Mapping[Hashable, Any]) -> _Layout:
    """Find the table's header, and the column that has the vertices of the graph.

    A column with a heading such as Id is preferred. If there is one, numbers that match in other
    columns are taken for a coincidence.
    """
    rows = table.rows()
    header, start = _header(rows[: limits.PREAMBLE_ROWS], lambda cell: key(cell) in known)
    body = rows[start:]
    named = [k for k, cell in enumerate(header.cells if header else ()) if is_vertex_name(cell)]
    hits: dict[int, set[Hashable]] = {}
    for row in body:
        for k, name in enumerate(map(key, row.cells)):
            if name in known and (k in named or not (named and is_number(row.cells[k]))):
                hits.setdefault(k, set()).add(name)

    def score(k: int) -> tuple[bool, int, bool, int]:
        title, count = header.cell(k) if header else "", len(hits.get(k, ()))
        return is_vertex_name(title), count, bool(title), -k

    column = max(hits or range(len(header.cells) if header else 1), key=score)
    is_named, count, *_ = score(column)
    return _Layout(header, body, column, count, is_named, table.delimiter)


def _header(top: Sequence[Row], is_vertex: Callable[[str], bool]) -> tuple[Row | None, int]:
    """Return the header or None, and the index of the first row of data.

    A header is above every row with a vertex. It has a known column name, or else has no numbers.
    """
    words = list(takewhile(lambda row: not any(map(is_vertex, row.filled)), top))
    named = (i for i, row in enumerate(words) if any(map(is_vertex_name, row.cells)))
    wide = next((i for i, row in enumerate(top[: len(words) + 1]) if len(row.filled) > 1), 0)
    if (at := next(named, None)) is None:
        if wide >= len(words) or any(map(is_number, top[wide].filled)):
            return None, wide
        at = wide
    return top[at], at + 1


def _without_totals(layout: _Layout, is_vertex: Callable[[str], bool]) -> tuple[_Layout, list[str]]:
    """Drop any final rows of totals. Return the layout, and a note on each guess about rows."""
    header, body, column, *_ = layout
    notes = []
    if header and not layout.is_named and not _has_numbers(body):
        notes.append(f"took {header.shown} for the heading of the vertices")
    names = [row.cell(column) for row in body]
    last = next((i for i in reversed(range(len(body))) if is_vertex(names[i])), 0)
    end = next((i for i in range(last + 1, len(body)) if is_total(names[i])), None)
    if end is not None:
        notes.append(f"left out the rows from {excerpt(names[end])} on, as totals")
    return layout._replace(body=body[:end]), notes


def _rows(
    layout: _Layout, key: _Key, known: Mapping[Hashable, Any]
) -> tuple[dict[Hashable, dict[str, Any]], set[Hashable]]:
    """Return the attributes of each vertex by its key, and the keys of the vertices to skip."""
    header, body, column, *_, delimiter = layout
    titles = list(header.cells if header else ())
    is_merged = header and body and body[0].cell(column) == header.cell(column) != ""
    if is_merged:  # The heading has two rows.
        pairs = zip_longest(titles, body[0].cells, fillvalue="")
        titles = [lower or upper for upper, lower in pairs]
    is_nodexl = header is not None and normalised(header.cell(column)) == "vertex"
    visibility, marks = visibility_column(titles, is_nodexl=is_nodexl)
    rows: dict[Hashable, dict[str, Any]] = {}
    skipped = set()
    for row, values in zip(body, _attributes(titles, body, column, delimiter), strict=True):
        name = row.cell(column)
        if header and name == header.cell(column) != "":
            continue
        if header and len(row.filled) > len(row.cells[: len(titles)]):
            raise Fault(row.line, f"{row.shown} has more cells than the header has")
        if not name or ALWAYS_MISSING.fullmatch(name):
            raise missing_end(row.line, name)
        if key(name) not in known and len(name) > 1 and CONNECTOR.fullmatch(name):
            raise Fault(row.line, f"{excerpt(name)} is no vertex; remove the row")
        if rows.setdefault(key(name), values) != values:
            raise Fault(row.line, f"the vertex {excerpt(name)} has another row already")
        if visibility is not None and is_skipped(row, visibility, marks):
            skipped.add(key(name))
    return rows, skipped


def _has_numbers(body: Sequence[Row]) -> bool:
    """Whether the first row of data has a number, so that words above it are surely a header."""
    return any(is_number(cell) for row in body[:1] for cell in row.filled)


def _attributes(
    titles: Sequence[str], body: Sequence[Row], names: int, delimiter: str
) -> Iterator[dict[str, Any]]:
    """Yield each row's attributes, named by the columns' `titles`. Column `names` is left out.

    An empty cell gives no attribute. An ambiguous number, or a title that is used twice, gives a
    list of the values.
    """
    columns: dict[int, list[str]] = {
        k: [] for k, title in enumerate(titles) if title and k != names
    }
    rows = [
        [(k, cell) for k, cell in enumerate(row.cells) if cell and k in columns] for row in body
    ]
    for k, cell in chain.from_iterable(rows):
        columns[k].append(cell)
    notations = {k: notation_of(list(set(cells)), delimiter) for k, cells in columns.items()}
    for row in rows:
        values: dict[str, list[Any]] = {}
        for k, cell in row:
            values.setdefault(titles[k], []).extend(_values(cell, notations[k].value(cell)))
        yield {name: got[0] if len(got) == 1 else got for name, got in values.items()}


def _values(text: str, value: int | Decimal | None) -> list[object]:
    """The possible values of a cell, given its text and the number parsed from it, if any.

    An ambiguous number such as `1,234` has two. A decimal becomes a float, if that prints the same.
    """
    if value is None and may_be_grouped(text):
        return [float(text.replace(",", ".")), int(text[:-4] + text[-3:])]
    if value is None or _CODE.fullmatch(text):
        return [text]
    is_short = isinstance(value, Decimal) and Decimal(repr(float(value))) == value
    return [float(value) if is_short else value]


def _without_vertices(draft: Draft, skipped: set[Hashable]) -> Draft:
    """The draft without the `skipped` vertices and their edges."""
    if not skipped:
        return draft
    stays = np.array([vertex not in skipped for vertex in draft.vertices], np.bool_)
    number, kept = stays.cumsum() - 1, stays[draft.tails] & stays[draft.heads]
    return attrs.evolve(
        draft,
        vertices=[vertex for vertex in draft.vertices if vertex not in skipped],
        tails=number[draft.tails[kept]],
        heads=number[draft.heads[kept]],
        attributes={v: values for v, values in draft.attributes.items() if v not in skipped},
        arcs=draft.arcs if isinstance(draft.arcs, slice) else draft.arcs[kept],
    )


def _as_text(draft: Draft) -> Draft:
    """The draft with strings for all its vertices, since names are ints only if every one is."""
    attributes = {str(vertex): values for vertex, values in draft.attributes.items()}
    return attrs.evolve(draft, vertices=list(map(str, draft.vertices)), attributes=attributes)
