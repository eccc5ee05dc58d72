"""All that the workflow asks of Snakemake beyond its documented interface.

For a Snakemake that no longer understands a question, each has an answer that is slower but safe.
"""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from nsga_osd.study.blocks import Executor

# Set by the Snakemake that the user started, and handed on to its jobs: older run files are not reused.
FORCED_AT = "NSGA_OSD_FORCED_AT"
_RUN_WILDCARDS = ({"cell", "seed"}, {"cell", "first", "last"})


def is_module(workflow: Any) -> bool:
    with suppress(AttributeError):
        return not workflow.modifier.is_main_snakefile()
    return False


def project_folder(workflow: Any) -> Path:
    """The folder of the Snakefile that was started, or the one above if that is workflow/."""
    with suppress(AttributeError):
        folder = Path(workflow.main_snakefile).absolute().parent
        return folder.parent if folder.name == "workflow" else folder
    return Path.cwd()


def given_config_files(workflow: Any) -> list[Path]:
    with suppress(AttributeError):
        return [Path(file).absolute() for file in workflow.overwrite_configfiles]
    return []


def targets(workflow: Any) -> set[str]:
    with suppress(AttributeError):
        return set(workflow.dag_settings.targets)
    return set()


def executor(workflow: Any) -> Executor:
    """Where jobs run. That is only known once Snakemake builds the graph of jobs."""
    with suppress(AttributeError):
        if not workflow.is_main_process:
            return Executor()  # a job's own Snakemake finds the single run files, whichever rule made them
        if workflow.non_local_exec:
            return Executor(cores=None)
        # Calls that run nothing, such as --summary, do not say how they would.
        starts_processes = workflow.execution_settings and not (
            workflow.use_threads or workflow.dryrun or workflow.touch
        )
        return Executor(workflow.resource_settings.cores or 1, not starts_processes)
    return Executor()


def pass_on_forcing(workflow: Any) -> None:
    """A forced job must compute its runs, not reuse them, and `run` and `run_block` are forced together.

    Which of the two makes a run depends on the cores, and the user should not have to know.
    """
    try:
        if not workflow.is_main_process:
            return
        dag = workflow.dag
        rules = {rule for rule in workflow.rules if set(rule.wildcard_names) in _RUN_WILDCARDS}
        if rules & dag.forcerules:
            dag.forcerules.update(rules)
        is_forced = bool(rules & dag.forcerules) or any(
            "results/runs/" in str(file) for file in dag.forcefiles
        )
    except AttributeError:
        is_forced = True
    os.environ[FORCED_AT] = str(time.time() if is_forced else 0)


def planned_runs(workflow: Any) -> list[tuple[Path, bool]]:
    """Each run file of this call, and whether a job is going to see to it."""
    runs = []
    with suppress(AttributeError):
        for job in workflow.dag.jobs:
            if set((wildcards := job.wildcards_dict) or ()) in _RUN_WILDCARDS:
                first, last = (int(wildcards.get(end, wildcards.get("seed"))) for end in ("first", "last"))
                folder, is_due = Path(job.output[0]).parent, workflow.dag.needrun(job)
                runs += [(folder / f"seed_{seed}.npz", is_due) for seed in range(first, last + 1)]
    return runs


def call_at_start(workflow: Any, function: Callable[[], None]) -> None:
    """As `onstart`, which Snakemake ignores in a module."""
    with suppress(AttributeError):
        earlier = workflow._onstart

        def both(log: Any) -> None:
            earlier(log)
            function()

        workflow._onstart = both


def tune_scheduler(workflow: Any) -> None:
    """Left alone, it weighs every waiting run each time that one ends, and limits the rate of local jobs."""
    with suppress(AttributeError):
        if workflow.local_exec:
            workflow.scheduler.job_rate_limiter = None
            # A round starts no more jobs than it weighs, so the sample must be able to fill every core.
            workflow.scheduler.subsample = max(workflow.scheduler.subsample or 8, workflow.cores)
        else:
            workflow.scheduler.subsample = None
