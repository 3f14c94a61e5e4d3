"""The questions that users ask, each a semiring or a pass over the fold's tables."""
