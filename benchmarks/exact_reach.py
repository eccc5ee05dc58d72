"""Where proof stops being quick: one size varies at a time, on one core, with a time limit."""

import time

import numpy as np
import pandas as pd

import nsga_osd
from nsga_osd.exact.front import compile_for

SECONDS = 10
USUAL = {"items": 100, "objectives": 2, "constraints": 1, "correlation": 0}
CASES = [
    *({"items": items} for items in (500, 1000, 2000, 5000)),
    *({"constraints": count} for count in (3, 5, 10, 20)),
    *({"objectives": 3, "items": items} for items in (100, 200, 400)),
    *({"objectives": 4, "items": items} for items in (50, 80)),
    {"objectives": 6, "items": 30},
    {"objectives": 8, "items": 20},
    *({"correlation": share, "items": 500} for share in (0.5, 0.9, 1)),
]


def generated(items, objectives, constraints, correlation):
    """Values from 1 to 1,000. `correlation` is the share of a profit that is the item's weight plus 100."""
    random = np.random.default_rng(1)
    weights, noise = (
        random.integers(1, 1001, (constraints, items)),
        random.integers(1, 1001, (objectives, items)),
    )
    share = np.array([correlation, *[min(correlation, 0.9)] * (objectives - 1)])[:, None]
    profits = np.rint(share * (weights[0] + 100) + (1 - share) * noise).astype(int)
    return nsga_osd.Instance(profits, weights, weights.sum(axis=1) // 2)


def sites(count=40, options=5):
    """One option for each site, within a budget."""
    random = np.random.default_rng(1)
    values = random.integers([10_000, 1, 50_000], [300_000, 20, 300_000], (count * options, 3))
    sheet = pd.DataFrame(values, columns=["NPV", "Risk", "Cost"]).assign(
        Site=np.arange(count).repeat(options)
    )
    limit = f"Cost <= {150_000 * count}"
    return nsga_osd.load_instance(sheet, maximize="NPV", minimize="Risk", limits=limit, exactly_one="Site")


def assignment(count=25):
    sheet = pd.DataFrame(np.random.default_rng(1).integers(1, 21, (count**2, 2)), columns=["cost", "hours"])
    sheet["worker"], sheet["job"] = np.divmod(np.arange(count**2), count)
    return nsga_osd.load_instance(sheet, minimize=["cost", "hours"], exactly_one=["worker", "job"])


def attempt(kind: str, instance: nsga_osd.Instance, seconds: float) -> dict:
    compile_for(instance)
    started = time.perf_counter()
    front = nsga_osd.exact_front(instance, time_limit=seconds, cores=1)
    unproven = f"{front.proven_points.sum():,} points proven; at most {front.missing_percent:.2g}% missing"
    return {
        "kind": kind,
        "items": instance.n_items,
        "objectives": instance.n_objectives,
        "constraints": len(set(instance.constraint_names)),
        "points": len(front.objectives),
        "seconds": round(time.perf_counter() - started, 1),
        "outcome": "proven" if front.proven else unproven,
    }


def measure() -> pd.DataFrame:
    rows = [
        attempt(f"correlation {(USUAL | case)['correlation']}", generated(**USUAL | case), SECONDS)
        for case in CASES
    ]
    rows.append(attempt("40 sites of 5 options", sites(), 2 * SECONDS))
    rows.append(attempt("25 × 25 assignment", assignment(), 2 * SECONDS))
    return pd.DataFrame(rows)
