"""Exact counts and counting polynomials of a circuit."""
