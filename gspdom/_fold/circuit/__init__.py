"""The fold on flat arrays: a graph and a compiled problem as one arithmetic circuit."""
