"""The tables and figures that a study yields, known before anything runs."""

from dataclasses import dataclass

from nsga_osd.paper.printed import PAPER_INSTANCES, printed_key
from nsga_osd.study.plan import Slot, Study
from nsga_osd.study.subjects import Subject

SWEEP_TABLES = {"nsga2_osd": 1, "moead_zhang": 2, "moead_ishibuchi": 3}
TABLE_FORMATS = ("csv", "md", "tex")
FIGURE_FORMATS = ("png", "pdf")
_SURFACES = "50% attainment surfaces"


@dataclass(frozen=True)
class Output:
    name: str  # the path below tables/ or figures/, without an extension
    kind: str  # the function that makes it
    caption: str
    section: str
    reading: str | None = None
    topic: str | None = None  # an instance's name, or a swept algorithm
    batch: str = "summary"  # figures of one batch share a process
    subject: str = ""  # the instance that a figure shows

    @property
    def title(self) -> str:
        stem = self.name.rsplit("/")[-1]
        word, _, number = stem.partition("_")
        return f"{word.title()} {int(number)}" if number.isdigit() else stem.replace("_", " ").capitalize()


def _folder(study: Study, reading: str) -> str:
    return "" if reading == study.readings[0] else f"{reading}/"


def _is_comparable(study: Study) -> bool:
    return any(printed_key(slot) for slot in study.all_slots)


def tables(study: Study) -> list[Output]:
    found = []
    for reading in study.readings:
        planned: list[tuple[str, str, str, str | None]] = []
        for algorithm, number in SWEEP_TABLES.items():
            if slots := study.swept(reading, algorithm):
                caption = (
                    f"{slots[0].label} on {slots[0].subject.name}: hypervolume by α and population size."
                )
                planned.append((f"table_{number}", "sweep", caption, algorithm))
        planned += [
            (name, kind, caption, None)
            for name, kind, caption in (
                ("table_4", "summary", "Hypervolume of the last population."),
                ("table_5", "overlap", "Mean percentage of overlapping solutions in the last population."),
                ("table_6", "verdicts", "Wilcoxon rank-sum tests of hypervolume at 5%, row against column."),
                ("tests", "tests", "Each pair's difference in hypervolume, effect size and p-values."),
                ("indicators", "indicators", "Means against the reference front, with 95% intervals."),
                (
                    "ranks",
                    "ranks",
                    "Friedman ranks by mean hypervolume over the instances that all have run.",
                ),
            )
        ]
        folder = _folder(study, reading)
        found += [
            Output(folder + name, kind, text, "Tables", reading, topic) for name, kind, text, topic in planned
        ]
    found.append(
        Output("reference_fronts", "reference_fronts", "The reference front of each instance.", "Tables")
    )
    found += [
        Output("agreement", "agreement", "How many of the printed mean hypervolumes are met.", "Verdict"),
        Output("claims", "claims", "The paper's claims, each checked from the runs.", "Claims"),
        Output(
            "comparison", "comparison", "Ours beside each printed mean, with 95% intervals.", "Cell by cell"
        ),
    ] * _is_comparable(study)
    return found


def figures(study: Study) -> list[Output]:
    found = []
    if _is_comparable(study):
        caption = "Our mean hypervolumes against the printed ones, with 95% intervals. The band is ±1%."
        found.append(Output("against_paper", "against_paper", caption, "Verdict"))
    for reading in study.readings:
        caption = "Mean hypervolume as a share of the reference front's, with 95% intervals."
        found.append(Output(_folder(study, reading) + "overview", "overview", caption, "Overview", reading))
        if study.config["figures"] == "all":
            found += _sweep_figures(study, reading)
            for index, subject in enumerate(study.compared):
                found += _instance_figures(study, reading, subject, f"{reading}_{index + 1}")
    return found


def division_example(study: Study, reading: str) -> Slot | None:
    """The run that Figures 2 and 3 show: the first two-objective OSD that explores."""
    slots = (slot for slot in study.all_slots if slot.reading == reading and slot.cell.kind == "native")
    exploring = (slot for slot in slots if slot.algorithm == "nsga2_osd" and slot.alpha)
    suitable = (slot for slot in exploring if slot.cell.settings.generations > 1)
    return next((slot for slot in suitable if slot.subject.problem.n_objectives == 2), None)


def _sweep_figures(study: Study, reading: str) -> list[Output]:
    osd, zhang, ishibuchi = (study.swept(reading, algorithm) for algorithm in SWEEP_TABLES)
    example, moead = list(filter(None, [division_example(study, reading)])), zhang + ishibuchi
    planned = (
        (2, example, "regions", None, "The nadir point divides one generation's parents and children."),
        (3, example, "merged_fronts", None, "The regions' first fronts, and what merging them adds."),
        (5, osd, "osd_hypervolume", "nsga2_osd", "NSGA-II/OSD: hypervolume by α."),
        (6, osd, "osd_repairs", "nsga2_osd", "NSGA-II/OSD: repairs by α."),
        (7, osd, "swept_surfaces", "nsga2_osd", f"NSGA-II/OSD by α: {_SURFACES}."),
        (8, osd, "osd_regions", "nsga2_osd", "NSGA-II/OSD: mean share of the population in R2 ∪ R3."),
        (9, osd, "osd_overlap", "nsga2_osd", "NSGA-II/OSD: mean overlap, for every α and for three."),
        (10, moead, "moead_hypervolume", None, "MOEA/D: mean hypervolume by α, with 95% intervals."),
        (11, moead, "moead_repairs", None, "MOEA/D: mean repairs by α, with 95% intervals."),
        (12, zhang, "swept_surfaces", "moead_zhang", f"MOEA/D Zhang by α: {_SURFACES}."),
        (13, ishibuchi, "swept_surfaces", "moead_ishibuchi", f"MOEA/D Ishibuchi by α₀: {_SURFACES}."),
        (14, moead, "moead_overlap", None, "MOEA/D: mean overlap by α."),
    )
    found = []
    for number, slots, kind, topic, caption in planned:
        names = ", ".join(dict.fromkeys(slot.subject.name for slot in slots))
        name, batch = f"{_folder(study, reading)}figure_{number:02}", f"{reading}_sweeps"
        found += [Output(name, kind, caption, "Sections 3 and 4", reading, topic, batch, names)] * bool(slots)
    return found


def _instance_figures(study: Study, reading: str, subject: Subject, batch: str) -> list[Output]:
    slots = study.slots(reading, subject)
    has_history = any(slot.cell.kind == "native" for slot in slots)
    has_rivals = len(slots) > 1 and subject.problem.n_objectives == 2
    planned = (
        (15, True, "hypervolume", "hypervolume of the last population, and mean overlap over time"),
        (18, has_history, "convergence", "mean and standard deviation of the hypervolume over time"),
        (21, has_history, "repairs", "mean number of repairs, over time and in all"),
        (
            24,
            True,
            "attainment",
            _SURFACES if subject.problem.n_objectives == 2 else "the median runs, pair by pair",
        ),
        (0, has_rivals, "attainment_difference", f"where {slots[0].label} or its rival attains more often"),
    )
    found = []
    for first_number, wanted, kind, caption in planned:
        name = f"{kind}_{subject.slug}"
        if first_number and subject.name in PAPER_INSTANCES:
            name = f"figure_{first_number + PAPER_INSTANCES.index(subject.name)}"
        name, caption = _folder(study, reading) + name, f"{subject.name}: {caption}."
        found += [
            Output(name, kind, caption, "Section 5", reading, subject.name, batch, subject.name)
        ] * wanted
    return found
