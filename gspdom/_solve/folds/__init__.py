"""The methods of `solve` that are one fold of the whole graph."""
