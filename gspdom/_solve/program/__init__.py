"""An integer program that is derived from the vertex rule, and the process that solves it."""
