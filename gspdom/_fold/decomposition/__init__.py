"""The fold carried on through the wide part: the pieces that are left when the reductions stop.

    part → rows → propagate → order → plan → anneal → survey ┬ pruned, for one optimum
                                                             └ full, for every question

`prepare.py` takes the shared steps, and both folds make their tables with `join.py`.
"""
