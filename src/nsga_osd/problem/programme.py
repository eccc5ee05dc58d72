"""Linear and integer programmes on HiGHS. Its answers are only proposals, which callers check in integers."""

from typing import Any

import highspy
import numpy as np

_LARGEST_SUM = 2.0**58  # no sum in a bound or an enumeration can then overflow


def row_units(matrix: np.ndarray) -> np.ndarray:
    return np.maximum(np.abs(matrix).max(axis=1), 1).astype(float)


def new_programme(gains: np.ndarray, matrix: np.ndarray, bounds: np.ndarray, integer: bool = False) -> Any:
    """Maximise gains·x with matrix·x ≤ bounds and x in [0, 1]."""
    highs, (height, width) = highspy.Highs(), matrix.shape
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)  # else each of our threads would start a pool of its own
    highs.setOptionValue("presolve", "on" if integer else "off")
    highs.addVars(width, np.zeros(width), np.ones(width))
    set_gains(highs, gains)
    rows, columns = np.nonzero(matrix)
    starts, values = np.searchsorted(rows, np.arange(height)), matrix[rows, columns].astype(float)
    highs.addRows(height, np.full(height, -np.inf), bounds.astype(float), len(rows), starts, columns, values)
    if integer:
        highs.changeColsIntegrality(width, np.arange(width), np.ones(width, np.uint8))
    return highs


def set_gains(highs: Any, gains: np.ndarray) -> None:
    highs.changeColsCost(len(gains), np.arange(len(gains)), -gains.astype(float))


def row_prices(highs: Any) -> np.ndarray:
    """Solve, and return what a unit of each bound is worth."""
    highs.run()
    return np.maximum(-np.nan_to_num(np.array(highs.getSolution().row_dual)), 0)


def integer_prices(highs: Any, units: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Solve, and return the prices as integers, as large as is safe for rows of these absolute sizes.

    `units` are what each row was divided by for the programme.
    """
    duals = row_prices(highs) / units
    return (duals * (_LARGEST_SUM / max(duals @ sizes, 1e-30))).astype(np.int64)


def selection(highs: Any) -> np.ndarray:
    return np.array(highs.getSolution().col_value) > 0.5


def is_infeasible(highs: Any) -> bool:
    return bool(highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible)
