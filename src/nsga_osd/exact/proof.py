"""The proof of one range of f1, as a sweep that can stop and resume after any step.

At each position the question is whether a solution reaches the corner just above the known front.
An enumeration either finds one or clears a half-plane, which usually holds the next corners too.
"""

import time
from dataclasses import dataclass, field

import numpy as np

from nsga_osd.exact import highs
from nsga_osd.exact.enumeration import improvements, widest_gap
from nsga_osd.exact.relaxation import Bound, bound_along, bound_towards
from nsga_osd.formats.fronts import nondominated
from nsga_osd.problem.instance import Instance

_FIRST_BUDGET = 2**12
_TREE_CELLS = 2**23  # bounds the memory of one enumeration to a few hundred MB
_DIRECTIONS = 33


@dataclass
class Proof:
    """Every non-dominated point with start ≤ f1 < position is among `points`."""

    start: int
    position: int
    stop: int
    points: np.ndarray  # integer objectives, by increasing f1
    solutions: np.ndarray
    # Rows (a, b, c): every solution with a·f1 + b·f2 ≥ c is equalled or dominated by one of `points`.
    cleared: np.ndarray = field(default_factory=lambda: np.zeros((0, 3), np.int64))

    @property
    def finished(self) -> bool:
        return self.position >= self.stop

    def offer(self, instance: Instance, solutions: np.ndarray) -> None:
        solutions = solutions[instance.feasible(solutions)]
        points = np.vstack([self.points, instance.integer_objectives(solutions)])
        _, first = np.unique(points, axis=0, return_index=True)
        kept = first[nondominated(points[first])]
        self.points, self.solutions = points[kept], np.vstack([self.solutions, solutions])[kept]

    def corner(self) -> tuple[int, int]:
        beyond = self.points[self.points[:, 0] >= self.position]
        return self.position, int(beyond[0, 1]) + 1 if len(beyond) else 0

    def pass_corner(self) -> None:
        beyond = self.points[self.points[:, 0] >= self.position]
        self.position = min(int(beyond[0, 0]) + 1, self.stop) if len(beyond) else self.stop


def empty_proof(instance: Instance) -> Proof:
    stop = int(instance.integer_profits[0].sum()) + 1
    return Proof(0, 0, stop, np.zeros((1, 2), np.int64), np.zeros((1, instance.n_items), bool))


def split_into_ranges(instance: Instance, parts: int, deadline: float) -> list[Proof]:
    """Sketch the front from weighted sums, then cut it into ranges with equal shares of the sketch."""
    sketch = empty_proof(instance)
    for index in range(_DIRECTIONS):
        share = (16 + 13 * index) % _DIRECTIONS / (_DIRECTIONS - 1)  # spread out, however early it stops
        bound, rounded = bound_along(instance, np.array([share, 1 - share]))
        sketch.offer(instance, rounded[None])
        _explore(
            sketch,
            instance,
            bound,
            bound.ceiling - int((sketch.points @ bound.direction).max()),
            _FIRST_BUDGET,
        )
        if time.monotonic() > deadline:
            break
    cuts = [
        0,
        *(int(sketch.points[len(sketch.points) * part // parts, 0]) for part in range(1, parts)),
        sketch.stop,
    ]
    return [
        Proof(cuts[part], cuts[part], cuts[part + 1], sketch.points, sketch.solutions, sketch.cleared)
        for part in range(parts)
    ]


def step(proof: Proof, instance: Instance, deadline: float) -> bool:
    """Pass the current corner or improve the front at it. False if neither could be done in time."""
    corner = proof.corner()
    if not _is_cleared(proof, corner):
        bound = bound_towards(instance, corner)
        needed = bound.ceiling - int(bound.direction @ corner)
        budget = _FIRST_BUDGET
        while needed >= 0 and not _is_cleared(proof, corner):
            if time.monotonic() > deadline:
                return False
            if budget * (instance.n_constraints + 2) > _TREE_CELLS:
                solution, proven = highs.best_from(instance, proof.position, deadline - time.monotonic())
                proof.offer(instance, solution)
                if not proven:
                    return False
                break
            # A wider gap than this corner needs clears its neighbours as well.
            _explore(proof, instance, bound, needed + needed // 4, budget)
            if proof.corner() != corner:
                return True
            budget *= 2
    proof.pass_corner()
    return True


def _is_cleared(proof: Proof, corner: tuple[int, int]) -> bool:
    return bool((proof.cleared[:, :2] @ corner >= proof.cleared[:, 2]).any())


def _explore(proof: Proof, instance: Instance, bound: Bound, wanted_gap: int, budget: int) -> None:
    gap = widest_gap(bound, wanted_gap, budget)
    if gap is not None:
        solutions, finished = improvements(instance, bound, gap, proof.points)
        proof.offer(instance, solutions)
        if finished:
            proof.cleared = np.vstack([proof.cleared, [*bound.direction, bound.ceiling - gap]])
