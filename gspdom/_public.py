"""Every public name of the package."""

import gspdom.semirings as semirings
from gspdom._errors import (
    GspdomError,
    InfeasibleError,
    InputError,
    InputWarning,
    K4Witness,
    NotGSPError,
    PluginError,
    TooWideError,
)
from gspdom._files import read_graphs
from gspdom._fold.algorithm import table
from gspdom._fold.semiring import Semiring
from gspdom._graph.parse import is_gsp, parse, to_graph
from gspdom._graph.tree import Edge, Generalized, Parallel, ParseTree, Series, fold_tree
from gspdom._problem.counts import from_counts
from gspdom._problem.protocols import Problem, VertexRule
from gspdom._problem.registry import get_problem, problems
from gspdom._problem.rule import from_rule
from gspdom._questions.listing import solutions
from gspdom._questions.membership import membership
from gspdom._questions.sample import sample
from gspdom._questions.solution import Solution
from gspdom._questions.solve import solve
from gspdom._questions.sums import count, fold, polynomial
from gspdom._questions.sweep import solve_many
from gspdom._questions.verify import verify
from gspdom._tuning import DEFAULT_BUDGET

__all__ = [
    "DEFAULT_BUDGET",
    "Edge",
    "Generalized",
    "GspdomError",
    "InfeasibleError",
    "InputError",
    "InputWarning",
    "K4Witness",
    "NotGSPError",
    "Parallel",
    "ParseTree",
    "PluginError",
    "Problem",
    "Semiring",
    "Series",
    "Solution",
    "TooWideError",
    "VertexRule",
    "count",
    "fold",
    "fold_tree",
    "from_counts",
    "from_rule",
    "get_problem",
    "is_gsp",
    "membership",
    "parse",
    "polynomial",
    "problems",
    "read_graphs",
    "sample",
    "semirings",
    "solutions",
    "solve",
    "solve_many",
    "table",
    "to_graph",
    "verify",
]
