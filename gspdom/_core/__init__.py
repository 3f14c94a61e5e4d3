"""The fold carried on through the core: what is left when the reductions stop."""
