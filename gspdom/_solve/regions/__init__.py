"""The pruned fold, region by region, for a graph that is too wide to fold whole.

    terrain → shapes → region ┬ descent: hold all outside it, for a better solution ┬ turns
                              └ cells: let its rim go, for a bound                  ┘

A solution here is a pair of states for each edge, so nothing below names a problem.
"""
