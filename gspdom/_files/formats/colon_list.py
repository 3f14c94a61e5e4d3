"""Adjacency lists with a colon after each vertex: `1: 2 3`, `a: b, c` or `a: [b, c]`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.numbers import is_number
from gspdom._files.draft import Draft
from gspdom._files.evidence import Candidate, Confidence
from gspdom._files.faults import Fault
from gspdom._files.formats.adjacency_list import read_adjacency_list, unlike
from gspdom._files.table.cell_table import Table, all_differ, distinct, share
from gspdom._files.table.delimiter import SPACES
from gspdom._files.table.preamble import all_numbers
from gspdom._files.table.split import split
from gspdom._files.text.decode import content_lines

_NO_COMMENT = r"^(?![ \t]*(?:#|% ))"
_NAME = r"(?:[^:\n]|:(?=\S))++"
_LOOSE = re.compile(rf"{_NO_COMMENT}({_NAME}):(.*)", re.MULTILINE)
_NOT_LOOSE = re.compile(rf"{_NO_COMMENT}(?=[ \t]*+\S){_NAME}$", re.MULTILINE)
_TIGHT = re.compile(rf"{_NO_COMMENT}([^:\n]++):(.*)", re.MULTILINE)
_NO_ROW = re.compile(r"^[ \t]*+(?!#|% )[^:\n]++$", re.MULTILINE)
_CELLS = re.compile(r"[\t;|]|,(?! )")  # The colon is in a later cell of the row.
_NOBODY = ("-", "none", "null", "~", "\u2205")
_NO_NEIGHBOUR = re.compile(r"[:;=(){}\[\]]|^-?[0-9]*\.[0-9]+$")  # a weight, or a piece of syntax


class Lists(NamedTuple):
    """The rows without their colons."""

    table: Table
    is_loose: bool  # White space follows each.


def colon_table(text: str) -> Lists | None:
    """None unless each row has a colon after its first name."""
    top = [line for _, line in islice(content_lines(text), 100)]
    if not (_parted("\n".join(top)) and (found := _parted(text))):
        return None
    pattern, rows = found
    indents = [len(line) - len(line.lstrip()) for line in top]
    if not rows[0][1] and not is_number(rows[0][0]) and indents[0] < min(indents[1:], default=0):
        text = pattern.sub("", text, 1)  # As in YAML, it is the name of what is indented below it.
    is_listed = any("," in rest or (" " in head and '"' not in head) for head, rest in rows)
    mark = ("\t" if any("\t" in rest for _, rest in rows) else ",") if is_listed else SPACES
    try:
        table = split(pattern.sub(lambda row: row[1] + mark + _bare(row[2]), text), mark)
    except Fault:  # The colons are inside quotes.
        return None
    return Lists(table, pattern is _LOOSE) if len(table) else None


def read_colon_lists(table: Table) -> Iterator[Draft]:
    """Yield a graph for each run of rows, if after blank lines the first vertex starts again."""
    heads = table.column(0)
    if table.used[0] == 1 and heads[0] < 0 and len(table) > 1 and all_numbers(table, heads[1:]):
        raise Fault(table.line[0], f"{table.row(0).shown} is no vertex number; remove this title")
    starts = ((heads == heads[0]) & (np.diff(table.line, prepend=-1) > 1)).nonzero()[0].tolist()
    runs = [table[begin:end] for begin, end in pairwise([*starts, len(table)])]
    return map(read_adjacency_list, runs if all(map(_is_whole, runs)) else [table])


def colon_candidates(text: str) -> Iterator[Candidate]:
    """`10.0.0.1:80` has a colon too, so the neighbours should be among the vertices."""
    if not (found := colon_table(text)):
        return
    table, is_loose = found
    _, column, cells = table.flat()
    heads, neighbours = cells[column == 0], cells[column > 0]
    strays, recurs = neighbours[~np.isin(neighbours, heads)], share(neighbours, heads)
    is_closed = not len(strays) and (recurs or table.delimiter == SPACES)
    if any(map(_NO_NEIGHBOUR.search, table.distinct_texts(strays))):
        return
    if is_loose or (recurs and all_differ(heads)):
        confidence = (
            Confidence.CERTAIN if is_closed or (is_loose and recurs) else Confidence.PLAUSIBLE
        )
        is_apart = len(table) > 1 and len(strays) > 0 and not recurs
        unexplained = (
            unlike(table, strays) or _ending(table, strays) or "no neighbour has a row" * is_apart
        )
        evidence, overrides = "each row has a colon after its first name", {"format": "adjlist"}
        read = partial(read_colon_lists, table)
        yield Candidate(
            "an adjacency list", evidence, confidence, overrides, unexplained, read=read
        )


def _parted(text: str) -> tuple[re.Pattern[str], list[tuple[str, str]]] | None:
    """The pattern of the rows; and each one's vertex and neighbours, as text."""
    if _NO_ROW.search(text):
        return None
    pattern = _TIGHT if _NOT_LOOSE.search(text) else _LOOSE
    rows = [(head.strip(), _bare(rest)) for head, rest in pattern.findall(text)]
    is_inside = any(_CELLS.search(head) or (":" in rest and ":" not in head) for head, rest in rows)
    return (pattern, rows) if rows and not is_inside else None


def _ending(table: Table, strays: Array) -> str:
    last = distinct(table.cells[table.first + table.used - 1])
    is_mark = len(table) > 2 and len(last) == 1 and last[0] in strays and table.used.max() > 2
    return "every row ends in the same mark" * bool(is_mark and table.text(last[0]) in ("0", "-1"))


def _bare(neighbours: str) -> str:
    """Without what ends the row or encloses it."""
    text = neighbours.strip().rstrip(";,").rstrip()
    text = "" if text.lower() in _NOBODY else text
    text = text[1:-1] if text[:1] + text[-1:] in ("[]", "{}") else text
    return text.replace("'", '"') if text[:1] == "'" == text[-1:] and '"' not in text else text


def _is_whole(run: Table) -> bool:
    heads = run.column(0)
    return all_differ(heads) and bool(np.isin(run.flat()[2], heads).all())
