"""Random formulas as nested tuples, read in two ways: by gspdom.logic, and by Python's `all`."""

import operator
from functools import cache
from itertools import product

from gspdom import logic

_SIGNS = operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge


def random_formula(rng, sets, depth=5, vertices=0, set_quantifiers=1):
    """A variable is its position among those of its kind that are in scope."""

    def inner(sets=sets, vertices=vertices, set_quantifiers=set_quantifiers):
        return random_formula(rng, sets, depth - 1, vertices, set_quantifiers)

    kinds = ["all", "any", "count"] * (3 - vertices)
    kinds += ["all sets", "any set"] * set_quantifiers
    kinds += ["and", "or", "xor", "implies", "not"] * (1 + vertices)
    kind = rng.choice(kinds if depth > 0 else ["all", "any"])
    if vertices and (depth <= 0 or rng.random() < 0.1):
        u, v = vertices - 1, rng.randrange(max(1, vertices - rng.choice([0, 1, 1, 1])))
        member = "in", rng.randrange(sets), rng.choice([u, u, v])
        return rng.choice([member, member, ("adjacent", u, v), ("adjacent", v, u), ("same", u, v)])
    if kind in ("all", "any"):
        return kind, inner(vertices=vertices + 1)
    if kind == "count":
        return kind, inner(vertices=vertices + 1), rng.choice(_SIGNS), rng.randint(-1, 2)
    if kind in ("all sets", "any set"):
        return kind, inner(sets=sets + 1, set_quantifiers=set_quantifiers - 1)
    return (kind, inner()) if kind == "not" else (kind, inner(), inner())


def condition(formula, sets, vertices=()):
    kind, a, b = (*formula, None)[:3]
    if kind == "in":
        return sets[a](vertices[b])
    if kind in ("adjacent", "same"):
        return getattr(logic, kind)(vertices[a], vertices[b])
    if kind in ("all", "any", "count"):
        quantifier = {"all": logic.for_all, "any": logic.exists, "count": logic.number_of}[kind]
        found = quantifier(lambda v: condition(a, sets, (*vertices, v)))
        return b(found, formula[3]) if kind == "count" else found
    if kind in ("all sets", "any set"):
        quantifier = logic.for_all_sets if kind == "all sets" else logic.exists_set
        return quantifier(lambda X: condition(a, (*sets, X), vertices))
    join = {"and": operator.and_, "or": operator.or_, "xor": operator.xor, "not": operator.invert}
    return join.get(kind, logic.implies)(*(condition(x, sets, vertices) for x in formula[1:]))


def holds(formula, graph, sets, vertices=()):
    kind, a, b = (*formula, None)[:3]
    if kind == "in":
        return vertices[b] in sets[a]
    if kind == "adjacent":
        return vertices[b] in graph[vertices[a]]
    if kind == "same":
        return vertices[a] == vertices[b]
    if kind in ("all", "any", "count"):
        each = (holds(a, graph, sets, (*vertices, v)) for v in graph)
        return b(sum(each), formula[3]) if kind == "count" else _QUANTIFY[kind](each)
    if kind in ("all sets", "any set"):
        subsets = _subsets(tuple(graph))
        return _QUANTIFY[kind[:3]](holds(a, graph, (*sets, X), vertices) for X in subsets)
    first = holds(a, graph, sets, vertices)
    if kind == "not" or (kind, first) in (("and", False), ("or", True), ("implies", False)):
        return not first if kind in ("not", "implies") else first
    return holds(b, graph, sets, vertices) != (kind == "xor" and first)


_QUANTIFY = {"all": all, "any": any}


@cache
def _subsets(vertices):
    return [as_sets(vertices, x, 2)[0] for x in product((0, 1), repeat=len(vertices))]


def as_sets(graph, labels, label_count):
    return [
        {v for v, x in zip(graph, labels, strict=True) if x == k} for k in range(1, label_count)
    ]
