"""Closes corners in batches, the least tried first and spread over the whole front.

A batch depends only on the state before it, so the number of threads changes nothing.
"""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

import numpy as np

from nsga_osd.algorithms import engine
from nsga_osd.algorithms.catalogue import EVALUATIONS, resolve
from nsga_osd.exact import corners as cornering
from nsga_osd.exact.attempt import Outcome, attempt
from nsga_osd.exact.corners import EFFORT, END, VOUCHED
from nsga_osd.exact.model import Model
from nsga_osd.exact.proof import Proof
from nsga_osd.exact.relaxation import Relaxation
from nsga_osd.interrupts import in_background
from nsga_osd.operators.archive import living, offer_rows, tree_of, with_room
from nsga_osd.problem.instance import Instance

_BATCH = 8
MOST_CORNERS = 1_000_000
MOST_BYTES = 200_000_000  # of the front's solutions
_FIRST_SEARCH = (40, 8_000)  # population and evaluations
_LARGE = 5_000  # items, past which the heuristic's whole archive would be too much to print
_SLOW_BATCHES = 2_000  # items, past which one batch could use up the heuristic's time
_PRICING_SECONDS = 1.5e-7  # for each subproblem, item and row
_PATIENCE = 0.5  # seconds that a proof gets before the full heuristic runs
_SEARCH_SHARE = 0.25
_SEARCH_UNTIL = 0.8  # of the time left; the rest is for taking over its front


class _StopError(Exception):
    pass


