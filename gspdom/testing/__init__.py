"""Checks for the authors of problems and semirings."""

# `_problem.py` is `check_problem`; read it first. It takes graphs from `_cases.py`, lists what a
# problem derives with `_labellings.py` and `_exemptions.py`, and checks the laws of `merge` with
# `_merge.py`. `_semiring.py` is `check_semiring`, and stands alone.

from gspdom.testing._problem import check_problem
from gspdom.testing._semiring import check_semiring

__all__ = ["check_problem", "check_semiring"]
