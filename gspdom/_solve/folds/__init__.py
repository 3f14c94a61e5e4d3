"""The methods that are one fold of the whole graph: exact dynamic programming.

Each module only connects a job to the machinery in `gspdom/_fold/`. Read `by_series_parallel.py`
first.
"""
