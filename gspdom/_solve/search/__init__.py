"""The methods that search among the labellings of a small graph, whatever its treewidth.

`by_search.py` runs the branch and bound of `branch.py`, which needs a vertex rule.
`by_enumeration.py` tries every labelling, for a problem in logic.
"""
