from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.utils import min_version

from nsga_osd.errors import InputError
from nsga_osd.study import console
from nsga_osd.study import costs
from nsga_osd.paper import outputs
from nsga_osd.study import paths
from nsga_osd.study.config import check_files, validated, with_absolute_paths
from nsga_osd.study.jobs import Jobs
from nsga_osd.study.plan import Study

min_version("9.27")

PROJECT = Path(workflow.main_snakefile).absolute().parent
CONFIG_FILE = PROJECT / "config" / "config.yaml"

with console.config_faults():
    check_files([CONFIG_FILE, *workflow.overwrite_configfiles])


# A file given with --configfile overrides this one key by key.
configfile: CONFIG_FILE


report: "../report/workflow.rst"


with console.config_faults():
    folders = [
        Path.cwd(),
        *(Path(file).absolute().parent for file in workflow.overwrite_configfiles),
        PROJECT,
    ]
    study = Study(with_absolute_paths(validated(config), folders))

jobs = Jobs(study)
STEP = jobs.step


def last_line():
    # After a narrower target the report may be missing or out of date.
    targets = set(workflow.dag_settings.targets)
    if targets and not targets & {"all", "publish", jobs.page}:
        return "Done."
    return f"Done. Open {jobs.page}; the files are in {jobs.folder}/tables and {jobs.folder}/figures."


screen = console.Console(last_line)
if workflow.is_main_process and not (workflow.output_settings.dryrun or workflow.output_settings.verbose):
    screen.attach()


wildcard_constraints:
    benchmark=r"knapsack\.\d+\.\d",
    cell=r"\w+-[0-9a-f]{12}",
    algorithm=r"\w+",
    stage=r"[a-z]+",
    seed=r"\d+",
    first=r"\d+",
    last=r"\d+",
    part=r"\d+",


onstart:
    console.pass_interrupts_to_runs()
    if workflow.local_exec:
        # No flag turns this off, and its timers keep the scheduler, and so the GIL, busy.
        workflow.scheduler.job_rate_limiter = None


onsuccess:
    screen.succeeded = True


def missing_runs(wildcards):
    return jobs.missing_runs(on_cluster=workflow.non_local_exec)


def everything(wildcards):
    # Snakemake remakes a missing intermediate file only if it is asked for by name.
    return [*jobs.products, *jobs.stamps.values(), jobs.measures, *jobs.fronts(), *missing_runs(wildcards)]


def prerequisites(wildcards):
    # The cell's name already depends on their content, so their age must not count.
    return [ancient(file) for file in jobs.prerequisites(study.cells[wildcards.cell])]


def in_process(function, *arguments):
    """Keeps a fault that the user can mend free of a traceback."""
    try:
        return function(*arguments)
    except InputError as error:
        raise WorkflowError(str(error)) from None


def for_report(path, output):
    return report(
        path,
        caption="../report/output.rst",
        category=output.section,
        subcategory=output.reading or "all readings",
        labels={"item": output.title, "caption": output.caption},
    )


rule stamp:
    output:
        jobs.stamp_pattern,
    localrule: True
    run:
        in_process(jobs.write_stamp, Path(output[0]))
