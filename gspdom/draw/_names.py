"""Write the names of a drawn graph's vertices, by greedy label placement.

Each name in order takes the one of eight positions round its vertex where it covers least of the
vertices, the edges and the earlier names.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from gspdom._base.kernel import Array
from gspdom.draw._canvas import PAPER, write

_SIDES = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])
_LETTER = np.array([5.4, 10])  # the rough width and height of one character, in points
_BACKING = {"facecolor": PAPER, "edgecolor": "none", "alpha": 0.75, "pad": 0.8}


def write_names(
    axes: Axes, names: Sequence[str], points: Array, edges: Array, radius: float
) -> None:
    """Write `names[v]` beside `points[v]`, for each vertex v.

    `edges` has a row (u, v) for each edge. `radius` is the radius of a vertex's dot, in typographic
    points.
    """
    axes.autoscale_view()
    axes.apply_aspect()
    centres = axes.transData.transform(points) * 72 / axes.figure.dpi
    # Obstacles are boxes (x, y, half width, half height). An edge is a row of small ones.
    along = np.linspace(centres[edges[:, 0]], centres[edges[:, 1]], 30).reshape(-1, 2)
    boxes = np.vstack([_boxes(centres, radius), _boxes(along, 1)])
    gaps = _SIDES * (radius + 3) / np.hypot(*_SIDES.T)[:, None]
    for name, point, centre in zip(names, points, centres, strict=True):
        half = _LETTER * (len(name), 1) / 2
        options = centre + gaps + _SIDES * half
        overlap = half + boxes[:, 2:] - np.abs(options[:, None] - boxes[:, :2])
        covered = np.clip(overlap, 0, 2 * boxes[:, 2:]).prod(axis=2).sum(axis=1)
        best = covered.argmin()
        boxes = np.vstack([boxes, [*options[best], *half]])
        x, y = _SIDES[best]
        ha, va = ("center", "left", "right")[x], ("center", "bottom", "top")[y]
        write(axes, name, point, tuple(gaps[best]), ha=ha, va=va, bbox=_BACKING)


def _boxes(centres: Array, half: float) -> Array:
    """A square (x, y, half width, half height) round each centre."""
    return np.hstack([centres, np.full_like(centres, half)])
