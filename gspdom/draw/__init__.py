"""Pictures of solutions, curves, parse trees and K4 witnesses. They need the `draw` extra.

Each function returns a matplotlib `Figure`, which a notebook shows and `save` writes. None of them
touches pyplot's state.
"""

# `_graphs.py`, `_curve.py` and `_tree.py` have the pictures; read `_graphs.py` first. `_canvas.py`
# makes and saves figures, `_layout.py` places vertices, and `_names.py` places their names.

from importlib.util import find_spec

if not (find_spec("matplotlib") and find_spec("scipy")):
    raise ImportError(
        "Pictures need matplotlib and scipy. "
        "In a clone of gspdom, install them with: python -m pip install '.[draw]'"
    )

from gspdom.draw._canvas import save
from gspdom.draw._curve import tradeoff
from gspdom.draw._graphs import solution, witness
from gspdom.draw._tree import parse_tree

__all__ = ["parse_tree", "save", "solution", "tradeoff", "witness"]
