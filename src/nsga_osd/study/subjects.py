"""The instances of a study, and where each one's reference front comes from."""

import re
from dataclasses import dataclass
from pathlib import Path

from nsga_osd.digests import code_digest, digest, file_digest
from nsga_osd.errors import InputError, one_of
from nsga_osd.exact.layout import shipped_path
from nsga_osd.formats.fronts import load_front
from nsga_osd.formats.loading import load_instance
from nsga_osd.problem.generators import BENCHMARKS, generate
from nsga_osd.problem.instance import Instance
from nsga_osd.problem.salesman import Salesman
from nsga_osd.study.config import Config

WITH_ETH_FRONT = ("knapsack.100.2", "knapsack.100.3", "knapsack.250.2", "knapsack.500.2")


@dataclass(frozen=True, eq=False)
class Subject:
    name: str
    problem: Instance | Salesman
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
    def knapsack(self) -> Instance:
        if not isinstance(self.problem, Instance):
            raise InputError(f"{self.name} is not a knapsack instance")
        return self.problem


def new_subject(entry: Config) -> Subject:
    sources = sorted(entry.keys() & {"path", "generate", "salesman"})
    if len(sources) > 1 or "name" not in entry:
        raise InputError("needs a name and at most one of path, generate and salesman")
    name, capacities = entry["name"], entry.get("capacities")
    problem: Instance | Salesman
    if capacities and sources in (["generate"], ["salesman"]):
        raise InputError(f"capacities: cannot be combined with {sources[0]}")
    if "salesman" in entry:
        problem = Salesman(entry["salesman"]["cities"], entry["salesman"]["seed"])
    elif "generate" in entry:
        problem = generate(**entry["generate"])
    else:
        problem = load_instance(
            Path(entry["path"]) if sources else one_of("name", name, BENCHMARKS), capacities
        )
    if isinstance(problem, Instance):
        problem.name = name
    benchmark = None if sources or capacities else name
    return Subject(name, problem, benchmark, *_front(entry, problem, benchmark), entry)


def _front(entry: Config, problem: Instance | Salesman, benchmark: str | None) -> tuple[str, str]:
    chosen = entry["front"]
    if chosen in ("auto", "exact") and isinstance(problem, Instance) and shipped_path(problem).exists():
        return "shipped", file_digest(shipped_path(problem))
    if chosen == "exact":
        if not isinstance(problem, Instance) or problem.n_objectives != 2:
            raise InputError("front: an exact front needs a knapsack instance with two objectives; use union")
        return "exact", digest(
            [problem.checksum, entry.get("time_limit"), code_digest("nsga_osd.exact.front")]
        )
    if chosen in ("auto", "union"):
        return "eth" if chosen == "auto" and benchmark in WITH_ETH_FRONT else "union", ""
    points = load_front(chosen)
    if points.shape[1] != problem.n_objectives:
        raise InputError(f"front: {chosen} has {points.shape[1]} objectives, not {problem.n_objectives}")
    return "given", digest(points.tolist())
