"""The word "proven" stands only under the true front: with groups, at every size limit, and if HiGHS lies."""

import itertools
import subprocess
import sys

import naive
import numpy as np
import pandas as pd
import pytest
from workspace import ROOT, environment

from nsga_osd import Instance, exact_front, limits, load_instance
from nsga_osd.exact import attempt, branching, certainty, enumeration, layers, prover, relaxation
from nsga_osd.exact.model import Model
from nsga_osd.exact.proof import read_proof
from nsga_osd.files import read_arrays, write_arrays
from nsga_osd.operators.archive import new_tree
from nsga_osd.problem import feasibility, programme, selection_search
from nsga_osd.problem.generators import generate


def points_of(instance, front):
    assert instance.feasible(front.solutions).all()
    return list(map(tuple, (front.objectives * instance.signs).tolist()))


def grouped_instance(random, items=12, objectives=2):
    sheet = pd.DataFrame(random.integers(-5, 40, (items, 4)) * 101 + 7, columns=list("abcd"))
    sheet["site"], sheet["crew"] = random.choice(list("pqrs"), items), random.choice(list("tuvwxy"), items)
    rules = {random.choice(["at_most_one", "exactly_one"]): ["site"]}
    if random.random() < 0.5:
        rules["at_most_one"] = [*rules.get("at_most_one", []), "crew"]
    goals = list("abc")[:objectives]
    return load_instance(sheet, maximize=goals[1:], minimize=goals[0], limits="d <= 12000", **rules)


def nothing_found(relaxed, *_):
    return np.zeros((0, relaxed.width), bool), False


@pytest.mark.parametrize("seed", [seed for seed in range(25) if seed != 14])  # there nothing is feasible
def test_layers_find_exactly_what_lies_within_their_gap(seed):
    random = np.random.default_rng(seed)
    instance, count = grouped_instance(random, objectives=2 + seed % 2), 2 + seed % 2
    everything = np.array(list(itertools.product([False, True], repeat=12)))
    model, points = Model(instance), instance.integer_objectives(everything[instance.feasible(everything)])
    corner = points[random.integers(len(points))]
    bound = relaxation.Relaxation(model).bound(corner)
    deficits = bound.gap - (points - corner) @ bound.prices[-count:]
    for cells in (10**6, 60):
        wanted, nothing = int(np.median(deficits)), new_tree(1, count, count, 1)
        found, gap = layers.improvements_by_layers(
            bound, wanted, model.layer_of, nothing, cells, lambda: True
        )
        assert gap == wanted or (cells == 60 and gap < wanted)
        assert instance.feasible(model.solutions(found)).all()
        assert naive.front(instance.integer_objectives(model.solutions(found))) == naive.front(
            points[deficits <= gap]
        )


def test_one_option_for_each_site_equals_a_plain_dynamic_programme():
    random = np.random.default_rng(5)
    sheet = pd.DataFrame(
        random.integers([1000, 1, 100], [9000, 12, 400], (75, 3)), columns=["gain", "risk", "cost"]
    )
    sheet["site"] = [f"S{row // 5}" for row in range(75)]
    instance = load_instance(
        sheet, maximize="gain", minimize="risk", limits="cost <= 3300", exactly_one="site"
    )
    best = {(0, 0): 0}  # the gain for each risk and cost
    for _, options in sheet.groupby("site"):
        before, best = best, {}
        for gain, risk, cost in options[["gain", "risk", "cost"]].to_numpy().tolist():
            for (risked, spent), gained in before.items():
                if spent + cost <= 3300:
                    best[risked + risk, spent + cost] = max(
                        best.get((risked + risk, spent + cost), 0), gained + gain
                    )
    most = pd.Series(best).groupby(level=0).max()
    front = exact_front(instance)
    assert front.proven
    assert points_of(instance, front) == naive.front(np.column_stack([most, -most.index]))


