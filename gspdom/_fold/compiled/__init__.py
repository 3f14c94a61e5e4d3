"""A problem as numbers. `problem.py` has the one value that every method reads."""
