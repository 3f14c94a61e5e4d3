"""The constants that decide which method runs and how soon it gives up, each with its reason.

No proved optimum or count depends on them. Those that matter to one algorithm alone are in its own
file. A unit of *work* is a pair of entries tried or an entry looked up in a fold, and a node in the
search.
"""

# The microseconds for which a process interprets kernels before it compiles them. Loading numba
# costs a few times this, so a one-off call avoids it, while a large graph or a long sweep soon
# earns it back.
INTERPRETED = 200_000

# --- The memory budget ---

DEFAULT_BUDGET = 4_000_000_000
"""The bytes of memory that the part of a graph that is not series-parallel may take."""

# An error message advises no larger budget than this, as few machines have the memory.
LARGEST_BUDGET = 128e9

# A fold that is not sure to fit gives up after this much work for each byte of the budget, or of
# the default one if that is more. A refusal then comes in about ten seconds.
WORK_PER_BYTE = 0.06

# The greatest width for a problem with `connected=`. A wider bag has too many connectivity
# partitions for any memory.
WIDEST_CONNECTED = 14

# --- Branch and bound (the method "search") ---

# The most vertices that the search takes, as a set of them must fit one machine integer.
SEARCH_VERTICES = 64

# The least budget with which the search runs. Its arrays never take more.
SEARCH_BYTES = 100_000

# The nodes of the first attempt. They take about as long as preparing the core for a fold would.
FIRST_NODES = 3_000

# For comparing a fold with the search: this many of the transitions that the feasible domains allow
# take as long as one node, since pruning leaves so few of them.
TRANSITIONS_PER_NODE = 1_000

# The nodes after which the search gives up. They take about ten seconds, as a fold that gives up
# does.
MOST_NODES = 15_000_000

# The nodes in the first call of the kernel. Slices double from here, so that an easy graph is done
# before numba is loaded.
FIRST_NODE_SLICE = 50

# The most nodes in one call: a fifth of a second between looks at the clock and at Ctrl-C.
LONGEST_NODE_SLICE = 300_000

# How many times slower a kernel is on costs too long for a machine integer, as it is then
# interpreted.
UNCOMPILED = 100

# --- The full fold ---
# It beats the pruned one where joins repeat, as it makes each distinct transition table only once.

# It is tried if joins occur this often on average, counted by their transitions. From there on it
# wins on meshes and rings.
REPEATS = 20

# It gives up after one unit of work for this many of the estimated transitions, as the joins then
# do not repeat after all.
TRANSITIONS_PER_WORK = 5

# It needs this many transitions in the average join. With fewer, the Python that lists the joins
# costs more than they do.
TRANSITIONS_PER_JOIN = 3_000

# The most entries in all its tables. It keeps every table, and past this the time saved is not
# worth the memory.
FULL_ENTRIES = 1e8

# The most transitions in all. Its last pass cannot be stopped, and this many take a second or two.
FULL_TRANSITIONS = 3e9

# The pruned fold goes before it if joins occur this often. Whole tables begin to repeat only some
# way along a strip, and it must be this long for the memo to win back the time until then.
TABLE_REPEATS = 3_000

# --- The pruned fold ---

# A core is narrow if no bag has more combinations of states than this, which is width 7 for
# one-two. Its fold then takes less than splitting or reducing the graph would.
NARROW_CODES = 4**8

# Narrow components are folded together, unless the graph has more than this many vertices for each
# further one with a core, or this many transitions. A job of its own then costs little beside a
# component's work.
TOGETHER_VERTICES, TOGETHER_TRANSITIONS = 5_000, 1e7

# Up to this width the min-fill order is kept, as tables are too small to repay trying other
# elimination orders.
MIN_FILL_WIDTH = 4

# The work in one call of a kernel: a tenth of a second between looks at the meter and at Ctrl-C.
SLICE = 2_000_000

# The most entries of distinct tables that are kept to be found again. Strips of up to 7 rows have
# begun to repeat themselves by then.
POOL_ENTRIES = 1_000_000

# Only vertices in and beside tables with more entries than this follow the rule's relaxation. A
# smaller table gains less from it than another round of the fold costs.
EXACT_ENTRIES = 500

# None does unless those tables have this many entries for each node of the decomposition, as every
# round visits all the nodes.
RELAXED_ENTRIES_PER_NODE = 20

