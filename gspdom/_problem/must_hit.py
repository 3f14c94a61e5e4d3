"""A plugin's optional member `must_hit`: finding it, calling it, and checking what it yields."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any

import networkx as nx

from gspdom._errors import PluginError
from gspdom._frozen import brief
from gspdom._problem import guard


def has_must_hit(problem: object) -> bool:
    """Whether the problem has the member `must_hit`."""
    return callable(getattr(problem, "must_hit", None))


def require_two_labels(problem: object, label_count: int) -> None:
    """Raise `PluginError` unless a problem that has `must_hit` is one on sets."""
    if label_count != 2:
        text = f"`must_hit` is for a problem on sets, with two labels, and this has {label_count}."
        raise guard.fault(problem, text)


def missed_sets(
    problem: Any, graph: nx.Graph[Any], chosen: frozenset[Hashable]
) -> Iterator[frozenset[Any]]:
    """Yield the sets that `problem.must_hit` gives. Each is checked to be of unchosen vertices."""
    try:
        for members in map(frozenset, problem.must_hit(graph, chosen)):
            for v in members:
                if v in chosen or v not in graph:
                    why = "is chosen already" if v in chosen else "is no vertex"
                    raise guard.fault(problem, f"must_hit gave a set with {brief(v)}, which {why}.")
            yield members
    except PluginError:
        raise
    except Exception as error:
        text = f"must_hit must yield sets of vertices, but raised {guard.raised(error)}."
        raise guard.fault(problem, text) from error
