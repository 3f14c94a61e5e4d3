"""Packings and independent sets. The empty set is one of each, so pass `maximize`."""

from gspdom import from_counts

PACKING = from_counts("packing", lambda label, n: label + n[1] <= 1, cap=2)
"""The closed neighbourhoods of the members are disjoint. `maximize` gives the packing number ρ."""

INDEPENDENT_SET = from_counts("independent-set", lambda label, n: not (label and n[1]), cap=1)
"""No two members are neighbours. `maximize` gives the independence number α."""
