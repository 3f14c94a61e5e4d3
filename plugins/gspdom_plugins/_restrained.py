"""Restrained domination, as an example of `from_counts` in one line."""

from gspdom import from_counts
from gspdom_plugins._retired import Retired

RESTRAINED = from_counts("restrained", lambda label, n: label == 1 or all(n), cap=1)
"""Every vertex outside the set has a neighbour in it and a neighbour outside it."""

Restrained = Retired  # Stored pickles name this class.
