"""The method "search": branch and bound over bit sets, for small dense graphs.

It finds one optimum, whatever the treewidth. `by_search.py` runs it for a job, and `branch.py` is
the algorithm.
"""
