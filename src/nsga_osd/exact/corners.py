"""An unknown point lies at or above an open corner (Klamroth, Lacour and Vanderpooten 2015).

A corner is a row: its objectives, then minus the f1 at which its range ends, then the effort spent on it.
"""

from collections.abc import Callable

import numpy as np

from nsga_osd.jit.compiling import entry, inline

END, EFFORT = -2, -1
VOUCHED = 10**6  # the effort of a corner that HiGHS alone finds empty; it is not tried again in this call
_WORK = 20_000_000  # comparisons in one call of the kernel, so that it returns often


def root_corner(origin: np.ndarray, start: int, stop: int) -> np.ndarray:
    return np.array([[start, *origin[1:], -stop, 0]], np.int64)


def clipped(corners: np.ndarray, start: int, stop: int) -> np.ndarray:
    inside = corners.copy()
    inside[:, 0], inside[:, END] = np.maximum(inside[:, 0], start), np.maximum(inside[:, END], -stop)
    return inside[inside[:, 0] < -inside[:, END]]


def without(
    corners: np.ndarray, points: np.ndarray, steps: np.ndarray, may_go_on: Callable[[int], bool]
) -> np.ndarray | None:
    """The corners left once these points are known. None if `may_go_on`, told their number, says no."""
    points = np.ascontiguousarray(points[np.argsort(-points[:, 0], kind="stable")])
    finished, done = [], 0
    while done < len(points):
        # Points come by falling f1, so a corner beyond this one's is never reached again.
        is_passed = corners[:, 0] > points[done, 0]
        finished.append(corners[is_passed])
        count = len(corners) - len(finished[-1])
        table = np.empty(((len(steps) + 2) * count + 4096, corners.shape[1]), np.int64)
        table[:count] = corners[~is_passed]
        done, count = _split(
            table, count, points, done, steps, np.empty((count + 2048, corners.shape[1]), np.int64)
        )
        corners = table[:count]
        if not may_go_on(count + sum(map(len, finished))):
            return None
    return np.vstack([*finished, corners])


@entry
def _split(
    table: np.ndarray, count: int, points: np.ndarray, done: int, steps: np.ndarray, reached: np.ndarray
) -> tuple[int, int]:
    """Each corner that a point reaches gives way to one just beyond the point in each objective."""
    objectives, work = len(steps), 0
    while (
        done < len(points)
        and work < _WORK
        and count <= len(reached)
        and (objectives + 1) * count <= len(table)
    ):
        point, hits, row = points[done], 0, 0
        work += count
        while row < count:
            if _at_most(table[row], point, objectives, -1):
                count -= 1
                for column in range(table.shape[1]):
                    reached[hits, column], table[row, column] = table[row, column], table[count, column]
                hits += 1
            else:
                row += 1
        work += hits * hits
        for hit in range(hits):
            for objective in range(objectives):
                beyond = point[objective] + steps[objective]
                if (objective or beyond < -reached[hit, END]) and not _is_spare(
                    reached, hits, hit, objective
                ):
                    for column in range(table.shape[1]):
                        table[count, column] = reached[hit, column]
                    table[count, objective] = beyond
                    count += 1
        done += 1
    return done, count


@inline
def _at_most(one: np.ndarray, other: np.ndarray, count: int, skipped: int) -> bool:
    holds = True
    for column in range(count):
        holds &= (one[column] <= other[column]) | (column == skipped)
    return holds


@inline
def _is_spare(reached: np.ndarray, hits: int, hit: int, objective: int) -> bool:
    """Whether a sibling's new corner covers this one's. Of two equal ones the first stays."""
    columns = reached.shape[1] - 1
    for other in range(hits):
        covers = other != hit and _at_most(reached[other], reached[hit], columns, objective)
        if covers and (other < hit or not _at_most(reached[hit], reached[other], columns, objective)):
            return True
    return False
