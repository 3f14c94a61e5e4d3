from itertools import count

import pytest

from gspdom._base import meter, tuning
from gspdom._solve import checker
from gspdom._solve.regions import time_sharing


@pytest.fixture
def ticks(monkeypatch, force):
    """Only the regions run, on a clock that moves by a hundredth whenever it is read."""
    now = count()
    for module in meter, checker, time_sharing:
        monkeypatch.setattr(module, "clock", lambda: next(now) / 100)
    force("regions")


@pytest.fixture
def tiny(monkeypatch, ticks):
    """As `ticks`, with regions of only two or three vertices each."""
    sizes = {"FIRST_BALL": 5, "FIRST_BAND": 1, "LARGEST_REGION": 9, "LARGEST_BAND": 9}
    for name, value in sizes.items():
        monkeypatch.setattr(tuning, name, value)
