"""The tables and figures that a study yields, under the paper's numbers, and what each one reads."""

from collections.abc import Iterator

from nsga_osd.paper.printed import (
    PAPER_INSTANCES,
    division_example,
    headline_slots,
    printed_digest,
    printed_key,
)
from nsga_osd.paper.robustness.outputs import robustness_outputs
from nsga_osd.study.output import Output
from nsga_osd.study.plan import Study
from nsga_osd.study.subjects import Subject

_SWEEP_TABLES = {"nsga2_osd": 1, "moead_zhang": 2, "moead_ishibuchi": 3}
_SURFACES = "50% attainment surfaces"
_FRONT = "front source"
_COMPARISON_TABLES = (
    ("table_4", "summary", "hypervolume", "Hypervolume of the last population."),
    ("table_5", "overlap", "hypervolume", "Mean percentage of overlapping solutions in the last population."),
    ("table_6", "verdicts", "wilcoxon", "Wilcoxon rank-sum tests of hypervolume at 5%, row against column."),
    ("tests", "tests", "wilcoxon", "Each pair's difference in hypervolume, effect size and p-values."),
    (
        "indicators",
        "indicators",
        f"hypervolume indicators {_FRONT}",
        "Means against the reference front, with 95% intervals.",
    ),
    (
        "ranks",
        "ranks",
        "hypervolume",
        "Friedman ranks by mean hypervolume over the instances that all have run.",
    ),
)
_AGAINST_THE_PAPER = (
    (
        "tables",
        "agreement",
        "tables:agreement",
        "Verdict",
        "How many of the printed mean hypervolumes are met.",
    ),
    ("tables", "claims", "claims:check_claims", "Claims", "The paper's claims, each checked from the runs."),
    (
        "tables",
        "comparison",
        "tables:comparison",
        "Cell by cell",
        "Ours beside each printed mean, with 95% intervals.",
    ),
    (
        "figures",
        "against_paper",
        "against_paper:against_paper",
        "Verdict",
        "Our mean hypervolumes against the printed ones, with 95% intervals. The band is ±1%.",
    ),
)


def planned_outputs(study: Study) -> list[Output]:
    found = [*_against_the_paper(study), *robustness_outputs(study)]
    for reading in study.readings:
        found += _of_the_comparison(study, reading)
        if study.config["figures"] == "all":
            found += _sweep_figures(study, reading)
            found += [
                figure for subject in study.compared for figure in _instance_figures(study, reading, subject)
            ]
    if study.variants:
        caption, maker = "Hypervolume of each variant.", "analysis.tables:variants"
        found.append(
            Output("tables", "variants", maker, caption, "Variants", study.variants, "hypervolume phases")
        )
    one_each = list({slot.subject.name: slot for slot in reversed(study.all_slots)}.values())
    caption, maker = "The reference front of each instance.", "analysis.tables:reference_fronts"
    return [
        *found,
        Output(
            "tables",
            "reference_fronts",
            maker,
            caption,
            "Tables",
            one_each,
            _FRONT,
            context=list(study.subjects),
        ),
    ]


def _folder(study: Study, reading: str) -> str:
    return "" if reading == study.readings[0] else f"{reading}/"


def _looks(study: Study) -> list[object]:
    """What decides the order, colours and dashes of the algorithms."""
    return [
        list({slot.label: (slot.label, slot.algorithm, slot.alpha) for slot in study.comparison}.values())
    ]


def _against_the_paper(study: Study) -> Iterator[Output]:
    if slots := [slot for slots in headline_slots(study).values() for slot in slots]:
        caption, maker = (
            "The main claims, and the ways of reading the paper under which they hold.",
            "paper.headlines:headlines",
        )
        yield Output(
            "tables",
            "headlines",
            maker,
            caption,
            "Verdict",
            slots,
            "hypervolume phases",
            context=printed_digest(),
        )
    if slots := [slot for slot in study.main_slots if printed_key(slot)]:
        context = [printed_digest(), [slot in study.comparison for slot in slots]]
        for folder, name, maker, section, caption in _AGAINST_THE_PAPER:
            reads = "hypervolume phases indicators attainment" if name == "claims" else "hypervolume"
            yield Output(folder, name, f"paper.{maker}", caption, section, slots, reads, context=context)


