"""Reads and detects tables with a vertex and then its neighbours on each row.

These are NetworkX's adjacency list, and Cytoscape's SIF, which has the type of link in its second
column. Here `heads` are the cells of the first column, and `unlisted` are neighbours that have no
row of their own.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.numbers import is_number
from gspdom._files.draft import Draft
from gspdom._files.evidence import Candidate, Confidence
from gspdom._files.faults import Fault
from gspdom._files.table.cell_table import EMPTY, Table, all_differ, distinct, overlap, pairs_differ
from gspdom._files.table.column_names import has_named_columns, names_edge_ends
from gspdom._files.table.foreign_syntax import check_names, is_syntax
from gspdom._files.table.numbered import check_rows
from gspdom._files.table.preamble import all_numbers, count_titles
from gspdom._files.table.vertex_names import draft_from_names, whole_number

_NETWORKX_STAMP = re.compile(r"#.*\n# GMT ")  # the comments that NetworkX writes at the top


def read_adjacency_list(table: Table) -> Draft:
    """Read an adjacency list. The vertices that have a row come first."""
    check_names(table, (0, 1))
    draft = _draft(table, *table.flat())
    return draft if draft.unpaired_arc() else draft.with_arcs_merged()


def read_sif(table: Table) -> Draft:
    """Read SIF, whose rows are a vertex, a type of link (ignored), and the neighbours."""
    if len(table) and names_edge_ends(table.row(0).cells) and _first_row_is_apart(table):
        table = table[1:]
    check_rows(table, table.used != 2, "a vertex, the kind of link, and its neighbours")
    row, column, cells = table.flat()
    return _draft(table, row[column != 1], column[column != 1], cells[column != 1])


def check_not_multiline(text: str, table: Table) -> None:
    """Refuse NetworkX's multi-line adjacency list, which would pass for an edge list.

    It is recognised by NetworkX's comments and by its last row, a vertex with 0 further neighbours.
    """
    is_stamped = len(table) and _NETWORKX_STAMP.match(text)
    if is_stamped and table.used.max() <= 2 and table[-1:].column(1)[0] == 0:
        advice = "write it with write_adjlist or write_edgelist"
        raise Fault(table.line[0], f"NetworkX's multi-line adjacency list is not read; {advice}")


def list_candidates(text: str, table: Table) -> Iterator[Candidate]:
    """Yield a candidate if the table looks like SIF or like an adjacency list.

    In an adjacency list each row opens with a different vertex, and the cells after the second are
    vertices too.
    """
    is_stamped = _NETWORKX_STAMP.match(text)
    rows = table if is_stamped else table[count_titles(table) :]  # Those may be lone vertices.
    heads, most = table.column(0), rows.used.max()
    is_pairs = most == 2 and rows.width.min() >= 2  # An empty cell there is a missing end.
    if (most == 1 and not is_stamped) or EMPTY in heads:
        return
    if is_pairs and not (len(rows) < len(table) and _is_matching(rows)):
        return
    is_ragged = (rows.used != rows.used[0]).any()
    if is_ragged and _has_link_types(rows):
        evidence = "the second cell of each row is no vertex"
        yield Candidate(
            "SIF",
            evidence,
            Confidence.PLAUSIBLE,
            {"format": "sif"},
            why_not_vertices(rows, rows[rows.used > 1].column(2)),
        )
    elif all_differ(heads) and (confidence := _confidence(rows, is_ragged or most <= 2)):
        evidence, unexplained = (
            "each row opens with another vertex",
            "" if is_stamped else _unexplained(table),
        )
        if confidence is Confidence.CERTAIN or not has_named_columns(table):
            yield Candidate(
                "an adjacency list", evidence, confidence, {"format": "adjlist"}, unexplained
            )


def _confidence(table: Table, is_ragged: bool) -> Confidence | None:
    """How much a table with distinct first cells looks like an adjacency list, or None.

    The best evidence is that every neighbour has a row, and that either some row has no neighbours
    or every edge is listed from both ends. `is_ragged` says that the rows differ in length, or have
    at most two cells.
    """
    heads, (row, column, cells) = table.column(0), table.flat()
    if np.isin(cells, heads).all():
        has_bare_row = (table.used == 1).any() and not (heads[row] == cells)[column > 0].any()
        if has_bare_row or not _draft(table, row, column, cells).unpaired_arc():
            is_simple = pairs_differ(row, cells)
            return Confidence.CERTAIN if is_ragged else Confidence.PLAUSIBLE if is_simple else None
    further = cells[column > 1]
    is_list_like = is_ragged or ((further < 0).all() and overlap(cells[column > 0], heads))
    return Confidence.PLAUSIBLE if is_list_like and overlap(further, cells[column <= 1]) else None


def _is_matching(rows: Table) -> bool:
    """Whether the rows are the edges of a matching, each listed both ways round."""
    first, second = rows.column(0), rows.column(1)
    is_proper = all_differ(first) and (first != second).all()
    return bool(is_proper) and not _draft(rows, *rows.flat()).unpaired_arc()


def _unexplained(table: Table) -> str:
    """A clause on what an adjacency list would wrongly take for vertices, or `""` if nothing."""
    heads, (row, column, cells) = table.column(0), table.flat()
    is_count = heads[0] > 1 and heads[0] in (len(table) - 1, (heads < 0).sum())
    if is_count and heads[0] not in cells[1:] and table.used[0] <= 2:
        return "its first row may count the vertices"
    if heads[0] < 0 <= heads[1:].min(initial=0) and table.used[0] == 1 < len(table):
        return "its first row may be a title"
    if len(table) > 2 and (table.column(1) == table.used - 2).all():
        return "its second column may count the neighbours"
    if table.used[0] > 2 and heads[0] < 0 and _first_row_is_apart(table):
        return "its first row may be a header"
    unlisted = cells[(column > 0) & ~np.isin(cells, heads)]
    is_simple = not len(unlisted) or pairs_differ(row, cells)
    return why_not_vertices(table, unlisted) or "a row names a vertex twice" * (not is_simple)


def _first_row_is_apart(table: Table) -> bool:
    """Whether there are several rows, and no name of the first occurs in another."""
    return len(table) > 1 and not overlap(table[:1].flat()[2], table[1:].flat()[2])


def why_not_vertices(table: Table, unlisted: Array) -> str:
    """A clause on why the `unlisted` neighbours may not be vertices, or `""` if they pass.

    Having no row of their own, they must look like names, and like the names that do have one.
    """
    if not len(unlisted):
        return ""
    names = table.texts(distinct(np.append(unlisted, table.column(0)))[:1000])
    if any(map(is_syntax, names)):
        return "some cells look like syntax"
    heads = set(table.texts(table.column(0)[:1000]))
    if any(not heads.isdisjoint(name.split()) for name in set(names) - heads if " " in name):
        return "some cells hold a vertex and more"
    is_mixed = any(map(is_number, names)) and None in map(whole_number, names)
    return "numbers stand among its names" * is_mixed


def _has_link_types(table: Table) -> bool:
    """Whether the second column looks like SIF's link types: a few words that are no vertices."""
    if 2 in table.used or table.used.max() < 3:
        return False
    _, column, cells = table.flat()
    kinds = cells[column == 1]
    is_few = len(distinct(kinds)) < max(2, len(kinds))
    return is_few and not all_numbers(table, kinds) and not overlap(kinds, cells[column != 1])


def _draft(table: Table, row: Array, column: Array, cells: Array) -> Draft:
    """Join each row's first cell to its others. The three arrays are as from `Table.flat`."""
    heads = table.column(0)
    check_rows(table, heads != EMPTY, "a vertex in the first cell")
    neighbours = np.arange(len(heads), len(heads) + (column > 0).sum())
    return draft_from_names(
        table, np.concatenate([heads, cells[column > 0]]), row[column > 0], neighbours
    )
