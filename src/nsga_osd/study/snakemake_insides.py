"""All that the workflow asks of Snakemake beyond its documented interface.

Each question has an answer that is slower but safe, for a Snakemake that no longer understands it.
"""

from contextlib import suppress
from pathlib import Path
from typing import Any

from nsga_osd.study.pending import Mode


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


def mode(workflow: Any) -> Mode:
    """Only known once Snakemake builds the graph of jobs."""
    with suppress(AttributeError):
        forced = {str(name) for name in workflow.dag_settings.forcerun}
        named = (rule for rule in ("run_block", "run") if any(name.endswith(rule) for name in forced))
        repeats = "all" if workflow.dag_settings.forceall else next(named, "")
        if workflow.execution_settings is None:  # --dag, --report, --delete-all-output and the like
            return Mode(executes=False)
        if workflow.touch:
            # Else --touch would record the new settings for files that were made with the old ones.
            workflow.execution_settings.keep_metadata = False
            return Mode(executes=False)
        return Mode(
            cores=None if workflow.non_local_exec else workflow.cores,
            has_cheap_jobs=workflow.use_threads or workflow.dryrun,
            lists_every_run=bool(forced) or any(t.name == "INPUT" for t in workflow.rerun_triggers),
            repeats=repeats,
        )
    return Mode(cores=1, has_cheap_jobs=True)


def lift_rate_limit(workflow: Any) -> None:
    """No flag turns it off for local jobs, and its timers keep the scheduler busy."""
    with suppress(AttributeError):
        if workflow.local_exec:
            workflow.scheduler.job_rate_limiter = None
