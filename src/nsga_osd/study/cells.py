"""A cell is one setting on one instance. Its name ends in a digest of all that decides its runs.

So a run file can be missing, but never stale: any change leads to another name.
"""

import ast
import re
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from importlib import util
from pathlib import Path
from typing import Any

from nsga_osd.algorithms.catalogue import ALGORITHMS, check_fit, resolve
from nsga_osd.algorithms.settings import Settings
from nsga_osd.digests import code_digest, digest, file_digest, version
from nsga_osd.errors import InputError
from nsga_osd.problem.salesman import Salesman
from nsga_osd.study.config import Config
from nsga_osd.study.outside_fronts import check_outside_runs, front_files
from nsga_osd.study.subjects import Subject

_SHARED_KEYS = ("population", "evaluations", "crossover_probability", "mutation_probability")
_NOT_CHOICES = {"name", "group", "algorithm", "function", "import_from", "parameters", "fronts", "seeds"}


@dataclass(frozen=True, eq=False)
class Cell:
    subject: Subject
    settings: Settings
    kind: str  # native, pymoo, function or fronts
    code: str
    entry: Config

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """The settings, without a reading that makes no difference: both readings then share the runs."""
        known = ALGORITHMS.get(self.settings.algorithm)
        return asdict(self.settings) | ({} if known and known.has_readings else {"reading": "any"})

    @cached_property
    def digest(self) -> str:
        return digest([self.subject.problem.checksum, self.parameters, self.code])

    @cached_property
    def name(self) -> str:
        """Such as knapsack.500.2-nsga2_osd-alpha0.5-N200-calibrated-0123456789ab."""
        choices, reading = self.settings.choices, self.parameters["reading"]
        words = [
            self.subject.slug,
            re.sub(r"[^A-Za-z0-9_]", "_", choices.get("function", self.settings.algorithm))[:60],
            f"alpha{choices['alpha']:g}" if "alpha" in choices else "",
            f"N{self.settings.population}" if self.kind != "fronts" else "",
            reading if reading != "any" else "",
            self.digest,
        ]
        return "-".join(filter(None, words))


def kernel_digest(algorithm: str) -> str:
    return code_digest("nsga_osd.algorithms.engine", f"nsga_osd.algorithms.{algorithm}")


def new_cell(config: Config, subject: Subject, entry: Config, reading: str) -> Cell | None:
    """None if the entry is a folder of fronts that has none for this instance."""
    if len(entry.keys() & {"algorithm", "function", "fronts"}) != 1:
        raise InputError("needs exactly one of algorithm, function and fronts")
    shared: dict[str, Any] = {
        key: entry.get(key, subject.entry.get(key, config[key])) for key in _SHARED_KEYS
    }
    choices = {key: value for key, value in entry.items() if key not in _NOT_CHOICES and key not in shared}
    if "parameters" in entry and "function" not in entry:
        raise InputError("parameters: only a function takes them")
    if "algorithm" not in entry:
        if choices:
            raise InputError(f"{next(iter(choices))}: only built-in algorithms take it; see `parameters`")
        return _foreign_cell(subject, entry, resolve("nsga2", reading, **shared))
    settings = resolve(entry["algorithm"], reading, **shared, **choices)
    check_fit(settings, subject.problem.n_items, subject.problem.n_objectives)
    if not isinstance(subject.problem, Salesman):
        # Past two objectives it is moocore that measures the history.
        parts = [kernel_digest(settings.algorithm), subject.problem.n_objectives > 2 and version("moocore")]
        return Cell(subject, settings, "native", digest(parts), entry)
    if settings.algorithm not in ("nsga2", "nsga2_osd") or settings.choices["remove_overlap"] != "none":
        raise InputError(f"{subject.name} can only be run by plain nsga2 and nsga2_osd; set its `algorithms`")
    if not util.find_spec("pymoo"):
        raise InputError(f"{subject.name} needs pymoo: install the extra nsga-osd[pymoo]")
    code = digest([code_digest("nsga_osd.study.salesman_runs"), version("pymoo")])
    return Cell(subject, settings, "pymoo", code, entry)


def _foreign_cell(subject: Subject, entry: Config, budget: Settings) -> Cell | None:
    if "fronts" in entry:
        if not (files := front_files(entry, subject)):
            return None
        check_outside_runs(files, entry, subject)
        code = digest([[file_digest(path) for path in files], entry.get("negated", False)])
        return Cell(subject, replace(budget, algorithm="fronts", choices={}), "fronts", code, entry)
    if isinstance(subject.problem, Salesman):
        raise InputError(f"function: {subject.name} is not a knapsack instance; set its `algorithms`")
    choices = {"function": entry["function"], "parameters": entry.get("parameters", {})}
    return Cell(
        subject, replace(budget, algorithm="function", choices=choices), "function", _user_code(entry), entry
    )


def _user_code(entry: Config) -> str:
    """Found without importing it: planning must not run the user's code."""
    module, function = entry["function"].split(":")
    if entry["import_from"]:
        root = Path(entry["import_from"])
    elif (spec := util.find_spec(module.split(".")[0])) and spec.origin:
        root = Path(spec.origin).parents[bool(spec.submodule_search_locations)]
    else:
        raise InputError(f"function: no module {module!r} beside the config or installed")
    source = root.joinpath(*module.split(".")).with_suffix(".py")
    if source.is_file():
        try:
            tree = ast.dump(ast.parse(source.read_bytes()))
        except SyntaxError as error:
            raise InputError(f"function: {source}, line {error.lineno}: {error.msg}") from None
        if repr(function) not in tree and "'*'" not in tree:
            raise InputError(f"function: {source} defines no {function!r}")
    return code_digest(module, root=root, package=None if entry["import_from"] else module.split(".")[0])
