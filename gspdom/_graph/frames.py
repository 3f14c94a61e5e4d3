"""A data frame of pandas, polars or Arrow goes in, and its two columns of edge ends come out.

Frames are recognised by their members, so none of these libraries is imported. A frame that is
lazy, or that may be an adjacency matrix, is refused with advice on what to pass.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from gspdom._errors import InputError

_FOR_A_MATRIX = "for an adjacency matrix networkx.from_pandas_adjacency(frame)"
_EVALUATORS = ("toPandas", "collect", "compute")  # what runs a lazy frame of Spark, polars or Dask


def is_frame(graph: object) -> bool:
    """Whether `graph` is a data frame.

    Its type is asked first, because asking a lazy frame for its columns would run its query.
    """
    return hasattr(type(graph), "columns") or hasattr(graph, "columns")


def columns_of_frame(frame: Any) -> list[Any]:
    """The two columns of a frame of edges. Each has the method `to_list` or `to_pylist`."""
    for name in _EVALUATORS:
        if hasattr(type(frame), name):
            raise InputError(f"This {type(frame).__name__} is lazy. Pass frame.{name}().")
    if len(frame.columns) != 2:
        raise InputError(
            f"A data frame of edges has two columns, and this one has {len(frame.columns)}. Pass "
            f"frame[['source', 'target']], or {_FOR_A_MATRIX}."
        )
    if hasattr(frame, "column_names"):
        return list(frame.columns)
    if hasattr(frame, "iloc") and _may_be_matrix(frame):
        raise InputError(
            "The frame has the same names above and at the side. For two edges pass "
            f"frame.to_numpy().tolist(), and {_FOR_A_MATRIX}."
        )
    try:
        return [getattr(frame, "iloc", frame)[:, k] for k in (0, 1)]
    except (TypeError, KeyError):
        kind = type(frame).__name__
        raise InputError(f"This {kind} is not read. Pass its rows as a list of pairs.") from None


def _may_be_matrix(frame: Any) -> bool:
    """Whether a pandas frame of two columns may be a 2 × 2 adjacency matrix, and not two edges.

    It may if its rows and columns have the same names. A frame without names has 0 and 1 for both,
    so there the entries must decide.
    """
    if len(frame) != 2 or set(frame.index) != set(frame.columns):
        return False
    if list(frame.columns) != [0, 1]:
        return True
    entries = frame.to_numpy()
    if entries.dtype.kind not in "iufb" or np.array_equal(entries, [[0, 1], [1, 0]]):
        return False  # Either way, that is the edge 0-1.
    is_mirrored = entries[0, 1] == entries[1, 0]
    return not entries.diagonal().any() or bool(is_mirrored and entries.dtype.kind in "fb")
