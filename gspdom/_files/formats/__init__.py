"""A reader for each format: text or a `Table` goes in, and drafts come out.

`dimacs.py` is a short one to read first. The formats of plain rows are reached through `tables.py`,
which chooses among them; their modules also have a `*_candidates` function for that.

Four modules read files that accompany a graph, and make no graph of their own: `vertex_table.py`,
`weight_file.py` and `vertex_list.py`, with `side_file.py` under them.
"""
