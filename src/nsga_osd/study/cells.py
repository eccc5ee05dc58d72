"""A cell is one setting on one instance. Its name ends in a digest of all that decides its runs.

So a run file can be missing, but never stale: any change leads to another name.
"""

import re
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

from nsga_osd.algorithms.catalogue import ALGORITHMS, check_fit, resolve
from nsga_osd.algorithms.settings import Settings
from nsga_osd.digests import code_digest, digest, file_digest, version
from nsga_osd.errors import InputError
from nsga_osd.problem.instance import Instance
from nsga_osd.study.config import Config
from nsga_osd.study.outside_fronts import check_outside_runs, front_files
from nsga_osd.study.subjects import Subject, require_pymoo
from nsga_osd.study.user_code import code_of

_SHARED_KEYS = ("population", "evaluations", "crossover_probability", "mutation_probability")
SOURCES = ("algorithm", "pymoo", "function", "fronts")
_NOT_CHOICES = {*SOURCES, "name", "group", "import_from", "parameters", "negated", "seeds"}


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

    @property
    def algorithm(self) -> str:
        return self.entry.get("function") or self.entry.get("pymoo") or self.settings.algorithm

    @cached_property
    def digest(self) -> str:
        return digest([self.subject.problem.checksum, self.parameters, self.code])

    @cached_property
    def name(self) -> str:
        """Such as knapsack.500.2-nsga2_osd-alpha0.5-N200-calibrated-0123456789ab."""
        choices, reading = self.settings.choices, self.parameters["reading"]
        words = [
            self.subject.slug,
            re.sub(r"[^A-Za-z0-9_]", "_", self.algorithm)[:60],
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
    if len(entry.keys() & set(SOURCES)) != 1:
        raise InputError("needs exactly one of algorithm, pymoo, function and fronts")
    shared: dict[str, Any] = {
        key: entry.get(key, subject.entry.get(key, config[key])) for key in _SHARED_KEYS
    }
    choices = {key: value for key, value in entry.items() if key not in _NOT_CHOICES and key not in shared}
    if "parameters" in entry and entry.keys().isdisjoint({"function", "pymoo"}):
        raise InputError("parameters: only a function or a pymoo algorithm takes them")
    if "negated" in entry and "fronts" not in entry:
        raise InputError("negated: only a folder of fronts takes it")
    if "algorithm" not in entry:
        if choices:
            raise InputError(f"{next(iter(choices))}: only built-in algorithms take it; see `parameters`")
        return _foreign_cell(subject, entry, resolve("nsga2", reading, **shared))
    settings = resolve(entry["algorithm"], reading, **shared, **choices)
    if isinstance(subject.problem, Instance):
        check_fit(settings, subject.problem)
        # Past two objectives it is moocore that measures the history.
        parts = [kernel_digest(settings.algorithm), subject.problem.n_objectives > 2 and version("moocore")]
        return Cell(subject, settings, "native", digest(parts), entry)
    is_plain = (
        settings.choices.get("remove_overlap") == "none" and settings.choices["repaired_bits"] == "kept"
    )
    if not is_plain:
        raise InputError(
            f"{subject.name} can only be run by plain nsga2, nsga2_osd or pymoo; set its `algorithms`"
        )
    return Cell(subject, settings, "pymoo", _pymoo_code(""), entry)


def _foreign_cell(subject: Subject, entry: Config, budget: Settings) -> Cell | None:
    if "fronts" in entry:
        if not (files := front_files(entry, subject)):
            return None
        check_outside_runs(files, entry, subject)
        code = digest([[file_digest(path) for path in files], entry.get("negated", False)])
        return Cell(subject, replace(budget, algorithm="fronts", choices={}), "fronts", code, entry)
    kind = "function" if "function" in entry else "pymoo"
    target = entry[kind]
    if kind == "pymoo":
        require_pymoo()
        target = target if ":" in target else f"pymoo.algorithms.moo.{target.lower()}:{target.upper()}"
        if isinstance(subject.problem, Instance):
            check_fit(replace(budget, algorithm="nsga2"), subject.problem)
    elif not isinstance(subject.problem, Instance):
        raise InputError(f"function: {subject.name} is not a knapsack instance; set its `algorithms`")
    settings = replace(
        budget, algorithm=kind, choices={kind: target, "parameters": entry.get("parameters", {})}
    )
    code = code_of(kind, target, entry.get("import_from"))
    return Cell(subject, settings, kind, _pymoo_code(code) if kind == "pymoo" else code, entry)


def _pymoo_code(own: str) -> str:
    return digest([code_digest("nsga_osd.study.pymoo_runs"), version("pymoo"), own])
