"""The instances of a study, and where each one's reference front comes from."""

import re
from dataclasses import dataclass
from importlib import util
from pathlib import Path

import numpy as np

from nsga_osd.digests import code_digest, digest, file_digest
from nsga_osd.errors import InputError, one_of
from nsga_osd.exact.layout import shipped_path
from nsga_osd.formats import statement
from nsga_osd.formats.fronts import load_runs, nondominated
from nsga_osd.formats.loading import load_instance
from nsga_osd.problem.feasibility import feasible_selection
from nsga_osd.problem.generators import BENCHMARKS, generate
from nsga_osd.problem.instance import Instance
from nsga_osd.problem.named import NamedProblem
from nsga_osd.study.config import Config
from nsga_osd.study.user_code import code_of, faults_named

WITH_ETH_FRONT = ("knapsack.100.2", "knapsack.100.3", "knapsack.250.2", "knapsack.500.2")
Problem = Instance | NamedProblem


@dataclass(frozen=True, eq=False)
class Subject:
    name: str
    problem: Problem
    benchmark: str | None  # set if the problem is fetched under this name
    front: str  # shipped, exact, given, eth or union
    front_key: str  # changes whenever the front could
    entry: Config

    @property
    def slug(self) -> str:
        """The name, if it is safe in paths and commands; else something like it that is."""
        safe = re.sub(r"[^A-Za-z0-9._-]+", "_", self.name).strip("._-")[:60]
        return safe if safe == self.name else f"{safe or 'instance'}-{digest(self.name)[:6]}"

    @property
    def corner(self) -> np.ndarray:
        """The origin of the hypervolume, once minimised objectives are negated, as in all measures."""
        return (self.problem.origin * self.problem.signs).astype(float)

    @property
    def knapsack(self) -> Instance:
        if not isinstance(self.problem, Instance):
            raise InputError(f"{self.name} is not a knapsack instance")
        return self.problem


def new_subject(entry: Config) -> Subject:
    sources = sorted(entry.keys() & {"path", "generate", "pymoo"})
    if len(sources) > 1 or "name" not in entry:
        raise InputError("needs a name and at most one of path, generate, pymoo and salesman")
    name = entry["name"]
    stated = {key: entry[key] for key in ("capacities", "sheet", *statement.KEYS) if entry.get(key)}
    problem: Problem
    if stated and sources in (["generate"], ["pymoo"]):
        raise InputError(f"{next(iter(stated))}: cannot be combined with {sources[0]}")
    if "pymoo" in entry:
        problem = _named_problem(entry["pymoo"])
    else:
        if "generate" in entry:
            problem = generate(**entry["generate"])
        else:
            problem = load_instance(
                Path(entry["path"]) if sources else one_of("name", name, BENCHMARKS), **stated
            )
        problem.name = name
        feasible_selection(problem)
    benchmark = None if sources or stated else name
    return Subject(name, problem, benchmark, *_front(entry, problem, benchmark), entry)


def require_pymoo() -> None:
    if not util.find_spec("pymoo"):
        raise InputError("needs pymoo: install the extra nsga-osd[pymoo]")


def _named_problem(entry: Config) -> NamedProblem:
    require_pymoo()
    name, parameters, origin = entry["problem"], entry.get("parameters", {}), np.array(entry["origin"], float)
    code = code_of("pymoo.problem", name, entry.get("import_from")) if ":" in name else ""
    if not code:
        from pymoo.problems import get_problem

        with faults_named(f"pymoo.problem {name!r}"):
            if (count := get_problem(name, **parameters).n_obj) != len(origin):
                raise InputError(f"has {count} objectives, but its origin has {len(origin)}")
    signs = np.full(len(origin), 1 if entry.get("negated") else -1)
    return NamedProblem(name, parameters, origin, signs, code, entry.get("import_from"))


def given_front(path: str, problem: Problem) -> np.ndarray:
    """Maximised. The file has the instance's own signs."""
    points = np.vstack(load_runs(path))
    if points.shape[1] != problem.n_objectives:
        raise InputError(f"front: {path} has {points.shape[1]} objectives, not {problem.n_objectives}")
    if not ((points - problem.origin) * problem.signs > 0).any():
        raise InputError(
            f"front: {path} has no value better than the instance's worst; are its signs the same?"
        )
    return (points * problem.signs)[nondominated(points * problem.signs)]


def _front(entry: Config, problem: Problem, benchmark: str | None) -> tuple[str, str]:
    chosen = entry["front"]
    if chosen in ("auto", "exact") and isinstance(problem, Instance) and shipped_path(problem).exists():
        return "shipped", file_digest(shipped_path(problem))
    if chosen == "exact":
        if not isinstance(problem, Instance):
            raise InputError("front: an exact front needs a knapsack instance; use union")
        return "exact", digest(
            [problem.checksum, entry.get("time_limit"), code_digest("nsga_osd.exact.ranges")]
        )
    if chosen in ("auto", "union"):
        return "eth" if chosen == "auto" and benchmark in WITH_ETH_FRONT else "union", ""
    return "given", digest(given_front(chosen, problem).tolist())
