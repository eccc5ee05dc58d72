"""A cell is one setting on one instance. Its name ends in a digest of all that decides its runs.

So a run file can be missing, but never stale: any change leads to another name.
"""

import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from nsga_osd.algorithms.catalogue import ALGORITHMS, check_fit, resolve
from nsga_osd.algorithms.settings import Settings
from nsga_osd.digests import code_digest, digest, file_digest, version
from nsga_osd.errors import InputError
from nsga_osd.problem.instance import Instance
from nsga_osd.problem.named import NamedProblem
from nsga_osd.study.config import Config
from nsga_osd.study.instances import StudyInstance, require_pymoo
from nsga_osd.study.outside_fronts import check_outside_runs, front_files
from nsga_osd.study.user_code import UserCode, user_code

_SHARED_KEYS = ("population", "evaluations", "crossover_probability", "mutation_probability")
SOURCES = ("algorithm", "pymoo", "function", "fronts")
_NOT_CHOICES = {*SOURCES, "name", "group", "import_from", "parameters", "negated", "seeds"}


@dataclass(frozen=True, eq=False)
class Cell:
    instance: StudyInstance
    settings: Settings
    kind: str  # native, pymoo, function or fronts
    code: str  # a digest of the code that its runs execute, or of its front files
    entry: Config  # as the config has it
    user_files: Sequence[Path] = ()  # the user's modules, or the front files

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """The settings, without a reading that makes no difference: both readings then share the runs."""
        known = ALGORITHMS.get(self.settings.algorithm)
        return asdict(self.settings) | ({} if known and known.has_readings else {"reading": "any"})

    @property
    def algorithm(self) -> str:
        return self.entry.get("function") or self.entry.get("pymoo") or self.settings.algorithm

    @cached_property
    def header(self) -> dict[str, Any]:
        """What each of its run files says about itself."""
        return {
            "parameters": self.parameters,
            "instance_checksum": self.instance.problem.checksum,
            "code": self.code,
        }

    @cached_property
    def name(self) -> str:
        """Such as knapsack.500.2-nsga2_osd-alpha0.5-N200-calibrated-0123456789ab."""
        choices, reading = self.settings.choices, self.parameters["reading"]
        words = [
            self.instance.slug,
            re.sub(r"[^A-Za-z0-9_]", "_", self.algorithm)[:60],
            f"alpha{choices['alpha']:g}" if "alpha" in choices else "",
            f"N{self.settings.population}" if self.kind != "fronts" else "",
            reading if reading != "any" else "",
            digest([self.instance.problem.checksum, self.parameters, self.code]),
        ]
        return "-".join(filter(None, words))


def kernel_digest(algorithm: str) -> str:
    return code_digest("nsga_osd.algorithms.engine", f"nsga_osd.algorithms.{algorithm}")


def native_code(algorithm: str, objectives: int) -> str:
    # Past two objectives it is moocore that measures the history.
    return digest([kernel_digest(algorithm), objectives > 2 and version("moocore")])


def new_cell(config: Config, instance: StudyInstance, entry: Config, reading: str) -> Cell | None:
    """None if the entry is a folder of fronts that has none for this instance."""
    if len(entry.keys() & set(SOURCES)) != 1:
        raise InputError("needs exactly one of algorithm, pymoo, function and fronts")
    shared: dict[str, Any] = {
        key: entry.get(key, instance.entry.get(key, config[key])) for key in _SHARED_KEYS
    }
    choices = {key: value for key, value in entry.items() if key not in _NOT_CHOICES and key not in shared}
    if "parameters" in entry and entry.keys().isdisjoint({"function", "pymoo"}):
        raise InputError("parameters: only a function or a pymoo algorithm takes them")
    if "negated" in entry and "fronts" not in entry:
        raise InputError("negated: only a folder of fronts takes it")
    if "algorithm" in entry:
        return _built_in_cell(instance, entry, resolve(entry["algorithm"], reading, **shared, **choices))
    if choices:
        raise InputError(f"{next(iter(choices))}: only built-in algorithms take it; see `parameters`")
    budget = resolve("nsga2", reading, **shared)
    if "fronts" in entry:
        return _fronts_cell(instance, entry, budget)
    return (
        _function_cell(instance, entry, budget)
        if "function" in entry
        else _pymoo_cell(instance, entry, budget)
    )


def _built_in_cell(instance: StudyInstance, entry: Config, settings: Settings) -> Cell:
    problem = instance.problem
    if isinstance(problem, Instance):
        check_fit(settings, problem)
        return Cell(
            instance, settings, "native", native_code(settings.algorithm, problem.n_objectives), entry
        )
    if settings.choices.get("remove_overlap") != "none" or settings.choices["repaired_bits"] != "kept":
        raise InputError(
            f"{instance.name} can only be run by plain nsga2, nsga2_osd or pymoo; set its `algorithms`"
        )
    return _through_pymoo(instance, entry, settings, UserCode("", []))


def _fronts_cell(instance: StudyInstance, entry: Config, budget: Settings) -> Cell | None:
    if not (files := front_files(entry, instance)):
        return None
    check_outside_runs(files, entry, instance)
    code = digest([[file_digest(path) for path in files], entry.get("negated", False)])
    return Cell(instance, replace(budget, algorithm="fronts", choices={}), "fronts", code, entry, files)


def _function_cell(instance: StudyInstance, entry: Config, budget: Settings) -> Cell:
    if not isinstance(instance.problem, Instance):
        raise InputError(f"function: {instance.name} is not a knapsack instance; set its `algorithms`")
    choices = {"function": entry["function"], "parameters": entry.get("parameters", {})}
    code = user_code("function", entry["function"], entry.get("import_from"))
    settings = replace(budget, algorithm="function", choices=choices)
    return Cell(instance, settings, "function", code.digest, entry, code.files)


def _pymoo_cell(instance: StudyInstance, entry: Config, budget: Settings) -> Cell:
    require_pymoo()
    if isinstance(instance.problem, Instance):
        check_fit(budget, instance.problem)
    name = entry["pymoo"]
    target = name if ":" in name else f"pymoo.algorithms.moo.{name.lower()}:{name.upper()}"
    settings = replace(
        budget, algorithm="pymoo", choices={"pymoo": target, "parameters": entry.get("parameters", {})}
    )
    return _through_pymoo(instance, entry, settings, user_code("pymoo", target, entry.get("import_from")))


def _through_pymoo(instance: StudyInstance, entry: Config, settings: Settings, own: UserCode) -> Cell:
    problem, files = instance.problem, own.files
    if isinstance(problem, NamedProblem) and problem.import_from:
        files = files + user_code("pymoo.problem", problem.name, problem.import_from).files
    code = digest([code_digest("nsga_osd.study.pymoo_runs"), version("pymoo"), own.digest])
    return Cell(instance, settings, "pymoo", code, entry, files)
