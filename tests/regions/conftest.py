from itertools import count

import pytest

from gspdom import _meter, _tuning
from gspdom._methods import checker
from gspdom._regions import turns


@pytest.fixture
def ticks(monkeypatch, force):
    """Only the regions run, on a clock that moves by a hundredth whenever it is read."""
    now = count()
    for module in _meter, checker, turns:
        monkeypatch.setattr(module, "clock", lambda: next(now) / 100)
    force("regions")


@pytest.fixture
def tiny(monkeypatch, ticks):
    """And they have two or three vertices each."""
    for name, value in ("FIRST_BALL", 5), ("FIRST_BAND", 1), ("LARGEST_REGION", 9), ("BAND", 9):
        monkeypatch.setattr(_tuning, name, value)
