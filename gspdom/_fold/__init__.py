"""The fold: dynamic programming over a parse tree or a tree decomposition, in any semiring.

Read `algorithm.py` first. It is the executable specification: the paper's recurrence on a parse
tree, with dictionaries for tables. `solve` does not run it. It serves the public `table` and
`check_problem`, and the tests hold the circuit's folds to it. `semiring.py` has the protocol of a
semiring.

The subfolders compute the same recurrence fast, and on more graphs. In order:

1. `compiled/` turns a problem into arrays of numbers, once for all graphs.
2. `circuit/` joins those arrays to a graph's parse trees as an arithmetic circuit, and folds it.
3. `decomposition/` carries the fold on over a tree decomposition of the *core*, which is what is
   left of a graph when the series-parallel reductions stop.
4. `polynomials/` evaluates a circuit for large exact counts and for counting polynomials.
"""