# The most rounds with a relaxation, after which every vertex is exact. Real networks need fewer.
RELAXED_ROUNDS = 20

# Costs too long for a machine integer are split into limbs only for more transitions than this.
# Fewer are quicker to interpret than another kernel is to load.
LIMB_TRANSITIONS = 20_000

# --- Presolve ---

# The search for needless labels looks at this many vertices for each vertex and each end of an
# edge. Sparse networks need less, and dense graphs would take quadratic time.
PRESOLVE_WORK = 100

# What is left is solved only if its core has at most this fraction of the pieces. Otherwise the
# fold of the whole graph, which follows if that fails, would only do the same again.
PRESOLVED_SHARE = 0.9

# Under a rule with a relaxation, what is left may have this many transitions for each piece of the
# whole core. With more, the many rounds take longer than a fold of the whole graph.
ROUND_TRANSITIONS = 100_000

# A repair changes the labels within these distances of the violations, in turn. The first mends
# most of them, so that few are left to make the second wide.
REPAIR_RADII = 1, 2

# --- Simulated annealing of a tree decomposition ---

# Min-fill goes on up to this many times the greatest width allowed, in case annealing narrows the
# result enough. Annealing may take off more, but the fold that is left then does not fit.
ANNEAL_REACH = 1.2

# ANNEAL_REACH applies to cores of up to this many vertices. With more, it can double the time of a
# refusal.
ANNEAL_REACH_VERTICES = 5_000

# Annealing needs a bag with this many combinations of states. With fewer, the fold is too cheap to
# repay it.
ANNEAL_CODES = 1e9

# It also needs a fold that is forecast to take this much work. Less takes a tenth of a second.
ANNEAL_WORK = 3e6

# A run tries one rotation for this much of the fold's forecast work. A try takes as long as six
# units, so a run adds a quarter to the time at most.
WORK_PER_TRY = 24

# The most rotations tried in all runs. They take under a second, in which no time limit is heeded.
MOST_TRIES = 3_000_000

# The number of temperatures in each successive run. Longer runs find little more.
ANNEAL_STAGES = 4, 16, 64, 256

# Annealing ends if the forecast is above this after two runs, as no such fold has been seen to
# finish.
ANNEAL_HOPELESS = 1e7

# The fourth run is skipped if the third divides the forecast by less than this, as it then seldom
# pays.
ANNEAL_GAIN = 1.3

# --- The cache of the full fold's joins, which lasts from graph to graph ---

# The most bytes for one join, and the most joins. Only small ones recur, and these take 100 MB.
REMEMBERED_BYTES = 80_000
REMEMBERED_JOINS = 8_000

# --- Batches and series-parallel graphs ---

# The most vertices of a graph in a batch. Past this, kernel calls of its own cost little beside its
# work.
BATCH_VERTICES = 250

# The fewest graphs in a batch. Fewer do not repay making it.
BATCH_GRAPHS = 3

# The components in a batch under a time limit. The search gives up on so many in about 0.1 s.
TIMED_BATCH = 50

# A circuit with more transitions than this folds costs too long for a machine integer in limbs.
# Fewer take less time in Python's integers than loading numba does.
LONG_TRANSITIONS = 500_000

# The most bits for that. Every entry has limbs enough for the longest, which past this takes more
# memory than Python's integers do.
LONGEST_COST = 488

# The fewest steps of a circuit, or nodes of a decomposition, for which equal tables are shared.
# Fewer do not repay looking for them.
MEMOISED_STEPS = 2_000

# --- The fold by the number of sites ---

# The terms in one call of the kernel: a tenth of a second between looks at the meter.
CURVE_SLICE = 100_000_000

# The seconds that each item of the vectors takes at the least, to be cleared and read. A fold that
# has no time even for that is not begun.
ITEM_TIME = 1e-8

# --- The greedy first solution ---

# The vertices examined in one call of a kernel: some hundredths of a second between looks at the
# meter.
GREEDY_SLICE = 1_000_000

# The seconds that it may always take, for each vertex and edge, on top of GRACE. That is several
# times what domination needs, so no time limit is too short for a fair solution.
GREEDY_TIME = 1e-6

# The share of the time limit that it may take if that is more, as for a long distance(k).
GREEDY_SHARE = 0.2

