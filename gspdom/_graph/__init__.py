"""From a graph to its parse trees."""
