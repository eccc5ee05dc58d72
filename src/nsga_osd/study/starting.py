"""From the config that Snakemake read to a checked study."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from nsga_osd.errors import InputError
from nsga_osd.files import SHIPPED
from nsga_osd.problem.description import described
from nsga_osd.study import snakemake_insides as insides
from nsga_osd.study.config import Config, check_files, validated, with_absolute_paths
from nsga_osd.study.jobs import Jobs
from nsga_osd.study.output import Output
from nsga_osd.study.plan import Study


def config_file(workflow: Any) -> Path:
    """A module that is given no config runs the paper; the importer's own file is none of its business."""
    if insides.is_module(workflow):
        return SHIPPED / "config" / "config.yaml"
    own = insides.project_folder(workflow) / "config" / "config.yaml"
    with _config_faults():
        check_files([own, *insides.given_config_files(workflow)])
    return own


def planned_jobs(workflow: Any, config: Config, outputs: Callable[[Study], list[Output]]) -> Jobs:
    beside = [file.parent for file in insides.given_config_files(workflow)]
    with _config_faults():
        folders = [Path.cwd(), *beside, insides.project_folder(workflow)]
        study = Study(with_absolute_paths(validated(config), folders))
        for subject in study.subjects.values():
            if "path" in subject.entry:
                print(*described(subject.knapsack), sep="\n", file=sys.stderr)
        return Jobs(study, outputs(study))


@contextmanager
def _config_faults() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print(f"Warning: {message}", file=sys.stderr)
            yield
    except InputError as error:
        sys.exit(f"Error in the config: {error}")
