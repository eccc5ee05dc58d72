import naive
import numpy as np
import pytest
from pymoo.indicators.igd import IGD
from pymoo.optimize import minimize
from pymoo.problems import get_problem

from nsga_osd import pymoo as adapter
from nsga_osd.problem.salesman import Salesman
from nsga_osd.pymoo import NSGA2OSD


@pytest.mark.parametrize(
    ("name", "options"), [("zdt1", {"n_var": 5}), ("dtlz2", {"n_var": 5}), ("tnk", {}), ("osy", {})]
)
@pytest.mark.parametrize("reading", ["calibrated", "as_written"])
def test_any_problem_gives_a_feasible_non_dominated_front(name, options, reading):
    problem = get_problem(name, **options)
    first, again = (minimize(problem, NSGA2OSD(31, reading=reading), ("n_gen", 50), seed=1) for _ in range(2))
    assert np.array_equal(first.F, again.F)
    assert (first.CV <= 0).all()
    assert set(naive.ranks((-first.F).tolist())) == {0}
    assert len(first.pop) == 31


def test_it_converges():
    result = minimize(get_problem("zdt1", n_var=5), NSGA2OSD(40), ("n_gen", 120), seed=1)
    f1 = np.linspace(0, 1, 100)
    assert IGD(np.column_stack([f1, 1 - np.sqrt(f1)]))(result.F) < 0.03


@pytest.mark.parametrize("termination", [("n_gen", 11), ("n_eval", 220)])
def test_the_stages_follow_the_budget(termination, monkeypatch):
    stages, survival = [], adapter._survival

    def spy(*arguments):
        osd, t = arguments[-2:]
        stages.append(
            "last" if t + 1 >= osd.generations else "explore" if t < osd.exploring_generations else "close"
        )
        survival(*arguments)

    monkeypatch.setattr(adapter, "_survival", spy)
    minimize(get_problem("zdt1"), NSGA2OSD(20), termination, seed=1)
    assert stages[1:] == ["explore"] * 6 + ["close"] * 3 + ["last"]


def test_the_default_termination_works():
    assert len(minimize(get_problem("bnh"), NSGA2OSD(12), seed=1).F) > 5


def test_a_tour_saves_against_the_average_one():
    salesman = Salesman(4, 1)
    savings = salesman.savings(np.array([[0, 1, 2, 3], [0, 2, 1, 3], [0, 1, 3, 2]]))
    assert np.abs(savings.mean(axis=0)).max() < 1
    assert savings.any()
