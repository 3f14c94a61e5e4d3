"""From a path to drafts of its graphs."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterator
from contextlib import closing

import attrs

from gspdom._errors import InputError
from gspdom._files.dimacs import read_dimacs
from gspdom._files.draft import Draft
from gspdom._files.edge_list import read_edge_list
from gspdom._files.faults import Fault, blaming
from gspdom._files.formats import check_format, format_of_content, format_of_name
from gspdom._files.gml import read_gml
from gspdom._files.graphml import read_graphml
from gspdom._files.nauty import read_nauty
from gspdom._files.node_link import read_node_link
from gspdom._files.options import Options
from gspdom._files.text import Line, capped, read_lines

_DOCUMENT_READERS = {
    "pace": read_dimacs,
    "dimacs": read_dimacs,
    "gml": read_gml,
    "graphml": read_graphml,
    "json": read_node_link,
}
_DIRECTED = (
    "the graph is directed, and domination is solved on undirected graphs; "
    "pass undirected=True (--undirected) to ignore the directions"
)


def read_drafts(path: str | os.PathLike[str], options: Options) -> Generator[Draft, None, None]:
    """The graphs as the file gives them. The arguments are checked at once, the file later."""
    check_format(options.format)
    if not isinstance(path, str | os.PathLike) or "\0" in os.fsdecode(path):
        raise InputError(f"expected the path of a file, or '-' for standard input, not {path!r}")
    return _drafts(os.fsdecode(path), options)


def _drafts(path: str, options: Options) -> Generator[Draft, None, None]:
    guesses: list[str] = []
    with blaming(path), closing(read_lines(path, options.encoding, guesses)) as lines:
        for position, draft in enumerate(_read(path, lines, options)):
            if draft.directed and not options.undirected:
                raise Fault(draft.directed, _DIRECTED)
            yield draft if position else attrs.evolve(draft, notes=(*guesses, *draft.notes))


def _read(path: str, lines: Iterator[Line], options: Options) -> Iterator[Draft]:
    name = options.format or format_of_name(path)
    if name is None:
        name, lines = format_of_content(path, lines)
    if name in ("graph6", "sparse6"):
        return read_nauty(lines)
    if name in _DOCUMENT_READERS:
        return _DOCUMENT_READERS[name](capped(lines))
    return read_edge_list(capped(lines), options)
