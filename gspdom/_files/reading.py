"""From a path to its graphs."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from typing import Any

import attrs
import networkx as nx

from gspdom._errors import InputError
from gspdom._files.dimacs import read_dimacs
from gspdom._files.draft import Draft, simple_graph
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


def read_graphs(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | int | None = None,
    columns: Sequence[str | int] | None = None,
    undirected: bool = False,
) -> Iterator[nx.Graph[Any]]:
    r"""Read the graphs in a file, gzipped or not, lazily and in linear time.

    The graphs are simple: loops and repeated edges are dropped. Vertices keep the file's order
    and their attributes. The names in an edge list become ints if every one is an integer.

    Args:
        path: The file, or `"-"` for standard input.
        format: `"edgelist"`, `"csv"`, `"tsv"`, `"graph6"`, `"sparse6"`, `"pace"`, `"dimacs"`,
            `"gml"`, `"graphml"` or `"json"`. By default the extension decides, then the content.
        encoding: For a file without a byte-order mark. By default UTF-8, then Windows-1252.
        delimiter: The character between the cells of an edge list; `" "` is any white space.
        header: Whether an edge list has a header, or the number of the line that holds it.
        columns: The two columns of an edge list that hold the edges, by name or by number from 1.
        undirected: Read a file that declares itself directed, and ignore the directions.

    Returns:
        An iterator over the graphs. A graph6 or sparse6 stream may be endless.

    Raises:
        InputError: An option is bad; or, during iteration, the file is unreadable, broken,
            ambiguous or past a limit. The message gives the file, the line and the remedy.

    Example:
        >>> import pathlib, tempfile
        >>> import gspdom
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "roads.csv")
        ...     _ = path.write_text("From;To\nBern;Basel\nBern;St Gallen\n")
        ...     (graph,) = gspdom.read_graphs(path)
        >>> list(graph.edges)
        [('Bern', 'Basel'), ('Bern', 'St Gallen')]
    """
    options = Options(
        format=format,
        encoding=encoding,
        delimiter=delimiter,
        header=header,
        columns=columns,
        undirected=undirected,
    )
    return (simple_graph(draft) for draft in read_drafts(path, options))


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
