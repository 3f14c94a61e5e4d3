"""The ways to one optimum. `order.py` says which to try, and `settle.py` tries them.

Each method is a module with a function `solve(job, limits) -> Outcome`: `series_parallel`,
`search`, `pruned`, `full`, `by_sites`, `program` and `regions`. `apart` makes a job of each
component, and `batch` makes the first attempt at many graphs at once.
"""
