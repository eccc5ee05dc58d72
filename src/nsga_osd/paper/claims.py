"""The paper's claims, each as a check of the runs."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from nsga_osd.analysis.evidence import (
    Finding,
    all_of,
    best_among,
    between,
    decided,
    greater,
    no_difference,
    trend,
)
from nsga_osd.analysis.indicators import hypervolume
from nsga_osd.analysis.layout import Table, shown_as
from nsga_osd.analysis.measures import PHASES, Measures, Sample
from nsga_osd.analysis.resampling import FRAGILE_SHARE
from nsga_osd.analysis.statistics import LEVEL, holm
from nsga_osd.paper.printed import (
    COLUMNS,
    PAPER_INSTANCES,
    Key,
    column_key,
    paper_slots,
    printed_cells,
    printed_rows,
)

OSD, ZHANG, ISHIBUCHI = "nsga2_osd", "moead_zhang", "moead_ishibuchi"
_POPULATIONS = (50, 100, 200)
_RIVALS = [column for column in COLUMNS if column != OSD]
_SWITCHING = [step / 10 for step in range(1, 10)]
_MIDDLE = [step / 10 for step in range(3, 8)]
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
        return self._at(("knapsack.500.2", algorithm, alpha, population))

    def sweep(self, algorithm: str, measure: str, population: int = 200) -> dict[float, np.ndarray]:
        alphas = sorted({key[2] or 0.0 for key, _ in printed_cells() if key[1] == algorithm})
        return {alpha: self.cell(algorithm, alpha, population).values[measure] for alpha in alphas}

    def during(self, alpha: float, measure: str, start: int, stop: int) -> np.ndarray:
        return self.cell(OSD, alpha).phases[measure][:, start:stop].mean(axis=1)


@dataclass(frozen=True)
class Claim:
    name: str
    where: str
    text: str
    check: Callable[[Runs], Finding]


def _best(algorithm: str, favoured: list[float], population: int, runs: Runs) -> Finding:
    return best_among(runs.sweep(algorithm, "hypervolume", population), favoured)


def _middle_beats_nsga2(population: int, runs: Runs) -> Finding:
    volumes = runs.sweep(OSD, "hypervolume", population)
    return all_of(greater(volumes[alpha], volumes[0], f"α = {alpha:g}:") for alpha in _MIDDLE)


def _repairs_fall(algorithm: str, runs: Runs) -> Finding:
    return all_of(trend(runs.sweep(algorithm, "repairs", size), -1, f"N = {size}:") for size in _POPULATIONS)


def _outer_share_without_exploring(runs: Runs) -> Finding:
    return between(
        runs.during(0, "outer_percent", 2 * _WINDOW, PHASES), 0, 10, "mean % after the first tenth:"
    )


def _outer_share_always_exploring(runs: Runs) -> Finding:
    shares = runs.cell(OSD, 1).phases["outer_percent"][:, 1:]
    return between(
        shares[:, shares.mean(axis=0).argmin()], 70, 100, "lowest mean % after the first hundredth:"
    )


def _at_the_switch(measure: str, rises: bool, runs: Runs) -> Finding:
    findings = []
    for alpha in _SWITCHING:
        switch = round(alpha * PHASES)
        before = runs.during(alpha, measure, switch - _WINDOW, switch)
        after = runs.during(alpha, measure, switch, switch + _WINDOW)
        findings.append(greater(*((after, before) if rises else (before, after)), f"α = {alpha:g}:"))
    return all_of(findings)


def _final_overlap(runs: Runs) -> Finding:
    overlaps = runs.sweep(OSD, "overlap_percent")
    return between(np.mean([overlaps[alpha] for alpha in overlaps if alpha < 0.8], axis=0), 30, 40, "mean %:")


def _least_overlap_at_one(runs: Runs) -> Finding:
    overlaps = {alpha: runs.during(alpha, "overlap_percent", 0, PHASES) for alpha in [0, *_SWITCHING]}
    rival = min(overlaps, key=lambda alpha: overlaps[alpha].mean())
    return greater(overlaps[rival], runs.during(1, "overlap_percent", 0, PHASES), f"α = {rival:g} and 1:")


def _ishibuchi_grows(runs: Runs) -> Finding:
    sweeps = {size: runs.sweep(ISHIBUCHI, "hypervolume", size) for size in _POPULATIONS}
    return all_of(
        trend({alpha: values for alpha, values in sweep.items() if alpha <= 3}, +1, f"N = {size}:")
        for size, sweep in sweeps.items()
    )


def _ishibuchi_stagnates(runs: Runs) -> Finding:
    volumes = runs.sweep(ISHIBUCHI, "hypervolume")
    changes = {alpha: 100 * (values - volumes[3]) / volumes[3].mean() for alpha, values in volumes.items()}
    return all_of(
        between(changes[alpha], -0.5, 0.5, f"α₀ = {alpha:g}, % change:") for alpha in changes if alpha > 3
    )


def _overlap_rises(algorithm: str, runs: Runs) -> Finding:
    return trend(runs.sweep(algorithm, "overlap_percent"), +1, "%:")


def _table_6(row: Mapping[str, str], runs: Runs) -> Finding:
    ours, theirs = (
        runs.column(row["instance"], row[side]).values["hypervolume"] for side in ("algorithm", "opponent")
    )
    if row["verdict"] == "tie":
        return no_difference(ours, theirs)
    return greater(ours, theirs) if row["verdict"] == "better" else greater(theirs, ours)


def _osd_has(more: bool, measure: str, rivals: Iterable[str], instance: str, runs: Runs) -> Finding:
    osd = runs.column(instance, OSD).values[measure]
    others = {COLUMNS[rival][2]: runs.column(instance, rival).values[measure] for rival in rivals}
    return all_of(
        greater(osd, other, f"OSD and {label}:") if more else greater(other, osd, f"{label} and OSD:")
        for label, other in others.items()
    )


def _overlap_falls(column: str, runs: Runs) -> Finding:
    small, medium, large = (runs.column(name, column).values["overlap_percent"] for name in PAPER_INSTANCES)
    return all_of(
        [greater(small, medium, "250 and 500 items:"), greater(medium, large, "500 and 750 items:")]
    )


def _less_early_overlap(instance: str, runs: Runs) -> Finding:
    phases = (runs.column(instance, column).phases["overlap_percent"] for column in ("nsga2", OSD))
    plain, osd = (overlap[:, : PHASES // 2].mean(axis=1) for overlap in phases)
    return greater(plain, osd, "NSGA-II and OSD, %:")


def _best_surface(runs: Runs) -> Finding:
    areas = {
        column: hypervolume(runs.column("knapsack.250.2", column).surfaces["median"]) for column in COLUMNS
    }
    rival = max(_RIVALS, key=areas.__getitem__)
    numbers = (
        f"area under the surface: OSD {areas[OSD]:.5g}, {COLUMNS[rival][2]} {areas[rival]:.5g} (no test)"
    )
    return decided(areas[OSD] > areas[rival], areas[OSD] < areas[rival], numbers)


def _section_4() -> Iterator[Claim]:
    for size in _POPULATIONS:
        text = f"With N = {size}, OSD is best at an intermediate α (taken as 0.3 to 0.7)."
        yield Claim(f"best_alpha_{size}", "Section 4.3", text, partial(_best, OSD, _MIDDLE, size))
        text = f"With N = {size}, OSD beats NSGA-II for 0.2 < α < 0.8."
        yield Claim(f"middle_alpha_{size}", "Section 6", text, partial(_middle_beats_nsga2, size))
    for algorithm, figure in ((OSD, 6), (ZHANG, 11), (ISHIBUCHI, 11)):
        text = f"{COLUMNS[algorithm][2]} needs fewer repairs as α grows."
        yield Claim(f"repairs_fall_{algorithm}", f"Figure {figure}", text, partial(_repairs_fall, algorithm))
    yield Claim(
        "outer_alpha_0",
        "Figure 8",
        "At α = 0 the share in R2 ∪ R3 falls below 10%.",
        _outer_share_without_exploring,
    )
    yield Claim(
        "outer_alpha_1",
        "Figure 8",
        "At α = 1 the share in R2 ∪ R3 stays above 70%.",
        _outer_share_always_exploring,
    )
    yield Claim(
        "outer_drop",
        "Figure 8",
        "The share in R2 ∪ R3 drops after α·tmax.",
        partial(_at_the_switch, "outer_percent", False),
    )
    yield Claim(
        "overlap_jump",
        "Figure 9",
        "Overlap jumps after α·tmax.",
        partial(_at_the_switch, "overlap_percent", True),
    )
    yield Claim(
        "final_overlap", "Figure 9", "For α < 0.8 overlap ends near 35% (taken as 30 to 40).", _final_overlap
    )
    yield Claim(
        "least_overlap", "Figure 9", "Over the whole run, α = 1 has the least overlap.", _least_overlap_at_one
    )
    for size in (100, 200):
        text = f"With N = {size}, Zhang's reference point is best at α = 1.2."
        yield Claim(f"best_zhang_{size}", "Section 4.4", text, partial(_best, ZHANG, [1.2], size))
    yield Claim(
        "ishibuchi_grows", "Section 4.4", "Ishibuchi's hypervolume grows up to α₀ = 3.", _ishibuchi_grows
    )
    text = "Ishibuchi's hypervolume stagnates from α₀ = 3 (taken as within 0.5%, N = 200)."
    yield Claim("ishibuchi_stagnates", "Section 4.4", text, _ishibuchi_stagnates)
    for algorithm in (ZHANG, ISHIBUCHI):
        text = f"{COLUMNS[algorithm][2]} has more overlap as α grows."
        yield Claim(f"overlap_rises_{algorithm}", "Figure 14", text, partial(_overlap_rises, algorithm))


def _section_5() -> Iterator[Claim]:
    for row in printed_rows("table_6.csv"):
        one, other = COLUMNS[row["algorithm"]][2], COLUMNS[row["opponent"]][2]
        words = {
            "better": f"{one} beats {other}",
            "worse": f"{other} beats {one}",
            "tie": f"{one} and {other} tie",
        }
        name = f"table_6_{row['instance']}_{row['algorithm']}_{row['opponent']}"
        yield Claim(name, "Table 6", f"On {row['instance']} {words[row['verdict']]}.", partial(_table_6, row))
    for instance in PAPER_INSTANCES:
        check = partial(_osd_has, False, "repairs", _RIVALS, instance)
        yield Claim(
            f"fewest_repairs_{instance}",
            "Figures 21–23",
            f"On {instance} OSD needs the fewest repairs.",
            check,
        )
        text = f"On {instance} OSD has less overlap than NSGA-II in the first half."
        yield Claim(
            f"early_overlap_{instance}", "Figures 15–17", text, partial(_less_early_overlap, instance)
        )
    for column, (_, _, label) in COLUMNS.items():
        text = f"{label} has less overlap on larger instances."
        yield Claim(f"overlap_falls_{column}", "Section 5", text, partial(_overlap_falls, column))
    yield Claim(
        "best_surface",
        "Figure 24",
        "On knapsack.250.2 OSD has the best 50% attainment surface.",
        _best_surface,
    )
    for instance in PAPER_INSTANCES[1:]:
        for name, measure, text in (
            ("wider", "extent", "OSD's fronts are wider than MOEA/D's (distance between the ends)"),
            ("closer", "gd_plus", "MOEA/D's fronts are closer to the true one than OSD's (GD+)"),
        ):
            check = partial(_osd_has, True, measure, (ZHANG, ISHIBUCHI), instance)
            yield Claim(f"{name}_{instance}", "Figures 25–26", f"On {instance} {text}.", check)


def claims() -> list[Claim]:
    return [*_section_4(), *_section_5()]


def check_claims(measures: Measures) -> Table:
    """A row for each claim and each reading in which its cells were run."""
    runs = {
        reading: Runs(
            {key: measures.sample(slot) for key, slot in paper_slots(measures.study, reading).items()}
        )
        for reading in measures.study.readings
    }
    rows = []
    for claim in claims():
        for reading in runs:
            with suppress(NotRunError):
                found = claim.check(runs[reading])
                rows.append((claim.name, claim.where, claim.text, reading, *found[:3], found.flip_share))
    headings = ["name", "where", "claim", "reading", "verdict", "numbers", "p_value", "flip_share"]
    data = pd.DataFrame(rows, columns=headings).astype({"p_value": float})
    data["fragile"] = data["flip_share"] >= FRAGILE_SHARE
    # A claim that no test decided still counts as one of the family.
    corrected = data["p_value"].fillna(1).groupby(data["reading"]).transform(lambda p: holm(p.to_numpy()))
    data["p_holm"] = corrected.where(data["p_value"].notna())
    data["verdict_holm"] = data["verdict"].mask(data["p_holm"] >= LEVEL, "undecided")
    columns: dict[str, Any] = {column.capitalize(): column for column in headings[1:6]}
    columns["Resampled"] = lambda row: (
        f"fragile ({row['flip_share']:.0%} flip)" if row["fragile"] else "stable"
    )
    return Table(data, shown_as(data, columns | {"After Holm": "verdict_holm"}))