# Repairs end after this many rounds, or after this many times the work of the first round. Street
# maps need under half of either, and dense graphs are not repaired by more.
REPAIR_ROUNDS = 200
REPAIR_WORK = 3

# --- Swaps, and the subgradient method ---

# The most sites that a swap takes away. Larger groups are seldom put back as well.
LARGEST_SWAP = 3

# The swaps end after this many sweeps in a row without a gain.
IDLE_SWEEPS = 12

# Under a limit on sites, the fraction of the time left for the first swaps, and then for the
# subgradient method. Either may end sooner. The regions leave the last fraction to the swaps, which
# fill any room.
SWAP_SHARE = 0.25
SUBGRADIENT_SHARE = 0.5
LAST_SWAP_SHARE = 0.1

# Without such a limit the subgradient method has this fraction, and at most this many steps, before
# the folds. They give most of its bound, which the regions pass if the time is long enough.
FIRST_BOUND_SHARE = 0.02
FIRST_STEPS = 100

# It makes this many steps even if the time is up, within GRACE. They give a bound like n / (Δ + 1).
LEAST_STEPS = 3

# It ends once its steps have shrunk to this fraction of Polyak's.
LEAST_VOLUME_STEP = 1e-4

# Where a site serves more than its neighbours, it first joins each vertex to all within reach. That
# may look at this many arcs for each second that it has, and so many in all, which take 400 MB.
POWER_RATE = 100_000_000
POWER_ARCS = 100_000_000

# Above this average degree a region has too few vertices to move a site, so under a limit on sites
# the swaps have its time.
DENSE_DEGREE = 12

# --- A curve, point by point ---

# A point is given at least TIME_SLICE and these seconds for each vertex and edge. With less it
# would all go on making arrays and checking the solution, so fewer points are tried instead.
POINT_TIME = 2e-6

# The seconds kept to make a `Solution` of each point, for each vertex.
SOLUTION_TIME = 2.5e-7

# --- The integer program ---

# The seconds before HiGHS starts. Most folds end sooner, and no process is then started for
# nothing.
HEAD_START = 0.05

# The seconds past the time limit in which HiGHS may stop by itself and give its last bound.
GRACE = 0.5

# The seconds in which HiGHS must stop once it is no longer wanted, or else its process exits. A new
# process takes as long to start.
STOPPING = 0.3

# The seconds for which that process waits for another call. Calls that are further apart lose under
# a tenth of their time to starting a new one.
IDLE = 5.0

# The bytes and the seconds that writing a program takes, for each term and each column.
TERM_BYTES = 100
TERM_TIME = 2.5e-7

# A program may take this many bytes however small the budget, as HiGHS's process takes as many.
PROGRAM_BYTES = 200_000_000

# The seconds between looks at the reports from HiGHS.
POLL = 0.01

# If HiGHS finishes with a gap this many times smaller than `Costs.low_cost`, the gap
# is only rounding, and the regions stop too.
NEGLIGIBLE_GAP = 1_000

# The seconds that a component needs to repay a process and regions of its own. With less, the
# components share them.
COMPONENT_SECONDS = 1.0

# HiGHS is not started on more than PROGRAM_VERTICES vertices plus PROGRAM_RATE for each second of
# the limit, if the regions can take the graph. It would not get through its first linear
# relaxation, and would take 1.5 kB for each vertex.
PROGRAM_VERTICES = 200_000
PROGRAM_RATE = 10_000

# If the regions can take the graph, `must_hit` is used only on up to this many vertices for each
# second of the limit, and as many again. Its sets are gathered in Python, at some 40 microseconds
# for each vertex, and the regions stand still meanwhile. So they lose about a sixth of their time.
HITTING_SET_RATE = 4_000

# --- Regions: when they run ---

# The least budget with which they run. With less, hardly a region fits.
REGION_BYTES = 1_000_000

# The fraction of the time limit for the exact folds of the whole graph, before the regions start.
# Regions make most of their gains early on, so they can spare it.
EXACT_SHARE = 0.4

# The seconds to decompose a core, for each piece. That cannot be stopped, so it is not begun
# without the time for it.
DECOMPOSE_TIME = 3e-6

# The seconds kept to check a solution by the problem's definition, for each vertex and edge, until
# a check has been timed.
CHECK_TIME = 2e-6

# --- Regions: their size ---
# A band's is in layers, and any other's in ends of edges. It is adjusted until a fold takes a
# target amount of work for each row, which is a pair of states that one edge may take.

