"""The questions against brute force, for every problem of the catalogue on small graphs."""

import random

import networkx as nx
import pytest

from tests.support import brute, families
from tests.support.agreement import assert_every_question_agrees
from tests.support.catalogue import CATALOGUE, suits


@pytest.mark.usefixtures("both_modes")
@pytest.mark.parametrize("name", CATALOGUE)
def test_every_question_of_every_problem_equals_brute_force(name):
    rng = random.Random(name)
    small = [graph for graph in families.atlas(k4=False) if len(graph) <= 5]
    for graph in small + [nx.Graph(families.gsp(7, seed)) for seed in range(6)]:
        if suits(graph, name):
            assert_every_question_agrees(graph, name, **brute.random_keywords(graph, rng))
