"""What a problem is: the protocols that a plugin implements, and the shorter ways to write one.

Start with `protocols.py`. A plugin takes one of three forms, each of which is turned into the next:

    a test on counts (`counts.py`) → a vertex rule (`rule.py`) → a `Problem` on two-terminal pieces

`connected.py` adds the demand that some vertices be connected, and `prize_collecting.py` lets a
vertex go unmet. `registry.py` finds a problem by its name, and `guard.py` makes every call into a
plugin's code. Nothing here knows a semiring or a weight.
"""
