"""Exact domination problems in linear time on generalized series-parallel graphs."""
