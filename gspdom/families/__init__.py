"""Formulas and generating functions that hold for every n, for families of repeated cells."""

# This is the transfer-matrix method. Read `_transfer.py` first.
#
#   _family.py                  the input: a cell, and the links between its copies
#   _transfer.py                a family and a problem as a transfer matrix, in sparse factors
#   _frontier_table.py          makes those factors, one edge or vertex at a time
#   _array_semiring.py          applies them, to costs or to counts
#   _period.py                  proves that the optima are eventually periodic
#   _optimal_transitions.py     restricts the matrix to the optimal solutions
#   _berlekamp_massey.py        guesses a linear recurrence for the counts
#   _generating_function.py     proves the guess
#   _formula.py, _recurrence.py, _polynomial_recurrence.py    the public functions and their results
#   _printing.py                those results as text or LaTeX

from gspdom.families._family import Family, petersen, ring, strip
from gspdom.families._formula import Formula, formula
from gspdom.families._polynomial_recurrence import PolynomialRecurrence, polynomial_recurrence
from gspdom.families._recurrence import Recurrence, recurrence

__all__ = [
    "Family",
    "Formula",
    "PolynomialRecurrence",
    "Recurrence",
    "formula",
    "petersen",
    "polynomial_recurrence",
    "recurrence",
    "ring",
    "strip",
]
