"""How each of the paper's claims is checked against the runs. claims.py says what the claims are."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from nsga_osd.analysis.evidence import (
    Finding,
    all_of,
    best_among,
    between,
    decided,
    greater,
    most_of,
    no_difference,
    trend,
)
from nsga_osd.analysis.indicators import hypervolume
from nsga_osd.analysis.measures import Sample
from nsga_osd.analysis.number_files import PHASES
from nsga_osd.paper.printed import (
    COLUMNS,
    MOEAD,
    PAPER_INSTANCES,
    RIVALS,
    TUNING_INSTANCE,
    Key,
    column_key,
    printed_cells,
)

OSD, ZHANG, ISHIBUCHI = "nsga2_osd", "moead_zhang", "moead_ishibuchi"
POPULATIONS = (50, 100, 200)
MIDDLE = [step / 10 for step in range(3, 8)]
_SWITCHING = [step / 10 for step in range(1, 10)]
_WINDOW = 5  # hundredths of the run


class NotRunError(LookupError):
    pass


@dataclass
class Runs:
    """One reading's cells in the paper's setting."""

    samples: Mapping[Key, Sample]

    def _at(self, key: Key) -> Sample:
        if key not in self.samples:
            raise NotRunError(key)
        return self.samples[key]

    def column(self, instance: str, column: str) -> Sample:
        return self._at(column_key(instance, column))

    def cell(self, algorithm: str, alpha: float, population: int = 200) -> Sample:
        return self._at((TUNING_INSTANCE, algorithm, alpha, population))

    def sweep(self, algorithm: str, measure: str, population: int = 200) -> dict[float, np.ndarray]:
        alphas = sorted({key[2] or 0.0 for key, _ in printed_cells() if key[1] == algorithm})
        return {alpha: self.cell(algorithm, alpha, population).values[measure] for alpha in alphas}

    def during(self, alpha: float, measure: str, start: int, stop: int) -> np.ndarray:
        return self.cell(OSD, alpha).phases[measure][:, start:stop].mean(axis=1)


def best_alpha(algorithm: str, favoured: list[float], population: int, runs: Runs) -> Finding:
    return best_among(runs.sweep(algorithm, "hypervolume", population), favoured)


def middle_beats_nsga2(population: int, runs: Runs) -> Finding:
    volumes = runs.sweep(OSD, "hypervolume", population)
    return all_of(greater(volumes[alpha], volumes[0], f"α = {alpha:g}:") for alpha in MIDDLE)


def repairs_fall(algorithm: str, runs: Runs) -> Finding:
    return all_of(trend(runs.sweep(algorithm, "repairs", size), -1, f"N = {size}:") for size in POPULATIONS)


def outer_share_without_exploring(runs: Runs) -> Finding:
    return between(
        runs.during(0, "outer_percent", 2 * _WINDOW, PHASES), 0, 10, "mean % after the first tenth:"
    )


def outer_share_always_exploring(runs: Runs) -> Finding:
    shares = runs.cell(OSD, 1).phases["outer_percent"][:, 1:]
    return between(
        shares[:, shares.mean(axis=0).argmin()], 70, 100, "lowest mean % after the first hundredth:"
    )


def at_the_switch(measure: str, rises: bool, runs: Runs) -> Finding:
    findings = []
    for alpha in _SWITCHING:
        switch = round(alpha * PHASES)
        before = runs.during(alpha, measure, switch - _WINDOW, switch)
        after = runs.during(alpha, measure, switch, switch + _WINDOW)
        findings.append(greater(*((after, before) if rises else (before, after)), f"α = {alpha:g}:"))
    return all_of(findings)


def final_overlap(runs: Runs) -> Finding:
    overlaps = runs.sweep(OSD, "overlap_percent")
    return between(np.mean([overlaps[alpha] for alpha in overlaps if alpha < 0.8], axis=0), 30, 40, "mean %:")


def least_overlap_at_one(runs: Runs) -> Finding:
    overlaps = {alpha: runs.during(alpha, "overlap_percent", 0, PHASES) for alpha in [0, *_SWITCHING]}
    rival = min(overlaps, key=lambda alpha: overlaps[alpha].mean())
    return greater(overlaps[rival], runs.during(1, "overlap_percent", 0, PHASES), f"α = {rival:g} and 1:")


def ishibuchi_grows(runs: Runs) -> Finding:
    sweeps = {size: runs.sweep(ISHIBUCHI, "hypervolume", size) for size in POPULATIONS}
    return all_of(
        trend({alpha: values for alpha, values in sweep.items() if alpha <= 3}, +1, f"N = {size}:")
        for size, sweep in sweeps.items()
    )


def ishibuchi_stagnates(runs: Runs) -> Finding:
    volumes = runs.sweep(ISHIBUCHI, "hypervolume")
    changes = {alpha: 100 * (values - volumes[3]) / volumes[3].mean() for alpha, values in volumes.items()}
    return all_of(
        between(changes[alpha], -0.5, 0.5, f"α₀ = {alpha:g}, % change:") for alpha in changes if alpha > 3
    )


def rises_with_alpha(algorithm: str, measure: str, runs: Runs) -> Finding:
    return trend(runs.sweep(algorithm, measure), +1, "")


def overlap_recedes(runs: Runs) -> Finding:
    """From just after the switch to the end of the run."""
    findings = []
    for alpha in _SWITCHING[:-1]:
        switch = round(alpha * PHASES)
        after = runs.during(alpha, "overlap_percent", switch, switch + _WINDOW)
        findings.append(
            greater(after, runs.during(alpha, "overlap_percent", PHASES - _WINDOW, PHASES), f"α = {alpha:g}:")
        )
    return all_of(findings)


def final_overlap_at(algorithm: str, alpha: float, low: float, high: float, runs: Runs) -> Finding:
    return between(runs.cell(algorithm, alpha).values["overlap_percent"], low, high, "mean %:")


def similar_repairs(runs: Runs) -> Finding:
    zhang = runs.cell(ZHANG, 1.2).values["repairs"]
    ishibuchi, osd = (
        runs.cell(*cell).values["repairs"] / zhang.mean() for cell in ((ISHIBUCHI, 3), (OSD, 0.4))
    )
    return all_of(
        [between(ishibuchi, 0.8, 1.25, "Ishibuchi over Zhang:"), between(osd, 1 / 3, 3, "OSD over Zhang:")]
    )


def best_swept_surface(algorithm: str, favoured: list[float], runs: Runs) -> Finding:
    alphas = runs.sweep(algorithm, "hypervolume")
    return _largest_surface(
        {f"α = {alpha:g}": runs.cell(algorithm, alpha) for alpha in alphas},
        [f"α = {alpha:g}" for alpha in favoured],
    )


def best_compared_surface(runs: Runs) -> Finding:
    samples = {COLUMNS[column].label: runs.column("knapsack.250.2", column) for column in COLUMNS}
    return _largest_surface(samples, [COLUMNS[OSD].label])


def _largest_surface(samples: Mapping[str, Sample], favoured: list[str]) -> Finding:
    areas = {name: hypervolume(sample.surfaces["median"]) for name, sample in samples.items()}
    ours = max(favoured, key=areas.__getitem__)
    rival = max((name for name in areas if name not in favoured), key=areas.__getitem__)
    numbers = f"area under the surface: {ours}: {areas[ours]:.5g}; {rival}: {areas[rival]:.5g} (no test)"
    return decided(areas[ours] > areas[rival], areas[ours] < areas[rival], numbers)


def hypervolume_verdict(instance: str, one: str, other: str, verdict: str, runs: Runs) -> Finding:
    ours, theirs = (runs.column(instance, column).values["hypervolume"] for column in (one, other))
    if verdict == "tie":
        return no_difference(ours, theirs)
    return greater(ours, theirs) if verdict == "better" else greater(theirs, ours)


def exceeds(measure: str, higher: Iterable[str], lower: Iterable[str], instance: str, runs: Runs) -> Finding:
    """Each column of `higher` has more of `measure` than each of `lower`."""

    def values(column: str) -> np.ndarray:
        sample = runs.column(instance, column)
        return (
            sample.phases["overlap_percent"].mean(axis=1)
            if measure == "mean_overlap"
            else sample.values[measure]
        )

    return all_of(
        greater(values(one), values(other), f"{COLUMNS[one].label} and {COLUMNS[other].label}:")
        for one in higher
        for other in lower
    )


def fewest_repairs(runs: Runs) -> Finding:
    return most_of(exceeds("repairs", RIVALS, [OSD], instance, runs) for instance in PAPER_INSTANCES)


def moead_repairs_next(runs: Runs) -> Finding:
    most = ("nsga2", "global_wasfga")
    return most_of(exceeds("repairs", most, (OSD, *MOEAD), instance, runs) for instance in PAPER_INSTANCES)


def similar_to_zhang(instance: str, runs: Runs) -> Finding:
    osd, zhang = (runs.column(instance, column).values["hypervolume"] for column in (OSD, ZHANG))
    return between(100 * (osd / zhang.mean() - 1), -1, 1, "OSD minus Zhang, %:")


def least_dispersion(runs: Runs) -> Finding:
    spreads = {
        column: runs.column("knapsack.250.2", column).values["hypervolume"].std(ddof=1) for column in COLUMNS
    }
    rival = min(RIVALS, key=spreads.__getitem__)
    numbers = (
        f"standard deviation: OSD {spreads[OSD]:.3g}, {COLUMNS[rival].label} {spreads[rival]:.3g} (no test)"
    )
    return decided(spreads[OSD] < spreads[rival], spreads[OSD] > spreads[rival], numbers)


def similar_final_overlap(instance: str, runs: Runs) -> Finding:
    osd, plain = (runs.column(instance, column).values["overlap_percent"] for column in (OSD, "nsga2"))
    return between(osd - plain.mean(), -5, 5, "OSD minus NSGA-II, percentage points:")


def ahead_most_of_the_time(instance: str, runs: Runs) -> Finding:
    osd, plain = (runs.column(instance, column).curves["hypervolume"] for column in (OSD, "nsga2"))
    share = (osd > plain).mean()
    return decided(share >= 0.9, share < 0.9, f"ahead in {share:.1%} of the generations (no test)")


def overlap_by_size(columns: Iterable[str], falls_again: bool, runs: Runs) -> Finding:
    """The mean overlap of these columns falls from 250 to 500 items, and then falls again or rises."""
    overlaps = [
        [runs.column(name, column).values["overlap_percent"] for column in columns]
        for name in PAPER_INSTANCES
    ]
    seeds = min(len(values) for on_instance in overlaps for values in on_instance)
    small, medium, large = (
        np.mean([values[:seeds] for values in on_instance], axis=0) for on_instance in overlaps
    )
    second = (
        greater(medium, large, "500 and 750 items:")
        if falls_again
        else greater(large, medium, "750 and 500 items:")
    )
    return all_of([greater(small, medium, "250 and 500 items:"), second])


def less_early_overlap(instance: str, runs: Runs) -> Finding:
    phases = (runs.column(instance, column).phases["overlap_percent"] for column in ("nsga2", OSD))
    plain, osd = (overlap[:, : PHASES // 2].mean(axis=1) for overlap in phases)
    return greater(plain, osd, "NSGA-II and OSD, %:")
