"""Every shipped problem, under the name of its definition in `brute`."""

import gspdom
from gspdom_plugins import Cofinite, distance, interval, k_domination, sigma_rho

NAMED = (
    *("one-two", "total-one-two", "domination", "total", "independent", "perfect", "efficient"),
    *("restrained", "connected", "minimal", "roman", "italian", "double-roman"),
)
_MADE = (
    interval(2, 3),
    interval(0, 1, total=True),
    k_domination(2),
    distance(2),
    sigma_rho({0, 2}, Cofinite({1}), name="gaps"),
)
CATALOGUE = {p.name: p for p in (*map(gspdom.get_problem, NAMED), *_MADE)}
WITH_RULES = [name for name in CATALOGUE if name != "connected"]
