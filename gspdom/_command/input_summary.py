"""Tells a terminal what was read before it is solved, so that a misread file is noticed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress

from gspdom import InputError
from gspdom._command import name_lookup
from gspdom._command.console import stderr_is_terminal, tell
from gspdom._command.render import plural
from gspdom._files.draft import Draft
from gspdom._files.faults import excerpt, title
from gspdom._files.formats.nauty import Graph6Block, decode_codes


def with_input_summary(
    parts: Iterable[Draft | Graph6Block], path: str, names: str | None
) -> Iterator[Draft | Graph6Block]:
    """Yield the parts of a file unchanged, and print a summary of the first graph."""
    is_due = stderr_is_terminal()
    for part in parts:
        if is_due and isinstance(part, Draft):
            is_due = False
            tell_input_summary(part, path, names)
        elif is_due and isinstance(part, Graph6Block) and (decoded := decode_codes(part)).count:
            is_due = False
            tell_input_summary(decoded.draft(0), path, names, "; the first graph has")
        yield part


def tell_input_summary(draft: Draft, path: str, names: str | None, lead: str = ":") -> None:
    """On a terminal, print the format, the numbers of vertices and edges, and the first edge.

    `names` is the value of `--names`, and `lead` is the text between the format and the numbers.
    """
    if not stderr_is_terminal():
        return
    graph, vertices = draft.indexed(), draft.vertices
    with suppress(InputError):  # It is reported with the answer.
        vertices = name_lookup.printed_names(draft, names)[0]
    size = f"{len(vertices):,} vertices" if len(vertices) != 1 else "1 vertex"
    told = f"read as {draft.format}{lead} {size}, {plural(draft.edge_count(), 'edge')}"
    if len(graph.tails):
        tail, head = (excerpt(vertices[ends[0]]) for ends in (graph.tails, graph.heads))
        told += f", the first from {tail} to {head}"
    tell(f"{title(path)}: {told}")
