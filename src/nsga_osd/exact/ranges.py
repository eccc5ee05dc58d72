"""A proof in several jobs, each for its own range of f1."""

from pathlib import Path

import numpy as np

from nsga_osd.exact.front import prove
from nsga_osd.exact.layout import RANGES
from nsga_osd.exact.proof import Proof, joined, read_proof, whole_range
from nsga_osd.problem.instance import Instance
from nsga_osd.problem.programme import new_programme, row_units, set_gains


def prove_range(instance: Instance, part: int, seconds: float, checkpoints: Path) -> Proof:
    stem, (start, stop) = instance.checksum[:12], _cuts(instance)[part : part + 2]
    own = checkpoints / f"{stem}-range{part}.npz"
    saved = [own] if own.exists() else sorted(checkpoints.glob(f"{stem}-[0-9].npz"))  # of format version 1
    return prove(
        instance, joined(instance, [read_proof(path, instance) for path in saved], start, stop), seconds, own
    )[0]


def _cuts(instance: Instance) -> list[int]:
    """Where the relaxed front lies, as the weight of f1 grows. Any cuts would be right."""
    profits, units = (
        instance.integer_profits / row_units(instance.integer_profits)[:, None],
        row_units(instance.integer_weights),
    )
    highs = new_programme(
        profits[0], instance.integer_weights / units[:, None], instance.integer_capacities / units
    )
    cuts, (lowest, highest) = [], whole_range(instance)
    for share in np.arange(1, RANGES) / RANGES:
        set_gains(highs, share * profits[0] + (1 - share) * profits[1:].mean(axis=0))
        highs.run()
        cuts.append(int(instance.integer_profits[0] @ (np.array(highs.getSolution().col_value) > 0.5)))
    return [lowest, *sorted(cuts), highest]
