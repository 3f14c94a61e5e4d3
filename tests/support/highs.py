"""The integer programs that people write today, solved by HiGHS with no gap."""

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp


def program(graph, name):
    """The constraints, on one 0/1 variable for each vertex."""
    a = nx.to_scipy_sparse_array(graph, weight=None, format="csr")
    closed = LinearConstraint(a + sparse.eye_array(len(graph)), lb=1)
    if name == "total-one-two":
        return [LinearConstraint(a, 1, 2)]
    if name == "one-two":  # A member lifts its own upper bound to its degree.
        slack = sparse.diags_array(np.maximum(a.sum(axis=1) - 2.0, 0))
        return [closed, LinearConstraint(a - slack, ub=2)]
    return {"domination": [closed]}[name]


def run(constraints, costs, **options):
    return milp(
        costs,
        constraints=constraints,
        integrality=np.ones(len(costs)),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0, **options},
    )


def optimum(constraints, costs):
    """The least cost, or None if there is no solution."""
    result = run(constraints, costs)
    assert result.status in (0, 2), result.message
    return result.fun if result.status == 0 else None


def covering(graph, demand, sites):
    """The textbook maximal covering program: each vertex may be a site, and may be covered."""
    size = len(graph)
    reach = nx.to_scipy_sparse_array(graph, weight=None, format="csr") + sparse.eye_array(size)
    covered = LinearConstraint(sparse.hstack([reach, -sparse.eye_array(size)]), lb=0)
    limit = LinearConstraint(np.repeat([1, 0], size), ub=sites)
    return [covered, limit], np.array([0] * size + [-demand[v] for v in graph])


def left_out(graph, demand, sites):
    """The least demand that so many sites leave without one on or beside it."""
    return sum(demand.values()) + round(optimum(*covering(graph, demand, sites)))
