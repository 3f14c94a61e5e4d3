"""Branch and bound over bit sets, for small graphs that are dense. It finds one optimum."""
