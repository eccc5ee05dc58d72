"""The archive, thinning, mending and OSD's further regions, against plain twins."""

import moocore
import naive
import numpy as np
import pytest

from nsga_osd.algorithms.catalogue import resolve
from nsga_osd.algorithms.engine import start
from nsga_osd.jit.compiling import entry
from nsga_osd.operators import archive, mending, regions, thinning
from nsga_osd.operators.pool import item_table
from nsga_osd.operators.ranking import new_ranking

contribution, mend = entry(thinning.contribution), entry(mending.mend)
merge_regions, cap_outer_regions = entry(regions.merge_regions), entry(regions.cap_outer_regions)


@pytest.mark.parametrize("objectives", [2, 3, 8])
def test_the_tree_keeps_the_first_of_each_non_dominated_point(objectives):
    random = np.random.default_rng(objectives)
    points = random.multinomial(300, random.dirichlet(np.ones(objectives), 3000)) - random.integers(
        0, 9, (3000, 1)
    )
    numbers, tree = (
        np.arange(3000, dtype=np.uint64)[:, None].copy(),
        archive.new_tree(1, objectives, objectives, 1),
    )
    for first in range(0, 3000, 100):
        tree = archive.with_room(tree, 100)
        archive.offer_rows(tree, points, numbers, first, first + 100)
    expected = [
        i
        for i, p in enumerate(points)
        if not ((points >= p).all(axis=1) & ((points != p).any(axis=1) | (numbers[:, 0] < i))).any()
    ]
    assert sorted(tree.genes[archive.living(tree), 0]) == expected
    assert tree.sizes[archive.ALIVE] == len(expected)


@pytest.mark.parametrize("objectives", [2, 3, 5])
def test_contributions_equal_moocores(objectives):
    points, origin = np.random.default_rng(1).dirichlet(np.ones(objectives), 12) + 0.3, np.zeros(objectives)
    ours = [
        contribution(point, points, row, thinning.new_scratch(12, objectives))
        for row, point in enumerate(points)
    ]
    assert ours == pytest.approx(moocore.hv_contributions(points, ref=origin, maximise=True))


def test_thinning_is_as_good_as_the_plain_greedy_choice():
    points = np.sqrt(np.random.default_rng(1).dirichlet(np.ones(3), 300)) * 1000 + 500

    def volume(rows):
        return moocore.hypervolume(points[rows], ref=[0, 0, 0], maximise=True)

    greedy = []
    for _ in range(15):
        greedy.append(max(range(300), key=lambda row: volume([*greedy, row])))
    assert len(set(kept := thinning.thinned(points, 15))) == 15
    assert volume(kept) > 0.999 * volume(greedy)


def test_mending_tells_the_truth_and_mostly_succeeds():
    random, outcomes = np.random.default_rng(1), []
    for _ in range(60):
        instance = naive.signed_instance(random, 30, 2, 3)
        pool, _, coding = start(instance, resolve("moead_guided", population=2), 1)
        pool.genes[:1], pool.sums[:1] = coding.encoded(random.random((1, 30)) < 0.5)
        mender = mending.new_mender(np.ascontiguousarray(item_table(pool)[:, 2:].T), 10)
        mender.clock[0] = 1
        outcomes.append(mend(pool, mender, 0, random.normal(size=30).astype(np.float32), np.arange(10), 30))
        solution = np.unpackbits(coding.packed(pool.genes[:1]), axis=1, count=30).view(bool)
        assert instance.feasible(solution)[0] == outcomes[-1]
        assert np.array_equal(coding.encoded(solution)[1], pool.sums[:1])
    assert np.mean(outcomes) > 0.8


@pytest.mark.parametrize("sense", [1, -1])
def test_n_plus_one_regions(sense):
    random, ranking = np.random.default_rng(1), new_ranking(50, 4)
    ranking.costs[:], ranking.region[:] = random.integers(-9, 9, (4, 50)), random.integers(0, 3, 50)
    bits = 1 << (-sense * ranking.costs).argmax(axis=0)
    expected = np.where(ranking.region > 0, bits if sense > 0 else 15 - bits, 0)
    merge_regions(ranking, 50, sense)
    assert np.array_equal(ranking.region, expected)


@pytest.mark.parametrize("most", [0, 7, 20, 50])
def test_the_cap_keeps_the_best_outer_rows(most):
    random, ranking = np.random.default_rng(most), new_ranking(50, 3)
    ranking.rank[:], ranking.region[:], ranking.sorter.order[:] = *random.integers(0, 4, (2, 50)), range(50)
    before, outer = ranking.rank.copy(), ranking.region > 0
    cap_outer_regions(ranking, 50, most)
    assert sorted(ranking.rank[outer & (ranking.rank < 50)]) == sorted(before[outer])[:most]
    assert np.array_equal(ranking.rank[~outer], before[~outer])
