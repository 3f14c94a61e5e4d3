"""From the names in an edge list to its vertices, and the names that look like mistakes."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Iterator, Mapping, Sequence

from gspdom._files.faults import Fault, excerpt
from gspdom._files.numbers import is_number
from gspdom._files.table import Table

Vertices = Mapping[str, Hashable]

_INTEGER = re.compile(r"(?:0|-?[1-9][0-9]{0,99})(?:\.0)?")
_MISSING = re.compile(r"#?n/?a|nan|null|none|#[A-Z/0]+[!?]", re.IGNORECASE)
_INVISIBLE = re.compile("[\x00-\x1f\xad\u200b-\u200f\u2060\ufeff]")


def vertices_named(names: Sequence[str]) -> Vertices:
    """Ints, if every name is one. `2.0` is how a data frame writes 2, but `02` is only a name."""
    if all(map(_INTEGER.fullmatch, names)):
        return {name: int(name.removesuffix(".0")) for name in names}
    return {name: name for name in names}


def check_none_missing(vertices: Vertices, table: Table) -> None:
    """Among numbered vertices, `NA` and its kin stand for an empty cell."""
    words = _words(vertices)
    if 0 < len(words) < len(vertices) and all(map(_MISSING.fullmatch, words)):
        row = next(r for r in table.body if words[0] in map(r.cell, table.columns))
        advice = "fill it in or remove the row"
        raise Fault(row.line, f"{excerpt(words[0])} marks a missing vertex number; {advice}")


def spelling_notes(vertices: Vertices) -> Iterator[str]:
    """Mention a lone word among numbers, and the first two names that pass for one."""
    words = _words(vertices)
    if 0 < len(words) <= 2 < len(vertices) - len(words):
        yield f"every name is a number but {' and '.join(map(excerpt, words))}"
    seen: dict[Hashable, str] = {}
    for name in _texts(vertices):
        other = seen.setdefault(_look(name), name)
        if other != name:
            yield f"{other[:60]!a} and {name[:60]!a} are spelled differently and are two vertices"
            return


def _texts(vertices: Vertices) -> Iterator[str]:
    return (vertex for vertex in vertices.values() if isinstance(vertex, str))


def _words(vertices: Vertices) -> list[str]:
    return [name for name in _texts(vertices) if not is_number(name)]


def _look(name: str) -> Hashable:
    """What is left of a name for someone who reads it quickly."""
    text = " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFKC", name)).split())
    if len(text) < 16 and is_number(text):
        return float(text.replace(",", "."))
    return text.casefold() if len(text) > 2 else text
