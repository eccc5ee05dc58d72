"""A pymoo problem as a study knows it before it is built."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from nsga_osd.digests import digest
from nsga_osd.problem.instance import Instance


@dataclass(frozen=True, eq=False)
class NamedProblem:
    name: str  # of pymoo's get_problem, or module:callable
    parameters: dict[str, Any]
    origin: np.ndarray
    signs: np.ndarray  # −1 where outputs show pymoo's minimised values, 1 where they show them negated
    code: str
    import_from: str | None
    inputs: Sequence[str] = ()  # the files that it reads
    n_items = 0

    @property
    def n_objectives(self) -> int:
        return len(self.origin)

    @property
    def objective_names(self) -> list[str]:
        return [f"f{objective + 1}" for objective in range(self.n_objectives)]

    @property
    def checksum(self) -> str:
        return digest([self.name, self.parameters, self.signs.tolist(), self.code])


Problem = Instance | NamedProblem
