"""The textbook constraints, for a rule that bounds weighted counts of its neighbours' labels.

The rule's linear form and the edges go in, and rows are added to the model. For domination they say
that each vertex is chosen or has a chosen neighbour.
"""

from __future__ import annotations

import math

import numpy as np

from gspdom._base.kernel import Array
from gspdom._fold.compiled.linear_form import Bounds
from gspdom._solve.program.model import Model


def add_bounds(model: Model, tails: Array, heads: Array, form: list[Bounds]) -> None:
    """Add rows that hold every vertex to the bounds in `form`.

    `tails` and `heads` give each edge in both directions.
    """
    size = model.vertex_count
    degree = np.bincount(tails, minlength=size)

    def constrain(
        vertices: Array, weights: Array, limit: Array, lower: float, upper: float
    ) -> None:
        """For each vertex, bound its neighbours' total weight less the `limit` of its label."""
        row = np.full(size, -1)
        row[vertices] = model.rows(np.full(len(vertices), lower), upper)
        model.add_labels(row[vertices], vertices, -limit)
        wanted = row[tails] >= 0
        model.add_labels(row[tails[wanted]], heads[wanted], weights)

    for weights, low, high in form:
        if low.any():
            constrain(np.arange(size), weights, low, 0, math.inf)
        most = degree * weights.max()
        binding = (most > high.min()).nonzero()[0]
        constrain(binding, weights, np.minimum(high, most[binding, None]), -math.inf, 0)
        # Where a label allows no weighted neighbour, a row for each edge is much tighter.
        if high.min() == 0 and high.max() == math.inf:
            rows = model.rows(np.full(len(tails), -math.inf), 1)
            model.add_labels(rows, tails, high == 0)
            model.add_labels(rows, heads, weights > 0)
