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

WIDEST_CONNECTED = 14  # A wider bag has too many connectivity partitions for any memory.

# The search

SEARCH_VERTICES = 64  # A set of vertices must fit one machine integer.
SEARCH_BYTES = 100_000  # Its arrays never take more.
FIRST_NODES = 3_000  # They take about as long as the survey that a fold would need.
TRANSITIONS_PER_NODE = (
    1_000  # Pruning leaves so few of the surveyed moves that these cost one node.
)
MOST_NODES = 15_000_000  # About ten seconds, like a fold.
FIRST_NODE_SLICE = 50  # Turns double from here, so that an easy graph does not load numba.
LONGEST_NODE_SLICE = 300_000  # A fifth of a second between looks at the clock and at Ctrl-C.
UNCOMPILED = 100  # Costs too long for a machine integer make a kernel this much slower.

# The full fold beats the pruned one where joins repeat, as it makes each gate only once.

REPEATS = 20  # On meshes and rings it wins once the survey has each kind of join this often.
TRANSITIONS_PER_WORK = (
    5  # If the gates take more work than this, the survey was wrong, and it gives up.
)
TRANSITIONS_PER_JOIN = 3_000  # With fewer, the Python that lists the joins costs more than they do.
FULL_ENTRIES = 1e8  # It keeps every table, and past this the memory is not worth the time.
FULL_TRANSITIONS = 3e9  # Its last pass cannot be stopped, and this many take a second or two.

# The pruned fold

NARROW = 4  # Up to this width, tables are too small to repay the search for another order.
SLICE = 2_000_000  # A tenth of a second of work between looks at the meter and at Ctrl-C.
EXACT_ENTRIES = 500  # A table that small gains less from a relaxation than another round costs.
RELAXED_ROUNDS = 20  # Real networks settle in fewer. After them every vertex is exact.
LIMB_TRANSITIONS = 20_000  # Fewer are quicker to interpret than another kernel is to load.

# Annealing a plan

REACH = 1.2  # Annealing may take more off a width, but the fold that is left then does not fit.
REACH_VERTICES = 5_000  # With more, looking that far can double the time of a refusal.
MANY_CODES = 1e9  # With fewer combinations of states in every join, a fold is too cheap to anneal.
COSTLY = 3e6  # A fold with less work takes a tenth of a second, and is left alone.
WORK_PER_TRY = 24  # A try takes as long as six of work, so a run adds a quarter at most.
MOST_TRIES = 3_000_000  # Under a second, in which no time limit is heeded.
STAGES = 4, 16, 64, 256  # The temperatures in each run. Longer runs find little more.
HOPELESS = 1e7  # No fold has been seen to end whose forecast was higher after two runs.
GAIN = 1.3  # If the third divides the forecast by less, the fourth seldom pays.

# Joins that are remembered from graph to graph: only small ones recur, and these take 100 MB.

REMEMBERED_BYTES = 80_000
REMEMBERED_JOINS = 8_000

# Series-parallel graphs

BATCH_VERTICES = 250  # Past this, a graph's own kernel calls cost little beside its work.
BATCH_GRAPHS = 3  # Fewer do not repay the making of a batch.
MEMOISED_STEPS = 2_000  # Fewer do not repay the search for tables that are alike.

# The fold by sites

CURVE_SLICE = 100_000_000  # terms, which take a tenth of a second between looks at the meter

# The integer program

HEAD_START = 0.05  # Seconds in which most folds end, before a process is started for nothing.
GRACE = 0.5  # Seconds past the limit for HiGHS to stop by itself and give its last bound.
POLL = 0.01  # Seconds between looks at its reports.
NEGLIGIBLE_GAP = 1_000  # If it ends with a gap so many times below a modest cost, the regions end too.
COMPONENT_SECONDS = 1.0  # Seconds that a component needs to repay a process and regions of its own.

# With more vertices than this, and this many for each second, it does not get through its first
# relaxation, and takes 1.5 kB for each. It is then not started, if the regions can take the graph.
PROGRAM_VERTICES, PROGRAM_RATE = 200_000, 10_000

# Regions. An *effort* is the work that a row should take, and a ball's size is in ends of edges.

REGION_BYTES = 1_000_000  # With a smaller budget, hardly a region fits.
EXACT_SHARE = 0.4  # Of the time, for the folds of the whole. Regions find most early on.
DECOMPOSE_TIME = (
    3e-6  # Seconds to plan a piece. That cannot be stopped, so is not begun without time.
)
CHECK_TIME = 2e-6  # Seconds for the definition, by vertex and edge, until it has been timed.
REGION_WORK = 12_000  # The Python around a region takes as long, so a small one may use it too.
REGION_OVERRUN = 16  # Work has a long tail. A region is dropped at so many times its aim.
LARGEST_REGION = 30_000  # Larger ones find no more, and their sums could overflow.
FIRST_BALL, FIRST_BAND = 200, 6  # ends and layers, which nearly any rule can fold
LARGEST_BAND = 6_000  # ends. Longer bands gain nothing, and more is lost if one is dropped.
BALL_WORK_PER_ROW = 4  # Many quick sweeps beat a few wide ones. Less saves no time.
WIDENING = 1.25  # Regions gain more by drifting than by width, so their effort grows slowly.
BAND_WORK_PER_ROW = 25  # On a grid that makes ten layers, below which they settle in bad patterns.
BOUND_WORK_PER_ROW = 20  # Few cut edges are worth more to the bound than many passes.
CUT_VERTICES = 50_000  # A cell is cut within so many at its middle, in a tenth of a second.
CUT_ROUNDS = 30  # On maps a least cut takes fewer. Elsewhere it is hardly smaller than any other.
TIME_SLICE, TIME_SLICE_PER_VERTEX = 0.1, 5e-7  # Seconds, or for each vertex: ten times what posting takes.
BOUND_WEIGHT = 0.7  # The time for the bound, against that for the solution, if that has stalled
PROMISING_GAIN = 0.1  # or the next passes promise to close this much of the gap.
LEAST_WEIGHT = 0.03  # The same otherwise; and for a sweep that saves nothing, against the best.
LEAST_STEP_SCALE = 0.05  # Once steps in the prices have shrunk to this, larger cells gain more.

# Counts and polynomials

KERNEL_TRANSITIONS = 5_000  # Fewer are quicker in Python than the primes are to set up.
FEW_LANES = 300  # A move takes as long in Python as in this many lanes.
LANES_PER_TERM = 2  # Evaluation needs two primes for each modulus of a fold term by term.
SCALAR_BITS = 400  # A shorter count has too few lanes to fill the processor's vectors.
DENSE_TRANSITIONS = 1_000  # With this many for each vertex, numbers are long in nearly every table.
MOST_TERMS = 20_000  # Interpolation is quadratic in these.
GMP_VERTICES = 1_000  # On smaller graphs, Python's own integers are quick enough.
GMP_BITS = 128  # So they are for narrower coefficients.

# Families, in work for each byte of the budget. By default, each gives up in about ten seconds.

FORMULA_WORK = 0.25
RECURRENCE_WORK = 0.05
