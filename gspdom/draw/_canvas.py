"""What all pictures share: the colours, an empty figure, literal text, and saving to a file.

Figures are made without pyplot, and the same figure always renders to the same bytes.
"""

from __future__ import annotations

import io
import os
import warnings
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gspdom._errors import InputError

INK, FAINT, PAPER = "#22272e", "#a4abb3", "#ffffff"
# Okabe and Ito's colours, which stay distinct under colour blindness.
COLOURS = ("#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")

FORMATS = ("svg", "png", "pdf")

# Text stays text in an SVG, and the same picture gives the same bytes.
_SETTINGS: Any = {"svg.fonttype": "none", "svg.hashsalt": "gspdom"}
_UNDATED: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


class _Picture(Figure):
    """A matplotlib figure that a notebook shows as SVG."""

    def _repr_svg_(self) -> str:
        """The SVG for a notebook, whether or not pyplot has been set up."""
        return _render(self, "svg").decode()


def canvas(width: float, height: float, title: str) -> tuple[Figure, Axes]:
    """A new figure, with its size in inches, and the hidden axes that fill it."""
    figure = _Picture(figsize=(width, height), facecolor=PAPER)
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    axes.set_title(plain(title), color=INK, fontsize=11, parse_math=False, usetex=False)
    return figure, axes


def write(axes: Axes, text: str, at: Any, offset: Any = (0, 0), **style: Any) -> None:
    """Centre `text` on a point, moved by `offset` points, with no character read as markup."""
    style = {"color": INK, "fontsize": 9, "ha": "center", "va": "center", "zorder": 4, **style}
    axes.annotate(
        text, at, offset, textcoords="offset points", parse_math=False, usetex=False, **style
    )


def plain(name: object) -> str:
    """`str(name)` with unprintable characters escaped, as fonts and XML cannot hold them."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(name))


def save(figure: Figure, path: str | os.PathLike[str]) -> None:
    """Write a picture as SVG, PNG or PDF, by the extension of `path`.

    Raises:
        InputError: The extension is another one, or the file cannot be written.
    """
    extension = Path(path).suffix.lower().removeprefix(".")
    if extension not in FORMATS:
        raise InputError(
            f"A picture's name ends in .svg, .png or .pdf, unlike {os.fspath(path)!r}."
        )
    content = _render(figure, extension)  # If this fails, an older file at the path is left whole.
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {os.fspath(path)!r}: {error.strerror}.") from error


def _render(figure: Figure, extension: str) -> bytes:
    """The bytes of the figure's file, in one of `FORMATS`."""
    buffer = io.BytesIO()
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        if extension == "svg":  # The viewer's fonts draw the text, so ours need not cover it.
            warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(
            buffer, format=extension, dpi=150, bbox_inches="tight", metadata=_UNDATED.get(extension)
        )
    return buffer.getvalue()