# Work that is added to every region's target. The Python around a region takes as long, so a small
# one may as well use it.
REGION_WORK = 12_000

# A region is dropped once it has taken this many times its target, as work has a long tail.
REGION_OVERRUN = 16

# The greatest size. Larger regions find no more, and their sums of costs could overflow.
LARGEST_REGION = 30_000

# The sizes to start from, which nearly any rule can fold.
FIRST_BALL = 200
FIRST_BAND = 6

# The most ends of edges in a band. Longer bands gain nothing, and more is lost if one is dropped.
LARGEST_BAND = 6_000

# The first target for balls. Many quick sweeps beat a few wide ones, but a lower target saves no
# time.
BALL_WORK_PER_ROW = 4

# The first target for bands. On a grid it makes ten layers, and thinner bands get stuck in bad
# patterns.
BAND_WORK_PER_ROW = 25

# The first target for the parts of the Lagrangian bound. Large parts, with few edges between them,
# are worth more to it than many passes.
BOUND_WORK_PER_ROW = 20

# The factor by which the target of balls and bands grows. It is small, as they gain more by
# drifting among equal solutions than by width.
WIDENING = 1.25

# Once the subgradient steps have shrunk to this fraction of Polyak's, larger parts gain more than
# further steps.
LEAST_STEP_SCALE = 0.05

# A bisection seeks its minimum cut among this many vertices in the middle of a part, which takes a
# tenth of a second.
CUT_VERTICES = 50_000

# The most rounds of augmenting paths for that cut. Maps need fewer, and on other graphs a minimum
# cut is hardly smaller than any other.
CUT_ROUNDS = 30

# Under a limit on sites, the price of a site falls by this fraction for each further one that there
# is room for. The price that it is reckoned from follows it at the second rate, in each region.
PRICE_SLOPE = 0.02
PRICE_DRIFT = 0.01

# --- Regions: how the local search and the bound share the time ---

# A task runs for this many seconds at once, or for this many for each vertex if that is more. That
# is ten times what posting its solution takes.
TIME_SLICE = 0.1
TIME_SLICE_PER_VERTEX = 5e-7

# The bound's share of the time, against 1 for the local search, if the search has stalled or the
# bound is promising.
BOUND_WEIGHT = 0.7

# The bound is promising if its next passes are expected to close this fraction of the gap.
PROMISING_GAIN = 0.1

# The bound's share otherwise. It is also the weight of a kind of sweep that saves nothing, against
# about 1 for the best kind, so that no task starves.
LEAST_WEIGHT = 0.03

# --- Counts and polynomials ---

# A count is folded in kernels only with more transitions than this. Fewer are quicker in Python
# than the primes are to set up.
KERNEL_TRANSITIONS = 5_000

# Kernels are used for up to this many lanes, as a transition takes as long in Python as in so many.
FEW_LANES = 300

# A fold term by term is chosen unless it is this many times the work of evaluating at points, as
# evaluation needs two primes for each modulus that it does.
LANES_PER_TERM = 2

# A count of fewer bits is folded term by term, as it has too few lanes to fill the processor's
# vectors.
SCALAR_BITS = 400

# With more transitions than this for each vertex, kernels are used even past FEW_LANES, as Python's
# numbers would be long in nearly every table.
DENSE_TRANSITIONS = 1_000

# DENSE_TRANSITIONS applies only below this degree, as interpolation is quadratic in the terms.
MOST_TERMS = 20_000

# GMP's integers are used only past this many vertices, or this many bits in a coefficient. Up to
# there, Python's own are quick enough.
GMP_VERTICES = 1_000
GMP_BITS = 128

# --- Families ---

# The work, for each byte of the budget, after which the search for a formula or for a recurrence
# gives up. With the default budget, each takes about ten seconds.
FORMULA_WORK = 0.25
RECURRENCE_WORK = 0.05

# --- Classes of graphs ---

# A proof tries tables of up to this many solutions at once. Two are needed where a textbook proof
# takes the smaller of two sets, and three where it colours a graph without a K4 minor.
MOST_COPIES = 3

# `bound` guesses its line from the extremal values up to this order, which show a period of up to a
# quarter of it. Where those take more than this work (some seconds), it makes do with fewer.
GUESSING_ORDER = 60
GUESSING_WORK = 4e9
