"""Draw a parse tree, with its root at the top.

The leaves are spaced evenly in one row, and each other node is midway between its two children.
"""

from __future__ import annotations

from itertools import count
from typing import Any, NamedTuple

from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from gspdom._errors import InputError
from gspdom._graph.tree import (
    NODE_TYPES,
    Edge,
    Generalized,
    Parallel,
    ParseTree,
    Series,
    fold_alike,
)
from gspdom.draw._canvas import COLOURS, FAINT, INK, PAPER, canvas, plain, write

MOST_LEAVES = 200

_LOOKS = {Series: ("s", COLOURS[1]), Parallel: ("p", COLOURS[0]), Generalized: ("g", COLOURS[2])}


class _Position(NamedTuple):
    """Where a node is drawn. A leaf has height 0, and a parent is one above its higher child."""

    x: float
    y: int


def parse_tree(tree: ParseTree[Any], *, title: str = "") -> Figure:
    """Draw a parse tree of up to 200 edges. Each node shows s, p or g, and its two terminals."""
    if not isinstance(tree, NODE_TYPES):
        raise InputError(f"Pass a parse tree from gspdom.parse, not a {type(tree).__name__}.")
    leaves = fold_alike(tree, lambda _: 1, lambda _, left, right: left + right)
    if leaves > MOST_LEAVES:
        raise InputError(
            f"The tree has {leaves:,} edges, and the limit for a picture is {MOST_LEAVES}. "
            "Draw its .left or .right."
        )
    nodes, lines = _arrange(tree)
    widest = max(len(plain(end)) for node, _ in nodes for end in (node.source, node.target))
    depth = nodes[-1][1].y
    figure, axes = canvas(leaves * (0.45 + 0.17 * min(widest, 12)), 0.7 * (depth + 1), title)
    axes.set(xlim=(-0.5, leaves - 0.5), ylim=(-0.5, depth + 0.5))
    axes.add_collection(LineCollection(lines, colors=FAINT, linewidths=1.2))
    for node, position in nodes:
        letter, colour = _LOOKS.get(type(node), ("", INK))
        box = {"boxstyle": "round,pad=0.35", "facecolor": PAPER, "edgecolor": colour}
        write(axes, f"{letter}({plain(node.source)}, {plain(node.target)})", position, bbox=box)
    return figure


def _arrange(
    tree: ParseTree[Any],
) -> tuple[list[tuple[Any, _Position]], list[tuple[_Position, _Position]]]:
    """Each node with its position, the root last, and the lines from parents to children."""
    nodes: list[tuple[Any, _Position]] = []
    lines: list[tuple[_Position, _Position]] = []
    columns = count()

    def leaf(edge: Edge[Any]) -> _Position:
        nodes.append((edge, _Position(next(columns), 0)))
        return nodes[-1][1]

    def join(node: Any, left: _Position, right: _Position) -> _Position:
        position = _Position((left.x + right.x) / 2, max(left.y, right.y) + 1)
        nodes.append((node, position))
        lines.extend([(position, left), (position, right)])
        return position

    fold_alike(tree, leaf, join)
    return nodes, lines
