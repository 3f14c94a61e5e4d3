"""From the arguments of a question to a `Request`, and from that to the cost of each label.

Read `arguments.py` first: its `make_request` checks the arguments that the questions share. It uses
`per_vertex.py` to look up a number for each vertex, `weights.py` and `penalties.py` to turn those
numbers into integers, and `pins.py` for `include`, `exclude` and `exempt`. `request.py` has the
result, and the table of costs that the methods minimise.
"""
