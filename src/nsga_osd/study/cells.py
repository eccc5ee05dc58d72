"""A cell is one setting on one instance. Its name ends in a digest of all that decides its runs.

So a run file can be missing, but never stale: any change leads to another name.
"""

import re
import warnings
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache, cached_property
from importlib import util
from pathlib import Path
from typing import Any

from nsga_osd.algorithms.catalogue import ALGORITHMS, check_fit, resolve
from nsga_osd.algorithms.settings import Settings
from nsga_osd.digests import code_digest, digest, file_digest, version
from nsga_osd.errors import InputError, suggestion
from nsga_osd.problem.instance import Instance
from nsga_osd.problem.named import NamedProblem, Problem
from nsga_osd.study.config import Config
from nsga_osd.study.instances import StudyInstance, require_pymoo
from nsga_osd.study.outside_fronts import check_outside_runs, front_files
from nsga_osd.study.parameters import refuse_overrides
from nsga_osd.study.user_code import UserCode, user_code

SHARED_KEYS = ("population", "evaluations", "crossover_probability", "mutation_probability")
SOURCES = ("algorithm", "pymoo", "function", "survival", "fronts")
_NOT_CHOICES = {*SOURCES, "name", "group", "import_from", "parameters", "inputs", "negated", "seeds"}


@dataclass(frozen=True, eq=False)
class Cell:
    instance: StudyInstance
    settings: Settings
    kind: str  # native, pymoo, function, survival or fronts
    code: str  # a digest of the code that its runs execute, or of its front files
    entry: Config  # as the config has it
    user_files: Sequence[Path] = ()  # the user's modules, or the front files

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """The settings, with one name for readings that make no difference: those then share the runs."""
        known = ALGORITHMS.get(self.settings.algorithm)
        return asdict(self.settings) | {
            "reading": known.shared_reading(self.settings.reading) if known else "any"
        }

    @property
    def algorithm(self) -> str:
        return self.entry.get(self.kind) or self.settings.algorithm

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
    if "survival" in entry and entry.get("algorithm") == "nsga2":
        entry = {key: value for key, value in entry.items() if key != "algorithm"}
    if len(sources := entry.keys() & set(SOURCES)) != 1:
        raise InputError("needs exactly one of algorithm, survival, function, pymoo and fronts")
    (source,) = sources
    choices = {key: value for key, value in entry.items() if key not in {*_NOT_CHOICES, *SHARED_KEYS}}
    for key in sorted(entry.keys() & {"parameters", "inputs"}) if source in ("algorithm", "fronts") else ():
        raise InputError(f"{key}: only a survival rule, a function or a pymoo algorithm takes them")
    if "negated" in entry and source != "fronts":
        raise InputError("negated: only a folder of fronts takes it")
    if choices and source != "algorithm":
        raise InputError(f"{next(iter(choices))}: only built-in algorithms take it; see `parameters`")

    shared = _shared_settings(config, instance, entry, source)
    settings = resolve(
        entry.get("algorithm", "nsga2"),
        reading,
        **{k: v for k, v in shared.items() if v is not None},
        **choices,
    )
    if source == "pymoo" or not isinstance(
        instance.problem, Instance
    ):  # None leaves pymoo's operators as they are
        settings = replace(settings, crossover_probability=shared["crossover_probability"])
    if source == "algorithm":
        return _built_in_cell(instance, entry, settings)
    if source == "fronts":
        return _fronts_cell(instance, entry, settings)
    return _visitors_cell(instance, entry, settings, source)


