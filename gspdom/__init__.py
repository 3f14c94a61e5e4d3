"""Exact domination problems in linear time on generalized series-parallel graphs."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    import gspdom.semirings as semirings
    from gspdom._base.tuning import DEFAULT_BUDGET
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
    from gspdom._questions.tradeoff import tradeoff
    from gspdom._questions.verify import verify
else:
    # Each name loads when it is first used. So a first answer waits only for what it needs, and
    # the command takes charge of Ctrl-C before the slow imports begin.
    _HOMES = {
        "_errors": (
            "GspdomError InfeasibleError InputError InputWarning K4Witness NotGSPError "
            "PluginError TooWideError"
        ),
        "_files": "read_graphs",
        "_fold.algorithm": "table",
        "_fold.semiring": "Semiring",
        "_graph.parse": "is_gsp parse to_graph",
        "_graph.tree": "Edge Generalized Parallel ParseTree Series fold_tree",
        "_problem.counts": "from_counts",
        "_problem.protocols": "Problem VertexRule",
        "_problem.registry": "get_problem problems",
        "_problem.rule": "from_rule",
        "_questions.listing": "solutions",
        "_questions.membership": "membership",
        "_questions.sample": "sample",
        "_questions.solution": "Solution",
        "_questions.solve": "solve",
        "_questions.sums": "count fold polynomial",
        "_questions.sweep": "solve_many",
        "_questions.tradeoff": "tradeoff",
        "_questions.verify": "verify",
        "_base.tuning": "DEFAULT_BUDGET",
    }

    def __getattr__(name):
        from importlib import import_module

        if name in ("families", "semirings"):
            return import_module(f"gspdom.{name}")
        for home, names in _HOMES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(f"gspdom.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module 'gspdom' has no attribute {name!r}")

    def __dir__():
        return sorted({*__all__, *globals()})


del TYPE_CHECKING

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
    "tradeoff",
    "verify",
]
