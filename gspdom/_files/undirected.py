"""Accepts or refuses a directed draft, since domination is solved on undirected graphs."""

from __future__ import annotations

from gspdom._files.draft import Draft
from gspdom._files.evidence import Ambiguity, Choice
from gspdom._files.faults import excerpt
from gspdom._files.options import Options


def undirected(draft: Draft, options: Options) -> Draft:
    """Return the draft, with each arc and its reverse merged into one edge.

    An arc without its reverse raises an `Ambiguity`. With `options.undirected`, the draft is
    returned as it is.
    """
    if not draft.directed or options.undirected:
        return draft
    if arc := draft.unpaired_arc():
        tail, head = map(excerpt, arc)
        why = ", as the matrix is not symmetric" * (draft.format in ("matrix", "mtx"))
        raise Ambiguity(
            draft.directed,
            f"the graph is directed{why}, with an arc from {tail} to {head} and none back, and "
            "domination is solved on undirected graphs",
            [Choice("to ignore the directions", {"undirected": True})],
        )
    return draft.with_arcs_merged()
