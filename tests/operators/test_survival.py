import moocore
import naive
import numba
import numpy as np
import pytest

from nsga_osd.algorithms.division import Division, exploring_generations
from nsga_osd.operators import sorting
from nsga_osd.operators.ranking import new_ranking
from nsga_osd.pymoo import _survival


def survive(points, wanted, osd, t=0, genes=None):
    points = np.array(points)
    ranking = new_ranking(*points.shape)
    genes = np.zeros((0, 0), np.uint64) if genes is None else np.array(genes, np.uint64)[:, None].copy()
    _survival(ranking, points, points.astype(float), genes, len(points), wanted, osd, t)
    return ranking


@pytest.mark.parametrize("objectives", [2, 3, 5])
@pytest.mark.parametrize("highest", [1, 3, 12, 5000, 2**52])
def test_survival_equals_its_twin(objectives, highest):
    random = np.random.default_rng([objectives, highest])
    for _ in range(60):
        points = random.integers(0, highest + 1, (random.integers(1, 45), objectives)).tolist()
        wanted = int(random.integers(1, len(points) + 1))
        exploring, line, stay, per_region, normalised = (bool(bit) for bit in random.integers(0, 2, 5))
        ranking = survive(points, wanted, Division(9, int(exploring), line, stay, per_region, normalised, 0))
        options = {"line_is_above": line, "per_region": per_region, "normalised": normalised}
        survivors, ranks, crowding = naive.survival(
            points, wanted, divided=exploring or stay, exploring=exploring, **options
        )
        assert ranking.rank.tolist() == ranks
        assert {row: ranking.crowding[row] for row in crowding} == crowding
        assert np.flatnonzero(ranking.survives).tolist() == survivors
        if exploring or stay:
            assert (-ranking.nadir).tolist() == naive.nadir(points)
            assert ranking.region.tolist() == naive.regions(points, line)


@pytest.mark.parametrize("objectives", [2, 4])
def test_ranks_equal_moocore_on_many_deep_fronts(objectives):
    points = np.random.default_rng(1).integers(0, 60, (3000, objectives))
    ranks = moocore.pareto_rank(points, maximise=True)
    assert np.array_equal(
        survive(points, 10, Division(1, 0, False, False, False, True, 0)).rank, ranks - ranks.min()
    )


# The first front is A, B, C, so the nadir is (4, 4).
WORKED = {
    "A": (4, 9),
    "B": (7, 7),
    "C": (9, 4),
    "D": (6, 6),
    "E": (8, 1),
    "F": (6, 2),
    "G": (1, 8),
    "H": (3, 3),
}


@pytest.mark.parametrize(
    ("osd", "t", "regions", "ranks", "survivors"),
    [
        # As written A and C lie in R3 and R2. Minimising f2 there, E beats F but not C.
        (Division(9, 5, False, False, False, True, 0), 0, "31212231", "00010102", "ABCEG"),
        # Calibrated they lie in R1; R2 and R3 still promote E and G.
        (Division(9, 5, True, True, True, False, 0), 0, "11112231", "00010102", "ABCEG"),
        # After α·tmax, maximising both in R2, E and F are both first. B has the only finite crowding.
        (Division(9, 5, True, True, True, False, 0), 5, "11112231", "00010002", "ACEFG"),
        # As written that is ordinary ranking: of D, E and G the two ends stay.
        (Division(9, 5, False, False, False, True, 0), 5, "11111111", "00011212", "ABCEG"),
        # The last generation is ordinary in both readings.
        (Division(9, 9, True, True, True, False, 0), 8, "11111111", "00011212", "ABCEG"),
    ],
)
def test_a_generation_worked_out_step_by_step(osd, t, regions, ranks, survivors):
    ranking = survive(list(WORKED.values()), 5, osd, t)
    assert "".join(str(region + 1) for region in ranking.region) == regions
    assert "".join(map(str, ranking.rank)) == ranks
    assert "".join(np.array(list(WORKED))[ranking.survives]) == survivors


@pytest.mark.parametrize("objectives", [2, 3, 4])
def test_there_are_two_to_the_n_minus_one_regions(objectives):
    front = 10 + 10 * np.eye(objectives, dtype=int)
    corners = [[5 + 5 * (region >> k & 1) for k in range(objectives)] for region in range(2**objectives)]
    ranking = survive([*front, *corners], 2, Division(9, 9, True, True, True, False, 0))
    assert set(ranking.region) == set(range(2**objectives - 1))


@pytest.mark.parametrize(("mode", "survivors"), [(0, [0, 1, 2]), (1, [0, 3, 4]), (2, [0, 2, 3])])
def test_overlap_removal(mode, survivors):
    points, genes = [(5, 5), (5, 5), (5, 5), (2, 2), (1, 1)], [7, 7, 8, 9, 10]
    ranking = survive(points, 3, Division(1, 0, False, False, False, True, mode), genes=genes)
    assert np.flatnonzero(ranking.survives).tolist() == survivors


def test_copies_fill_a_population_that_has_too_few_distinct_points():
    assert survive([(1, 1)] * 6, 3, Division(1, 0, False, False, False, True, 1)).survives.sum() == 3


def test_exploring_ends_exactly_where_the_paper_says():
    assert [exploring_generations(alpha, 100) for alpha in (0.0, 0.29, 0.5, 1.0)] == [0, 30, 51, 101]


def test_sorting_and_selection_equal_numpy():
    sort, largest = numba.njit(sorting.sort_places), numba.njit(sorting.largest)
    random = np.random.default_rng(2)
    for bits in range(0, 62, 3):
        size = int(random.integers(1, 80))
        keys, sorter = random.integers(-(2**bits), 2**bits, size + 3), sorting.new_sorter(size + 3)
        sorter.order[:], sorter.keys[:] = np.arange(size + 3), keys
        sort(sorter, 2, size + 2)
        assert sorter.order.tolist() == [0, 1, *(2 + np.argsort(keys[2:-1], kind="stable")), size + 2]
        nth = int(random.integers(1, size + 1))
        assert largest(np.tile(keys.astype(float), (3, 1)), size, nth) == float(np.sort(keys[:size])[-nth])
