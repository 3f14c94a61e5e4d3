"""What the caller asked about, checked and numbered: a graph, weights, pins and a direction."""
