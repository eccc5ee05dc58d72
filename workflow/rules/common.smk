import re
from functools import partial
from pathlib import Path

import snakemake_logger_plugin_nsga_osd as console
from snakemake.exceptions import WorkflowError

from nsga_osd.digests import step_digest
from nsga_osd.errors import InputError
from nsga_osd.paper.outputs import planned_outputs
from nsga_osd.report.provenance import page_settings
from nsga_osd.study import costs, fetching
from nsga_osd.study import snakemake_insides as insides
from nsga_osd.study.pending import Pending
from nsga_osd.study.tidying import remove_unused_runs
from nsga_osd.study.workers import Workers

jobs = starting.planned_jobs(workflow, config, planned_outputs)
study = jobs.study
RESULTS = jobs.folder  # results, or results/studies/NAME
SOURCES = (insides.project_folder(workflow) / "resources", study.config["mirror"])

console.last_line = lambda: jobs.last_line(insides.targets(workflow))


wildcard_constraints:
    benchmark=r"knapsack\.\d+\.\d",
    cell=r"[\w.+-]+-[0-9a-f]{12}",
    algorithm=r"\w+",
    seed=r"\d+",
    first=r"\d+",
    last=r"\d+",
    part=r"\d+",


def everything(wildcards):
    # Snakemake remakes a missing intermediate file only if it is asked for by name.
    return [*jobs.products, *pending_runs.missing(), *pending_runs.checkpoints()]


def in_study(names, name):
    if name not in names:
        raise WorkflowError(f"{name} is not part of this study")
    return name


def prerequisites(wildcards):
    # The cell's name already depends on their content, so their age must not count.
    files = pending_runs.prerequisites(in_study(study.cells, wildcards.cell), int(wildcards.get("seed", 0)))
    return [ancient(file) for file in files]


def cost_of_runs(wildcards):
    seeds = int(wildcards.get("last", 0)) - int(wildcards.get("first", 0)) + 1
    return costs.of_runs(study.cells[wildcards.cell], seeds)


def reference_of_cell(wildcards):
    instance = study.cells[in_study(study.cells, wildcards.cell)].subject.slug
    return [jobs.measure(kind, instance=instance) for kind in ("front", "source")]


def compared_slots(wildcards):
    return jobs.compared(wildcards.instance, wildcards.reading)


def planned_output(wildcards):
    if name := wildcards.get("figure"):
        return jobs.figures[name]
    return jobs.tables[in_study(jobs.tables, wildcards.get("table", "claims"))]


def measures_read(wildcards):
    return jobs.measures(planned_output(wildcards).slots, planned_output(wildcards).reads)


def settings_used(wildcards):
    return jobs.settings_of(planned_output(wildcards))


def code_called(writer):
    return lambda wildcards: step_digest(writer, planned_output(wildcards).module)


def for_report(path):
    return report(
        path,
        caption="../report/output.rst",
        category=lambda wildcards: planned_output(wildcards).section,
        subcategory=lambda wildcards: planned_output(wildcards).reading or "all readings",
        labels=lambda wildcards: {
            "item": planned_output(wildcards).title,
            "caption": planned_output(wildcards).caption,
        },
    )


def fetch_with(provide, wildcards, output, log):
    try:
        provide(wildcards.benchmark, Path(output[0]), Path(log[0]), *SOURCES)
    except InputError as error:
        raise WorkflowError(str(error)) from None