def test_an_assignment_equals_all_permutations():
    costs = np.random.default_rng(2).integers(1, 21, (7, 7, 2))
    rows = [(f"w{worker}", f"j{job}", *costs[worker, job]) for worker in range(7) for job in range(7)]
    sheet = pd.DataFrame(rows, columns=["worker", "job", "cost", "hours"])
    instance = load_instance(sheet, minimize=["cost", "hours"], exactly_one=["worker", "job"])
    totals = np.array([-costs[range(7), jobs].sum(axis=0) for jobs in itertools.permutations(range(7))])
    assert points_of(instance, exact_front(instance)) == naive.front(np.unique(totals, axis=0))


LOWERED = [
    (limits, "ARCHIVE_BYTES", 1000),
    (prover, "MOST_CORNERS", 6),
    (prover, "MOST_BYTES", 12),
    (prover, "_LARGE", 3),
    (prover, "_SLOW_BATCHES", 3),
    (prover, "_BATCH", 1),
    (attempt, "_TREE_CELLS", 40),
    (attempt, "_FIRST_BUDGET", 1),
    (attempt, "_MOST_STATE_CELLS", 8),
    (attempt, "_FIRST_NODES", 1),
    (branching, "_LEAF_BUDGET", 1),
    (enumeration, "_MOST_FOUND", 1),
    (enumeration, "_STEPS_FOR_A_SUBSET", 0),
    (layers, "_MOST_LAYERS", 1),
    (certainty, "_WORK", 1),
]


@pytest.mark.filterwarnings("ignore:the archive passed")
@pytest.mark.parametrize(("module", "name", "value"), LOWERED, ids=[name for _, name, _ in LOWERED])
def test_a_lowered_limit_never_gives_a_wrong_proof(module, name, value, monkeypatch):
    monkeypatch.setattr(module, name, value)
    monkeypatch.setattr(prover, "_FIRST_SEARCH", (4, 8))
    monkeypatch.setattr(prover, "EVALUATIONS", 400)
    random = np.random.default_rng(3)
    for instance in (naive.random_instance(random, 12, 3, 1), grouped_instance(random)):
        front, true = exact_front(instance), naive.brute_force_front(instance)
        found = points_of(instance, front)
        assert found == true if front.proven else front.reason
        assert set(itertools.compress(found, front.proven_points)) <= set(true)
        assert front.proven or name in ("MOST_CORNERS", "MOST_BYTES")


def test_the_limits_inside_kernels_too():
    """They are constants of the machine code, so this runs without it."""
    script = """
import naive, numpy as np
from nsga_osd import exact_front
from nsga_osd.exact import corners, enumeration, prover
prover.Prover._search = lambda *_: None
instance = naive.random_instance(np.random.default_rng(3), 9, 3, 1)
for module, name, value in [(enumeration, "_BINS", 2), (enumeration, "_TREE_ITEMS", 1),
                            (corners, "_WORK", 1), (enumeration, "_MOST_ITEMS", 2)]:
    setattr(module, name, value)
    front = exact_front(instance)
    assert front.proven and list(map(tuple, front.objectives.tolist())) == naive.brute_force_front(instance)
"""
    changes = environment(NUMBA_DISABLE_JIT="1", PYTHONPATH=str(ROOT / "tests"))
    assert subprocess.run([sys.executable, "-c", script], env=changes).returncode == 0


@pytest.mark.filterwarnings("ignore:the archive passed")
def test_a_thinned_archive_takes_no_point_away(monkeypatch):
    instance = generate(30, 3, seed=2)
    true = exact_front(instance).objectives
    monkeypatch.setattr(limits, "ARCHIVE_BYTES", 3000)
    monkeypatch.setattr(prover, "EVALUATIONS", 20_000)
    # A search comes once some corners are closed.
    monkeypatch.setattr(
        prover.Prover, "_is_time_to_search", lambda self: self.proof.closed and not self._searches
    )
    assert len(true) > 50
    assert np.array_equal(exact_front(instance).objectives, true)


