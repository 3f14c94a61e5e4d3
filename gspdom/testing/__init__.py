"""Checks for the authors of problems and semirings."""

from gspdom.testing._problem import check_problem
from gspdom.testing._semiring import check_semiring

__all__ = ["check_problem", "check_semiring"]