class Prover:
    """`proof` is always whole and valid, so another thread may take it at any moment."""

    def __init__(self, instance: Instance, proof: Proof, deadline: float, cores: int) -> None:
        self.instance, self.proof, self.deadline, self.cores = instance, proof, deadline, min(cores, _BATCH)
        self.is_stopped, self.obstacle = False, ""
        self._searches, self._searched_seconds, self._started = 0, 0.0, time.monotonic()

    def may_go_on(self) -> bool:
        return not self.is_stopped and time.monotonic() < self.deadline

    def work(self) -> None:
        proof = self.proof
        self._model = Model(self.instance)
        tags = np.full(len(proof.points), -1)
        self._tree = tree_of(proof.points, _as_words(proof.packed), tags, self.instance.n_objectives, 1)
        if not proof.closed and not len(proof.cleared):
            self._search(*_FIRST_SEARCH)
        relaxations = cache(lambda _: Relaxation(self._model))  # on a large instance each takes a while
        if self.instance.n_items <= _LARGE:
            self._bound_each_objective(relaxations(0))
        while self.may_go_on() and not self.proof.finished and self.proof.packed.size < MOST_BYTES:
            if self.proof.corners[:, EFFORT].min() >= VOUCHED:
                self.obstacle = (
                    f"HiGHS finds no further point, but it works in floating point, and integer arithmetic "
                    f"could not confirm that for {len(self.proof.corners):,} corners"
                )
                break
            if self._is_time_to_search():
                self._searches += 1
                self._search(200, EVALUATIONS * self._searches)
            elif self.obstacle:
                break
            elif self._split_corners() and len(self.proof.corners):
                self._batch(relaxations)
        if self.proof.packed.size >= MOST_BYTES:
            self.obstacle = f"the front's solutions fill {MOST_BYTES // 10**6} MB"

    def _bound_each_objective(self, relaxation: Relaxation) -> None:
        """No proof needs these half-spaces, but they tighten what an unfinished one can say."""
        origin, count = self.instance.integer_origin, self.instance.n_objectives
        for objective in range(count):
            corner = origin.copy()
            corner[objective] = self.proof.points[:, objective].max()
            bound = relaxation.bound(corner)
            plane = [*bound.prices[-count:], bound.prices[-count:] @ corner + bound.gap + 1]
            self._publish(cleared=np.vstack([self.proof.cleared, plane]))

    def _is_time_to_search(self) -> bool:
        """Without a time limit the clock decides nothing, so that the result repeats."""
        elapsed = time.monotonic() - self._started
        if self.instance.n_items > _SLOW_BATCHES and not self._searches:
            return True
        if self.deadline == math.inf:
            return self._searches < max(self.proof.corners[:, EFFORT].min() - 1, bool(self.obstacle))
        if not self._searches:
            return elapsed > min(_PATIENCE, (self.deadline - time.monotonic()) / 20) or bool(self.obstacle)
        is_stuck = self.proof.corners[:, EFFORT].min() > 1 or len(self.proof.corners) > MOST_CORNERS // 10
        return bool(self.obstacle) or (is_stuck and self._searched_seconds < _SEARCH_SHARE * elapsed)

    def _search(self, population: int, evaluations: int) -> None:
        """The first full search is the one that `solve --algorithm moead_guided` makes."""
        instance, started = self.instance, time.monotonic()
        left = max(self.deadline - started, 0)
        pricing = _PRICING_SECONDS * instance.n_items * (instance.n_objectives + instance.n_constraints)
        if self._searches:  # pricing cannot be cut short, so it gets at most half of the time
            population = int(max(min(population, left / 2 / pricing, 2e8 / instance.n_items), 4))
        else:
            population = int(max(min(population, 0.05 / pricing), 4))
            evaluations = evaluations * population // _FIRST_SEARCH[0]
        settings = resolve("moead_guided", population=population, evaluations=evaluations)
        options = engine.Options(seconds=_SEARCH_UNTIL * left if self._searches else math.inf)
        if instance.n_items <= _LARGE:
            known = np.unpackbits(self.proof.packed, axis=1, count=instance.n_items).view(np.bool_)
            options = replace(options, archive=True, extended=known)

        def check(_: int) -> None:
            if self.is_stopped:
                raise _StopError

        with suppress(_StopError):
            result = engine.run(instance, settings, max(self._searches, 1), check, options)
            found = result.archive or result
            self._offer(instance.integer_objectives(found.solutions), found.packed_solutions)
        self._searched_seconds += time.monotonic() - started

    def _offer(self, points: np.ndarray, packed: np.ndarray) -> None:
        """The only way in which the front changes: a point leaves it only if a new one dominates it."""
        tree = self._tree = with_room(self._tree, len(points))
        order = np.random.default_rng(0).permutation(len(points))  # sorted points would make the tree deep
        offer_rows(tree, points[order], _as_words(packed[order]), 0, len(points))
        rows = living(tree)
        self._publish(points=tree.sums[rows], packed=tree.genes[rows].view(np.uint8)[:, : packed.shape[1]])

    def _publish(self, **changes: object) -> None:
        self.proof = replace(self.proof, **changes)  # type: ignore[arg-type]

    def _split_corners(self) -> bool:
        """A member's tag is −1 until the corners have made way for it."""
        tree, rows = self._tree, living(self._tree)
        rows = rows[tree.tags[rows] < 0]

        def may_go_on(count: int) -> bool:
            if count > MOST_CORNERS:
                self.obstacle = f"the front has more than {MOST_CORNERS:,} corners to check"
            is_due = not self._searches and self.deadline < math.inf and self._is_time_to_search()
            return self.may_go_on() and not self.obstacle and not is_due

        corners = cornering.without(self.proof.corners, tree.sums[rows], self._model.steps, may_go_on)
        if corners is not None:
            tree.tags[rows] = 0
            self._publish(corners=corners)
        return corners is not None

    def _batch(self, relaxations: Callable[[int], Relaxation]) -> None:
        corners, closed = self.proof.corners, self.proof.closed
        easiest = np.flatnonzero(corners[:, EFFORT] == corners[:, EFFORT].min())
        drawn = np.random.default_rng(closed + len(corners)).choice(
            easiest, min(len(easiest), 8 * _BATCH), replace=False
        )
        # Each relaxation keeps to its own stretch of f1, where its last answer is a good start.
        stride = -(-len(drawn) // _BATCH)
        targets = corners[drawn[np.argsort(corners[drawn, 0], kind="stable")][stride // 2 :: stride]]
        jobs = [
            partial(attempt, relaxations(place), target, self._tree, self.may_go_on)
            for place, target in enumerate(targets)
        ]
        outcomes = _in_threads(jobs, self.cores, self.may_go_on)

        solutions = self._model.solutions(
            np.vstack([np.zeros((0, len(self._model.sizes)), bool), *(o.selections for o in outcomes if o)])
        )
        if len(solutions):
            self._offer(self.instance.integer_objectives(solutions), np.packbits(solutions, axis=1))
            self._split_corners()
        done = [(target, outcome) for target, outcome in zip(targets, outcomes, strict=True) if outcome]
        if done:
            self._close(done)

    def _close(self, done: list[tuple[np.ndarray, Outcome]]) -> None:
        proof, corners = self.proof, self.proof.corners.copy()
        effort = done[0][0][EFFORT]
        planes = np.array([[*outcome.direction, outcome.cleared] for _, outcome in done])
        heights = corners[:, :END] @ planes[:, :-1].T
        is_closed = (heights >= planes[:, -1]).any(axis=1)
        had_turn = (heights >= [outcome.tried for _, outcome in done]).any(axis=1) & (
            corners[:, EFFORT] == effort
        )
        empty = []
        for target, outcome in done:
            if int(outcome.direction @ target[:END]) < outcome.cleared:
                is_within = (corners[:, :END] >= target[:END]).all(axis=1)
                if outcome.is_empty:
                    is_closed |= is_within
                    empty.append(target[:END])
                elif outcome.is_vouched:
                    corners[is_within, EFFORT] = VOUCHED
                else:
                    had_turn |= (corners == target).all(axis=1)
        corners[had_turn, EFFORT] += 1
        lists = {"cleared": np.vstack([proof.cleared, planes]), "empty": np.vstack([proof.empty, *empty])}
        self._publish(corners=corners[~is_closed], closed=proof.closed + int(is_closed.sum()), **lists)


def _as_words(packed: np.ndarray) -> np.ndarray:
    return np.pad(packed, ((0, 0), (0, -packed.shape[1] % 8))).view(np.uint64)


def _in_threads(
    jobs: Sequence[Callable[[], Outcome]], cores: int, may_go_on: Callable[[], bool]
) -> list[Outcome | None]:
    outcomes: list[Outcome | None] = [None] * len(jobs)
    places = iter(range(len(jobs)))

    def serve() -> None:
        for place in places:
            outcomes[place] = jobs[place]() if may_go_on() else None

    helpers = [in_background(serve) for _ in range(min(cores, len(jobs)) - 1)]
    serve()
    for helper in helpers:
        helper.result()
    return outcomes
