"""Plot the result of `gspdom.tradeoff`: the best value against the limit on the number of sites."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gspdom._errors import InputError
from gspdom._questions.solution import Solution
from gspdom.draw._canvas import COLOURS, FAINT, INK, canvas, write

_MOST_DOTS = 80  # A curve with more points is drawn without markers.
_STEPS = 1, 2, 5, 10  # the spacings allowed for whole-number ticks, times a power of ten


def tradeoff(curve: Sequence[Solution[Any] | None], *, title: str = "") -> Figure:
    """Plot the result of `gspdom.tradeoff`. A limit that has no solution has no point.

    Args:
        curve: The best solution for each number of sites from 0.
        title: The heading.
    """
    if not isinstance(curve, Sequence) or not all(isinstance(s, Solution | None) for s in curve):
        raise InputError(f"Pass the result of gspdom.tradeoff, not a {type(curve).__name__}.")
    try:
        points = {k: float(s.value) for k, s in enumerate(curve) if s is not None}
    except OverflowError:
        raise InputError("The values are too large for a float, and so to be plotted.") from None
    figure, axes = canvas(5, 3, title)
    axes.set_axis_on()
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_xlabel("sites, at most", color=INK)
    axes.set_ylabel("value", color=INK)
    axes.grid(color=FAINT, linewidth=0.4)
    marker = "o" if len(points) <= _MOST_DOTS else None
    axes.plot(list(points), list(points.values()), color=COLOURS[0], marker=marker, markersize=5)
    axes.set_xlim(-0.5, max(len(curve), 1) - 0.5)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    if all(value.is_integer() for value in points.values()):
        axes.yaxis.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1, steps=_STEPS))
    if not points:
        axes.set_yticks([])
        write(axes, "no solution", (0.5, 0.5), xycoords="axes fraction")
    return figure
