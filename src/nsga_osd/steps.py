"""The workflow's steps that run as processes of their own. Each imports only what it needs."""

import json
import math
import sys
from pathlib import Path

from nsga_osd.errors import InputError
from nsga_osd.study import paths
from nsga_osd.study.jobs import Jobs
from nsga_osd.study.plan import Study

_CHANGED = "an instance or the code changed since the workflow started; start it again"


def compile_kernels(algorithm: str) -> None:
    from nsga_osd import load_instance, solve

    solve(load_instance("knapsack.100.2"), algorithm, population=4, evaluations=40)


def block(jobs: Jobs, cell: str, first: str, last: str) -> None:
    from nsga_osd.study.running import run_seed

    if cell not in jobs.study.cells:
        raise InputError(f"{cell}: {_CHANGED}")
    for seed in range(int(first), int(last) + 1):
        if not Path(paths.RUN.format(cell=cell, seed=seed)).exists():  # a retry goes on where it stopped
            run_seed(jobs.study.cells[cell], seed)


def exact(jobs: Jobs, front: str, part: str) -> None:
    from nsga_osd.exact.front import prove_ranges
    from nsga_osd.exact.proof_file import write_proof

    subject = next((subject for subject in jobs.study.subjects.values() if subject.front_key == front), None)
    if subject is None:
        raise InputError(f"{front}: {_CHANGED}")
    seconds = subject.entry.get("time_limit", math.inf)
    (proof,) = prove_ranges(subject.knapsack, [int(part)], seconds, Path(paths.EXACT_CHECKPOINTS))
    write_proof(Path(paths.EXACT_RANGE.format(front=front, part=part)), proof, subject.knapsack)


def measure(jobs: Jobs) -> None:
    from nsga_osd.analysis.measuring import write_measures

    write_measures(jobs)


def tables(jobs: Jobs) -> None:
    from nsga_osd.analysis.tables import write_tables

    write_tables(jobs)


def figures(jobs: Jobs, batch: str) -> None:
    from nsga_osd.plots.drawing import draw_batch

    draw_batch(jobs, batch)


def page(jobs: Jobs) -> None:
    from nsga_osd.report.page import write_page

    write_page(jobs)


def publish(jobs: Jobs) -> None:
    from nsga_osd.paper.publishing import publish_headlines

    publish_headlines(jobs)


def main(step: str, *arguments: str) -> None:
    steps = {
        function.__name__: function for function in (block, exact, measure, tables, figures, page, publish)
    }
    try:
        if step == "compile":
            compile_kernels(*arguments)
        else:
            jobs = Jobs(Study(json.loads(Path(arguments[0]).read_bytes())["config"]))
            steps[step](jobs, *arguments[1:])
    except InputError as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main(*sys.argv[1:])
