"""Builds a pymoo algorithm with the operators that it brings, and ours where it has only the stock ones."""

import copy
import inspect
import re
import warnings
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.repair import NoRepair, Repair
from pymoo.core.variable import Real
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.sampling.rnd import FloatRandomSampling

from nsga_osd.algorithms.settings import Settings
from nsga_osd.errors import InputError, suggestion
from nsga_osd.operators.weights import weight_vectors
from nsga_osd.pymoo import NSGA2OSD
from nsga_osd.study.parameters import unpacked
from nsga_osd.study.pymoo_operators import NOT_REAL
from nsga_osd.study.user_code import imported

_OFFERED = ("pop_size", "eliminate_duplicates")  # left out for an algorithm that settles them itself
_HOLDERS = {"sampling": "initialization", "crossover": "mating", "mutation": "mating"}
_FOR_REAL_NUMBERS = (FloatRandomSampling, *SBX.__mro__[:2], *PM.__mro__[:2])  # with their long names


class RepairsInTurn(Repair):
    def __init__(self, *repairs: Any) -> None:
        super().__init__()
        self.repairs = repairs

    def do(self, problem: Any, pop: Any, **kwargs: Any) -> Any:
        for repair in self.repairs:
            pop = repair(problem, pop, **kwargs)
        return pop


def new_algorithm(
    settings: Settings, import_from: str | None, problem: Any, operators: dict[str, Any]
) -> Any:
    given = {"pop_size": settings.population, "eliminate_duplicates": False, **operators}
    if settings.algorithm == "nsga2_osd":
        algorithm = NSGA2OSD(**given, **settings.choices)
    elif settings.algorithm == "nsga2":
        algorithm = NSGA2(**given)
        algorithm.tournament_type = "comp_by_rank_and_crowding"
    else:
        build = imported(settings.choices["pymoo"], import_from)
        algorithm = _named_algorithm(build, settings, problem, _not_brought(build, given))
        _fill_in(algorithm, operators)
    algorithm = copy.deepcopy(algorithm)  # pymoo's default operators are shared
    _set_probabilities(algorithm, settings, has_own_operators=hasattr(problem, "operators"))
    return algorithm


def _not_brought(build: Any, given: dict[str, Any]) -> dict[str, Any]:
    """What to hand to the constructor. An operator goes there only if it asks for one; else to `_fill_in`."""
    accepted, own_code = inspect.signature(build).parameters, ""
    for part in getattr(build, "__mro__", [build]):
        if part.__module__.split(".")[0] not in ("pymoo", "builtins", "nsga_osd", "abc"):
            own_code += inspect.getsource(part)

    def is_wanted(name: str) -> bool:
        if name in accepted and accepted[name].default in (None, inspect.Parameter.empty):
            return True
        is_own = re.search(rf"""\b{name}\s*=|["']{name}["']""", own_code)
        return name == "pop_size" or not (is_own or name in (*_HOLDERS, "repair"))

    return {name: value for name, value in given.items() if is_wanted(name)}


def _fill_in(algorithm: Any, operators: dict[str, Any]) -> None:
    repair = getattr(algorithm, "repair", None)
    has_repair = repair is not None and not isinstance(repair, NoRepair)
    defaults = [
        parameter.default
        for base in type(algorithm).__mro__
        if base.__module__.startswith("pymoo.")
        for parameter in inspect.signature(base.__init__).parameters.values()  # type: ignore[misc]
    ]
    for name in (name for name in _HOLDERS if name in operators):
        holder = getattr(algorithm, _HOLDERS[name], None)
        theirs = getattr(holder, name, operators[name])
        is_stock = theirs is None or any(theirs is default for default in defaults)
        if type(theirs) in _FOR_REAL_NUMBERS and not (is_stock or has_repair or theirs.repair):
            is_stock = True
            if not type(algorithm).__module__.startswith("pymoo."):
                warnings.warn(
                    f"{type(algorithm).__name__}: its {type(theirs).__name__} is for real numbers, so "
                    f"{type(operators[name]).__name__} takes its place",
                    stacklevel=1,
                )
        if is_stock:
            setattr(holder, name, operators[name])
    if "repair" in operators and repair is not operators["repair"]:
        for holder in (algorithm, *(getattr(algorithm, name, None) for name in ("initialization", "mating"))):
            if holder is not None:
                theirs = getattr(holder, "repair", None) or NoRepair()
                holder.repair = RepairsInTurn(theirs, operators["repair"])


def _named_algorithm(build: Any, settings: Settings, problem: Any, given: dict[str, Any]) -> Any:
    parameters, accepted = unpacked(settings.choices["parameters"]), inspect.signature(build).parameters
    if "automated_dm" in accepted:
        raise InputError("it asks a person for preferences while it runs, so it cannot be part of a study")
    _refuse_unknown(build, parameters)
    for name in parameters.keys() & {"ref_dirs", "ref_points", "weights"}:
        parameters[name] = np.array(parameters[name], float)
    if "ref_dirs" in accepted:
        directions = parameters.setdefault("ref_dirs", weight_vectors(settings.population, problem.n_obj))
        given = given | {"pop_size": len(directions)}
    while True:
        try:
            return build(**given | parameters)
        except TypeError as error:
            if missing := re.search("missing .* required .*: (.*)", str(error)):
                raise InputError(f"needs {missing[1]} under `parameters`") from None
            clash = re.search(r"(?:multiple values for|unexpected) (?:keyword )?argument '(\w+)'", str(error))
            if not clash or clash[1] not in given or clash[1] in parameters:
                raise
            if clash[1] not in _OFFERED:
                raise InputError(NOT_REAL) from None
            del given[clash[1]]


def _refuse_unknown(build: Any, parameters: dict[str, Any]) -> None:
    """pymoo's base class swallows any keyword, so a misspelt one would do nothing."""
    if inspect.isclass(build) and build.__module__.startswith("pymoo."):
        constructors = [vars(base)["__init__"] for base in build.__mro__ if "__init__" in vars(base)]
        known = {name for one in constructors for name in inspect.signature(one).parameters}
        known -= {"self", "args", "kwargs"}
        for name in parameters.keys() - known:
            raise InputError(f"parameters: {build.__name__} has no {name!r}; {suggestion(name, known)}")


def _set_probabilities(algorithm: Any, settings: Settings, has_own_operators: bool) -> None:
    """One that is None is left as the operator has it."""
    mating = getattr(algorithm, "mating", None)
    for operator, attribute in (("crossover", "prob"), ("mutation", "prob_var")):
        probability = getattr(settings, f"{operator}_probability")
        if probability is not None and not has_own_operators:
            if not hasattr(getattr(mating, operator, None), attribute):
                raise InputError(
                    f"{operator}_probability: does not apply, since it has no such {operator} here"
                )
            setattr(getattr(mating, operator), attribute, Real(probability))