@pytest.fixture
def lying_highs(monkeypatch):
    """Every integer programme is called infeasible."""
    monkeypatch.setattr(branching, "is_infeasible", lambda _: True)
    monkeypatch.setattr(branching, "selection", lambda highs: np.ones(highs.getNumCol(), bool))
    monkeypatch.setattr(selection_search, "is_infeasible", lambda _: True)


def test_highs_alone_proves_nothing(lying_highs, monkeypatch, tmp_path):
    instance = naive.random_instance(np.random.default_rng(1), 10, 2, 1)
    with monkeypatch.context() as patch:
        patch.setattr(prover.Prover, "_search", lambda *_: None)
        patch.setattr(attempt, "widest_gap", lambda *_: -1)
        patch.setattr(attempt, "_MOST_STATE_CELLS", 0)
        patch.setattr(attempt, "branch", nothing_found)
        front = exact_front(instance, checkpoints=tmp_path)
    assert not front.proven
    assert not front.proven_points.any()
    assert "HiGHS finds no further point, but it works in floating point" in front.reason
    assert points_of(instance, exact_front(instance, checkpoints=tmp_path)) == naive.brute_force_front(
        instance
    )


@pytest.mark.parametrize("seed", range(20))
def test_feasibility_is_decided_in_integers(seed, lying_highs, monkeypatch):
    random = np.random.default_rng(seed)
    if seed % 2:  # its multipliers are nonsense too
        monkeypatch.setattr(
            programme, "row_prices", lambda highs: (highs.run(), random.random(highs.getNumRow()))[1]
        )
    weights, room = random.integers(-30, 40, (2, 8)), random.integers(-60, 20, 2)
    if seed % 4 < 2:
        weights, room = np.vstack([weights, -weights[1]]), np.append(room, -room[1])
    instance = Instance(random.integers(1, 9, (2, 8)), weights, room)
    if instance.feasible(np.array(list(itertools.product([False, True], repeat=8)))).any():
        assert instance.feasible(feasibility.feasible_selection(instance)[None])[0]
    else:
        with pytest.raises(ValueError, match="nothing is feasible"):
            feasibility.feasible_selection(instance)


def test_an_unconfirmed_infeasibility_is_called_so(lying_highs, monkeypatch):
    monkeypatch.setattr(selection_search, "_by_branching", lambda *_: selection_search.Answer())
    monkeypatch.setattr(feasibility, "_USUAL_SECONDS", 0.2)
    with pytest.raises(ValueError, match=r"found no selection.*HiGHS says that there is none, but"):
        exact_front(Instance([[1, 2], [2, 1]], [[-1, -1]], [-1]))


@pytest.mark.parametrize("items", [36, 70])
def test_an_equality_in_cents_is_met(items):
    costs = np.random.default_rng(items).integers(5_000_000, 50_000_000, items)
    instance = Instance(np.ones((2, items), int), [costs, -costs], [costs[::3].sum(), -costs[::3].sum()])
    assert costs @ feasibility.feasible_selection(instance, time_limit=120) == costs[::3].sum()


def test_a_checkpoint_of_version_2_keeps_its_points_and_reopens_what_highs_may_have_closed(tmp_path):
    instance = generate(40, seed=3)
    true = exact_front(instance, checkpoints=tmp_path).objectives
    (path,) = tmp_path.iterdir()
    header, arrays = read_arrays(path, "")
    write_arrays(path, header | {"format_version": 2}, **arrays | {"empty": arrays["empty"][:0]})
    assert read_proof(path, instance).finished
    lost = {
        "points": arrays["points"][1:],
        "solutions": arrays["solutions"][1:],
        "empty": arrays["points"][:1],
    }
    write_arrays(path, header | {"format_version": 2}, **arrays | lost)
    assert np.array_equal(read_proof(path, instance).points, lost["points"])
    assert np.array_equal(exact_front(instance, checkpoints=tmp_path).objectives, true)