def _shared_settings(config: Config, instance: StudyInstance, entry: Config, source: str) -> dict[str, Any]:
    """From the entry, else the instance, else the config.

    A setting that cannot apply is refused in the entry, and gets a warning if it is a default for all.
    """
    probabilities = ("crossover_probability", "mutation_probability")
    without_effect = {"fronts": (*SHARED_KEYS, "seeds"), "function": probabilities}.get(source, ())
    if (known := ALGORITHMS.get(entry.get("algorithm", ""))) and not known.flips_each_bit:
        without_effect = ("mutation_probability",)
    shared = {key: entry.get(key, instance.entry.get(key, config[key])) for key in SHARED_KEYS}
    for key in without_effect:
        if key in entry:
            raise InputError(f"{key}: does not apply to {entry[source]}")
        if key in probabilities and shared[key] is not None:
            if source != "fronts":
                warnings.warn(f"{key} does not apply to {entry[source]}", stacklevel=1)
            shared[key] = None
    return shared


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
    code = visitors_code(problem, settings, None)
    return Cell(instance, settings, "pymoo", code.digest, entry, code.files)


def _fronts_cell(instance: StudyInstance, entry: Config, budget: Settings) -> Cell | None:
    if not (files := front_files(entry, instance)):
        return None
    check_outside_runs(files, entry, instance)
    code = digest([[file_digest(path) for path in files], entry.get("negated", False)])
    return Cell(instance, replace(budget, algorithm="fronts", choices={}), "fronts", code, entry, files)


def _visitors_cell(instance: StudyInstance, entry: Config, budget: Settings, kind: str) -> Cell:
    """Of a function, a survival rule or a pymoo algorithm."""
    problem, target = instance.problem, entry[kind]
    if kind == "pymoo":
        require_pymoo()
        if not (target := target if ":" in target else _pymoo_classes().get(target.lower())):
            raise InputError(
                f"pymoo: has no algorithm {entry[kind]!r}; {suggestion(entry[kind], _pymoo_classes())}"
            )
    elif not isinstance(problem, Instance):
        raise InputError(f"{kind}: {instance.name} is not a knapsack instance; set its `algorithms`")
    if kind != "function" and isinstance(problem, Instance):
        check_fit(budget, problem)
    choices = {kind: target, "parameters": entry.get("parameters", {})}
    refuse_overrides(kind, choices["parameters"], budget.population)
    choices |= {"inputs": entry["inputs"]} if entry.get("inputs") else {}
    settings = replace(budget, algorithm=kind, choices=choices)
    code = visitors_code(problem, settings, entry.get("import_from"))
    return Cell(instance, settings, kind, code.digest, entry, code.files)


def visitors_code(problem: Problem, settings: Settings, import_from: str | None) -> UserCode:
    """All that decides a run outside our kernels. The job asks again, to see that nothing has changed."""
    kind, parts = settings.algorithm, []
    if kind in settings.choices:
        parts.append(user_code(kind, settings.choices[kind], import_from, settings.choices.get("inputs", ())))
    if isinstance(problem, NamedProblem) and ":" in problem.name:
        parts.append(user_code("pymoo.problem", problem.name, problem.import_from, problem.inputs))
    if kind in ("function", "survival"):
        ours: Any = code_digest("nsga_osd.study.own_algorithm", "nsga_osd.algorithms.own_survival")
    else:  # the origin is in no checksum of a pymoo problem, but its history is measured from there
        ours = [code_digest("nsga_osd.study.pymoo_runs"), version("pymoo"), problem.origin.tolist()]
    files = [file for part in parts for file in part.files]
    return UserCode(digest([ours, [part.digest for part in parts]]), files)


@cache
def _pymoo_classes() -> dict[str, str]:
    """`module:Class` by the lower-case name of the class, and of its module. Importing would be slow."""
    package: Any = util.find_spec("pymoo")
    classes = {}
    for path in sorted(Path(package.origin).parent.glob("algorithms/moo/*.py")):
        bases = r"\w*Algorithm|NSGA2|NSGA3|NSDE|GDE3|MOEAD"
        names = re.findall(rf"(?m)^class (\w+)\((?:{bases})\b", path.read_text(encoding="utf-8"))
        for short, name in [
            *((name.lower(), name) for name in names),
            *((path.stem, name) for name in names[:1]),
        ]:
            classes[short] = f"pymoo.algorithms.moo.{path.stem}:{name}"
    return classes
