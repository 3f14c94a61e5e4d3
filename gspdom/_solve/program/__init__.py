"""The method "program": a mixed-integer program derived from the vertex rule, solved by HiGHS.

Read `by_program.py` first. `formulation.py` writes the program into a `model.py`, with constraints
from `count_bounds.py` or `flow.py`. `process.py` runs `worker.py` in a process of its own, and
`race.py` lets other attempts go on meanwhile.
"""
