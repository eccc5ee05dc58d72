import itertools
import math

import naive
import numpy as np
import pytest

from nsga_osd import Instance, exact_front, load_front, load_instance
from nsga_osd.analysis.references import covered
from nsga_osd.exact import enumeration, front, highs, proof
from nsga_osd.exact.relaxation import bound_along
from nsga_osd.problem.generators import generate


def check_solutions(instance, found):
    assert (found.solutions @ instance.weights.T <= instance.capacities).all()
    assert np.array_equal(found.solutions @ instance.profits.T, found.objectives)
    assert (np.diff(found.objectives, axis=0) * [1, -1] > 0).all()


@pytest.mark.parametrize("highest", [1, 4, 100, 10**14])
@pytest.mark.parametrize("constraints", [1, 2, 3])
def test_fronts_equal_brute_force(highest, constraints):
    random = np.random.default_rng([highest, constraints])
    for _ in range(8):
        instance = naive.random_instance(random, int(random.integers(1, 14)), 2, constraints, highest)
        found = exact_front(instance)
        assert found.proven
        assert list(map(tuple, found.objectives.tolist())) == naive.brute_force_front(instance)
        check_solutions(instance, found)


def test_an_enumeration_finds_exactly_what_lies_within_its_gap():
    random = np.random.default_rng(4)
    everything = np.array(list(itertools.product([False, True], repeat=12)))
    for _ in range(40):
        instance = naive.random_instance(random, 12, 2, int(random.integers(1, 4)), 30)
        bound, _ = bound_along(instance, random.dirichlet([1, 1]))
        points = instance.integer_objectives(everything[instance.feasible(everything)])
        deficits = bound.ceiling - points @ bound.direction
        assert deficits.min() >= 0
        gap = int(np.sort(deficits)[random.integers(min(60, len(deficits)))])
        solutions, finished = enumeration.improvements(instance, bound, gap, np.zeros((0, 2), np.int64))
        assert finished
        assert naive.front(instance.integer_objectives(solutions)) == naive.front(points[deficits <= gap])


def test_subsets_are_counted_like_their_twin():
    costs, counts = np.array([0, 1, 1, 2, 5, 6]), np.ones(7)
    enumeration._count_subsets(costs, np.zeros(7), counts)
    assert counts.tolist() == [
        sum(np.dot(bits, costs[:k]) <= 6 for bits in itertools.product([0, 1], repeat=k)) for k in range(7)
    ]


def test_a_larger_front_equals_the_epsilon_constraint_method():
    instance = generate(45, seed=8, tightness=0.3)
    assert np.array_equal(exact_front(instance).objectives, highs.epsilon_constraint(instance))


def test_massive_ties_are_handed_to_highs():
    found = exact_front(Instance([[3] * 60 + [1] * 60, [1] * 60 + [3] * 60], [[2] * 120], [9]))
    assert found.proven
    assert found.objectives.tolist() == [[4, 12], [6, 10], [8, 8], [10, 6], [12, 4]]


@pytest.mark.parametrize("items", [100, 250, 500, 750])
def test_shipped_fronts_hold_and_recompute(items):
    instance = load_instance(f"knapsack.{items}.2")
    shipped = exact_front(instance, time_limit=0)
    assert shipped.proven
    check_solutions(instance, shipped)
    assert np.array_equal(exact_front(instance, recompute=True).objectives, shipped.objectives)


def test_known_fronts(data):
    for name in ("voptlib/2KP50-11.dat", "voptlib/2KP100-50.dat", "mobkp/2D_25_7.in", "mobkp/2D_200_1.in"):
        known = load_front(data / name.replace(".dat", ".min"))
        assert np.array_equal(exact_front(load_instance(data / name)).objectives, known)


def test_against_eth(data):
    ours = {n: exact_front(load_instance(f"knapsack.{n}.2")).objectives for n in (100, 250, 500)}
    theirs = {n: load_front(data / f"eth/knapsack.{n}.2.pareto") for n in ours}
    assert np.array_equal(ours[100], theirs[100])
    assert all(covered(theirs[n], ours[n]) for n in ours)
    assert set(map(tuple, ours[250])) - set(map(tuple, theirs[250])) == {(7664, 10077)}
    assert not covered(ours[500], theirs[500])


def test_a_time_limit_gives_an_unproven_front_and_checkpoints_resume(tmp_path, monkeypatch):
    instance = generate(150, seed=5)
    early = exact_front(instance, time_limit=0)
    assert not early.proven
    check_solutions(instance, early)

    steps = []
    monkeypatch.setattr(front, "step", lambda *arguments: steps.append(1) or proof.step(*arguments))
    whole, total = exact_front(instance, cores=2), len(steps)

    def interrupt(share):
        if share > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        exact_front(instance, checkpoints=tmp_path, progress=interrupt, cores=1)
    steps.clear()
    resumed = exact_front(instance, checkpoints=tmp_path)
    assert resumed.proven
    assert len(steps) < 0.75 * total
    assert np.array_equal(resumed.solutions, whole.solutions)


def test_a_missing_range_leaves_the_front_unproven():
    instance = generate(60)
    proofs = front.prove_ranges(instance, range(front.RANGES), math.inf, None)
    assert front.merge(instance, proofs).finished
    assert not front.merge(instance, proofs[:3] + proofs[4:]).finished


def test_three_objectives_are_refused():
    with pytest.raises(ValueError, match="need two objectives, not 3"):
        exact_front(load_instance("knapsack.100.3"))
