"""A visitor runs as its author wrote it, and every evaluation is counted or refused."""

import datetime

import numpy as np
import pytest
from workspace import planned, run_cell

from nsga_osd.formats.run import read_run_file

ZDT = {"name": "ZDT1", "pymoo": {"problem": "zdt1", "parameters": {"n_var": 5}, "origin": [11, 11]}}
TOUR = {"name": "Tour", "pymoo": {"problem": "guests:Tour", "origin": [99, 99]}}
GUESTS = """
import multiprocessing
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.core.repair import Repair
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling

class OnlyEven(Mutation):
    def _do(self, problem, X, **kwargs):
        return X & (np.arange(problem.n_var) % 2 == 0)

class Fill(Repair):
    def _do(self, problem, X, **kwargs):
        return X | (np.arange(problem.n_var) > 9)

class AsDefault(NSGA2):
    def __init__(self, mutation=OnlyEven(), **kwargs):
        super().__init__(mutation=mutation, **kwargs)

class SetInside(NSGA2):
    def __init__(self, **kwargs):
        super().__init__(**kwargs)
        self.mating.mutation = OnlyEven()

class Filling(NSGA2):
    def __init__(self, **kwargs):
        super().__init__(repair=Fill(), **kwargs)

class Tour(Problem):
    def __init__(self):
        super().__init__(n_var=8, n_obj=2, xl=0, xu=7, vtype=int)

    def _evaluate(self, x, out, *args, **kwargs):
        assert (np.sort(x, axis=1) == np.arange(8)).all(), "no tour"
        out["F"] = np.column_stack([np.abs(np.diff(x)).sum(axis=1), np.abs(np.diff(x * 3 % 8)).sum(axis=1)])

class Permuting(NSGA2):
    def __init__(self, sampling=PermutationRandomSampling(), crossover=OrderCrossover(), **kwargs):
        super().__init__(sampling=sampling, crossover=crossover, mutation=InversionMutation(), **kwargs)

def in_a_process(problem, X):
    with multiprocessing.Pool(1) as pool:
        pool.map(problem.evaluate, [X])

PATHS = {
    "evaluate": lambda problem, X: problem.evaluate(X),
    "inner": lambda problem, X: problem._evaluate(X, {}),
    "copy": lambda problem, X: deepcopy(problem).evaluate(X),
    "thread": lambda problem, X: ThreadPoolExecutor().submit(problem.evaluate, X).result(),
    "process": in_a_process,
}

class Peek(Repair):
    def __init__(self, path, times):
        super().__init__()
        self.path, self.times = path, times

    def _do(self, problem, X, **kwargs):
        PATHS[self.path](problem, np.repeat(X, self.times, axis=0))
        return X

class Memetic(NSGA2):
    def __init__(self, path, times, **kwargs):
        super().__init__(repair=Peek(path, times), **kwargs)

def pooled(instance, seed, population, evaluations, evaluate, kind):
    rows = np.random.default_rng(seed).random((population + evaluations, instance.n_items)) < 0.5
    with (multiprocessing.Pool if kind == "processes" else ThreadPoolExecutor)(2) as pool:
        return [solution for solution, _ in pool.map(evaluate, list(rows))][:population]

def peeking(instance, seed, population, evaluations, evaluate):
    return evaluate((instance.profits > 50)[:2])[0]

def echo(instance, seed, population, evaluations, value, expected):
    assert repr(value) == expected, value
    return np.zeros((1, instance.n_items), bool)
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "guests.py").write_text(GUESTS)

    def one_run(algorithm, instance="knapsack.100.2"):
        config = {"instances": [instance], "algorithms": [algorithm], "population": 20, "evaluations": 400}
        (cell,) = planned(config, tmp_path).cells.values()
        return read_run_file(run_cell(cell, 1, tmp_path))[1]

    return one_run


@pytest.mark.parametrize("name", ["AsDefault", "SetInside"])
def test_an_own_mutation_runs(name, run):
    own, stock = run({"pymoo": f"guests:{name}"}), run({"pymoo": "nsga2"})
    assert "OnlyEven" in own.operators
    assert "OnlyEven" not in stock.operators
    assert not np.array_equal(own.objectives, stock.objectives)


def test_our_repair_follows_theirs(run):
    found = run({"pymoo": "guests:Filling"})
    assert found.operators.index("Fill") < found.operators.index("GreedyRepair")
    assert found.records["repairs"].sum() >= found.evaluations


def test_own_operators_keep_a_tour_a_tour(run):
    assert sorted(run({"pymoo": "guests:Permuting"}, TOUR).operators.split(", ")) == [
        "InversionMutation",
        "OrderCrossover",
        "PermutationRandomSampling",
    ]


@pytest.mark.parametrize("path", ["evaluate", "inner", "copy", "thread", "process"])
def test_every_path_to_the_problem_is_counted(path, run):
    found = run({"pymoo": "guests:Memetic", "parameters": {"path": path, "times": 10}}, ZDT)
    assert found.evaluations == 2 * (20 + 10 * 20) - 20  # the start and one generation
    with pytest.raises(ValueError, match=r"Memetic on zdt1.*past the budget of 400.*local search"):
        run({"pymoo": "guests:Memetic", "parameters": {"path": path, "times": 30}}, ZDT)


def test_threads_are_counted_and_processes_refused(run):
    assert run({"function": "guests:pooled", "parameters": {"kind": "threads"}}).evaluations == 400
    with pytest.raises(ValueError, match=r"guests:pooled on knapsack.*another process"):
        run({"function": "guests:pooled", "parameters": {"kind": "processes"}})


def test_reading_the_profits_is_noted(run):
    assert run({"function": "guests:peeking"}).read_profits
    assert not run({"function": "guests:pooled", "parameters": {"kind": "threads"}}).read_profits


@pytest.mark.parametrize(
    "value", [{1: 5}, {"1": 5}, {None: [{2.5: True}]}, datetime.date(2027, 1, 2), "!yaml 1", float("nan")]
)
def test_parameters_arrive_as_the_yaml_has_them(value, run):
    found = run({"function": "guests:echo", "parameters": {"value": value, "expected": repr(value)}})
    assert found.objectives.tolist() == [[0, 0]]


@pytest.mark.parametrize(
    ("entry", "name"),
    [
        *(({"function": "guests:echo"}, name) for name in ("seed", "population", "evaluations")),
        *(({"pymoo": "nsga2"}, name) for name in ("seed", "pop_size", "termination")),
        ({"survival": "guests:echo"}, "random"),
    ],
)
def test_a_parameter_cannot_override_what_all_get_alike(entry, name, tmp_path):
    (tmp_path / "guests.py").write_text(GUESTS)
    with pytest.raises(ValueError, match=f"algorithms.*{name} would override"):
        planned(
            {"instances": ["knapsack.100.2"], "algorithms": [entry | {"parameters": {name: 3}}]}, tmp_path
        )