def _of_the_comparison(study: Study, reading: str) -> Iterator[Output]:
    folder = _folder(study, reading)
    for algorithm, number in _SWEEP_TABLES.items():
        if slots := study.swept(reading, algorithm):
            caption = f"{slots[0].label} on {slots[0].subject.name}: hypervolume by α and population size."
            name, maker = f"{folder}table_{number}", "analysis.tables:sweep"
            yield Output("tables", name, maker, caption, "Tables", slots, "hypervolume", reading, algorithm)
    slots = [slot for subject in study.compared for slot in study.slots(reading, subject)]
    for name, function, reads, caption in _COMPARISON_TABLES:
        maker = f"analysis.tables:{function}"
        yield Output(
            "tables", folder + name, maker, caption, "Tables", slots, reads, reading, context=study.labels
        )
    caption = "Mean hypervolume as a share of the reference front's, with 95% intervals."
    name, maker, reads = f"{folder}overview", "plots.summary:overview", f"indicators {_FRONT}"
    yield Output("figures", name, maker, caption, "Overview", slots, reads, reading, context=_looks(study))


def _sweep_figures(study: Study, reading: str) -> Iterator[Output]:
    osd, zhang, ishibuchi = (study.swept(reading, algorithm) for algorithm in _SWEEP_TABLES)
    example, moead = list(filter(None, [division_example(study, reading)])), zhang + ishibuchi
    surfaces = f"attainment {_FRONT}"
    planned = (
        (2, example, "regions", "", None, "The nadir point divides one generation's parents and children."),
        (3, example, "merged_fronts", "", None, "The regions' first fronts, and what merging them adds."),
        (5, osd, "osd_hypervolume", "hypervolume", "nsga2_osd", "NSGA-II/OSD: hypervolume by α."),
        (6, osd, "osd_repairs", "hypervolume", "nsga2_osd", "NSGA-II/OSD: repairs by α."),
        (7, osd, "swept_surfaces", surfaces, "nsga2_osd", f"NSGA-II/OSD by α: {_SURFACES}."),
        (
            8,
            osd,
            "osd_regions",
            "history",
            "nsga2_osd",
            "NSGA-II/OSD: mean share of the population in R2 ∪ R3.",
        ),
        (
            9,
            osd,
            "osd_overlap",
            "history",
            "nsga2_osd",
            "NSGA-II/OSD: mean overlap, for every α and for three.",
        ),
        (
            10,
            moead,
            "moead_hypervolume",
            "hypervolume",
            None,
            "MOEA/D: mean hypervolume by α, with 95% intervals.",
        ),
        (11, moead, "moead_repairs", "hypervolume", None, "MOEA/D: mean repairs by α, with 95% intervals."),
        (12, zhang, "swept_surfaces", surfaces, "moead_zhang", f"MOEA/D Zhang by α: {_SURFACES}."),
        (
            13,
            ishibuchi,
            "swept_surfaces",
            surfaces,
            "moead_ishibuchi",
            f"MOEA/D Ishibuchi by α₀: {_SURFACES}.",
        ),
        (14, moead, "moead_overlap", "history", None, "MOEA/D: mean overlap by α."),
    )
    compared = {slot.cell.name for slot in study.comparison}
    for number, slots, function, reads, topic, caption in planned:
        if slots:
            names = ", ".join(dict.fromkeys(slot.subject.name for slot in slots))
            name = f"{_folder(study, reading)}figure_{number:02}"
            maker = f"paper.{'division' if slots is example else 'sweep'}_figures:{function}"
            context = [slot.cell.name in compared for slot in slots if reads == surfaces]
            yield Output(
                "figures",
                name,
                maker,
                caption,
                "Sections 3 and 4",
                slots,
                reads,
                reading,
                topic,
                names,
                context,
            )


def _instance_figures(study: Study, reading: str, subject: Subject) -> Iterator[Output]:
    slots, is_plane = study.slots(reading, subject), subject.problem.n_objectives == 2
    has_history = any(slot.cell.kind == "native" for slot in slots)
    planned = (
        (
            15,
            True,
            "hypervolume",
            "hypervolume history",
            "hypervolume of the last population, and mean overlap over time",
        ),
        (
            18,
            has_history,
            "convergence",
            "history",
            "mean and standard deviation of the hypervolume over time",
        ),
        (21, has_history, "repairs", "hypervolume history", "mean number of repairs, over time and in all"),
        (
            24,
            True,
            "attainment",
            f"attainment {_FRONT}",
            _SURFACES if is_plane else "the median runs, pair by pair",
        ),
        (
            0,
            is_plane and len(slots) > 1,
            "attainment_difference",
            f"points {_FRONT}",
            f"where {slots[0].label} or its rival attains more often",
        ),
    )
    for first_number, wanted, function, reads, caption in planned:
        name = f"{function}_{subject.slug}"
        if first_number and subject.name in PAPER_INSTANCES:
            name = f"figure_{first_number + PAPER_INSTANCES.index(subject.name)}"
        if wanted:
            name, maker, caption = (
                _folder(study, reading) + name,
                f"plots.instances:{function}",
                f"{subject.name}: {caption}.",
            )
            yield Output(
                "figures",
                name,
                maker,
                caption,
                "Section 5",
                slots,
                reads,
                reading,
                subject.name,
                subject.name,
                _looks(study),
            )
