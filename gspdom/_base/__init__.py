"""What every layer uses, and what knows nothing of graphs or problems.

`kernel.py` runs each hot loop, interpreted or through `jit.py` and `cache.py`. `meter.py` counts
work, memory and time against limits, and `outcome.py` has the ways in which a method can end.
`tuning.py` has the constants that choose between methods, and `numbers.py` reads numbers exactly.
"""
