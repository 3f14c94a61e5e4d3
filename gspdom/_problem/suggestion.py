"""A problem's name as a paper has it goes in, and the nearest name that we know comes out."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from difflib import get_close_matches

# Words that most problems' full names have, and that so tell none from another
_COMMON = frozenset({"domination", "dominating", "set", "sets", "code", "codes", "number"})


def suggestion(
    name: str, names: Sequence[str], factories: Sequence[str], works: Callable[[str], bool]
) -> str | None:
    """The one of `names` that was probably meant, or else a call of a factory, or None.

    Numbers in the name are taken as a factory's arguments, so "2-domination" gives
    "k_domination(2)". `works` says whether such a call makes a problem.
    """
    words, numbers = re.findall(r"[a-z]+", name.lower()), re.findall(r"[0-9]+", name)
    telling = "-".join(word for word in words if word not in _COMMON)
    if numbers:
        plain_first = sorted(factories, key=lambda each: _COMMON.isdisjoint(each.split("_")))
        near = get_close_matches(telling, factories) if telling else plain_first
        calls = (f"{factory}({', '.join(numbers)})" for factory in near)
        if call := next(filter(works, calls), None):
            return call
    return next(iter(get_close_matches(telling or name.lower(), names, n=1)), None)
