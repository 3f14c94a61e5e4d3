"""Every constant that trades one kind of speed against another, with its reason.

None changes a value or a count. They decide which method runs, and how soon it gives up. A unit of
*work* is a pair of entries tried or an entry looked up in a fold, and a node in the search.
"""

# Microseconds for which a process interprets kernels. Loading numba costs a few times this, so a
# one-off call avoids it, while a large graph or a long sweep soon earns it back.
INTERPRETED = 200_000

# The budget

DEFAULT_BUDGET = 4_000_000_000
"""The bytes of memory that the part of a graph that is not series-parallel may take."""

LARGEST_BUDGET = 128e9  # A refusal advises no more than this, as few machines have it.

# A fold that is not sure to fit gives up after this much work for each byte of the budget, or of
# the default one if that is more. A refusal then comes in about ten seconds.
WORK_PER_BYTE = 0.06

# The search

SEARCH_VERTICES = 64  # A set of vertices must fit one machine integer.
SEARCH_BYTES = 100_000  # Its arrays never take more.
FIRST_NODES = 3_000  # They take about as long as the survey that a fold would need.
MOVES_PER_NODE = 1_000  # Pruning leaves so few of the surveyed moves that these cost one node.
MOST_NODES = 15_000_000  # About ten seconds, like a fold.
SHORTEST_TURN = 50  # Turns double from here, so that an easy graph does not load numba.
LONGEST_TURN = 300_000  # A fifth of a second between looks at the clock and at Ctrl-C.
UNCOMPILED = 100  # Costs too long for a machine integer make a kernel this much slower.

# The full fold beats the pruned one where joins repeat, as it makes each gate only once.

REPEATS = 20  # On meshes and rings it wins once the survey has each kind of join this often.
MOVES_PER_WORK = 5  # If the gates take more work than this, the survey was wrong, and it gives up.
MOVES_PER_JOIN = 3_000  # With fewer, the Python that lists the joins costs more than they do.
FULL_ENTRIES = 1e8  # It keeps every table, and past this the memory is not worth the time.
FULL_MOVES = 3e9  # Its last pass cannot be stopped, and this many take a second or two.

# The pruned fold

NARROW = 4  # Up to this width, tables are too small to repay the search for another order.
SLICE = 2_000_000  # A tenth of a second of work between looks at the meter and at Ctrl-C.
EXACT_ENTRIES = 500  # A table that small gains less from a relaxation than another round costs.
RELAXED_ROUNDS = 20  # Real networks settle in fewer. After them every vertex is exact.
LIMB_MOVES = 20_000  # Fewer are quicker to interpret than another kernel is to load.

# Joins that are remembered from graph to graph: only small ones recur, and these take 100 MB.

REMEMBERED_BYTES = 80_000
REMEMBERED_JOINS = 8_000

# Series-parallel graphs

BATCH_VERTICES = 250  # Past this, a graph's own kernel calls cost little beside its work.
BATCH_GRAPHS = 3  # Fewer do not repay the making of a batch.
ALIKE_STEPS = 2_000  # Fewer do not repay the search for tables that are alike.

# The fold by sites

CURVE_SLICE = 100_000_000  # terms, which take a tenth of a second between looks at the meter

# The integer program

HEAD_START = 0.05  # Seconds in which most folds end, before a process is started for nothing.
GRACE = 0.5  # Seconds past the limit for HiGHS to stop by itself and give its last bound.
POLL = 0.01  # Seconds between looks at its reports.
LEAST_SHARE = 1.0  # Seconds that a component needs to repay a process of its own.

# Counts and polynomials

KERNEL_MOVES = 5_000  # Fewer are quicker in Python than the primes are to set up.
FEW_LANES = 300  # A move takes as long in Python as in this many lanes.
LANES_PER_TERM = 2  # Evaluation needs two primes for each modulus of a fold term by term.
SCALAR_BITS = 400  # A shorter count has too few lanes to fill the processor's vectors.
WIDE_MOVES = 1_000  # With this many for each vertex, numbers are long in nearly every table.
MOST_TERMS = 20_000  # Interpolation is quadratic in these.
GMP_VERTICES = 1_000  # On smaller graphs, Python's own integers are quick enough.
GMP_BITS = 128  # So they are for narrower coefficients.

# Families, in work for each byte of the budget. By default, each gives up in about ten seconds.

FORMULA_WORK = 0.25
RECURRENCE_WORK = 0.05
