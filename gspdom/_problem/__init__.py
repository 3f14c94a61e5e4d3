"""From a plugin to the tables of its combiners."""
