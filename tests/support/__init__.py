"""Graphs to test on, and answers that share no code with the library."""
