"""Builds a pymoo algorithm so that every setting applies, or refuses it with the reason."""

import copy
import inspect
import re
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.variable import Real

from nsga_osd.algorithms.settings import Settings
from nsga_osd.errors import InputError, suggestion
from nsga_osd.operators.weights import weight_vectors
from nsga_osd.pymoo import NSGA2OSD
from nsga_osd.study.user_code import imported

_OFFERED = ("pop_size", "eliminate_duplicates")  # left out for an algorithm that settles them itself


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
        algorithm = _named_algorithm(
            imported(settings.choices["pymoo"], import_from), settings, problem, given
        )
    mating = getattr(algorithm, "mating", None)
    if operators and not (mating is operators.get("mating", mating) and _uses(mating, operators)):
        raise InputError(
            "it varies real numbers with operators of its own, and this problem's variables are not real"
        )
    algorithm = copy.deepcopy(algorithm)  # pymoo's default operators are shared
    _set_probabilities(algorithm, settings, has_own_operators=hasattr(problem, "operators"))
    return algorithm


def _uses(mating: Any, operators: dict[str, Any]) -> bool:
    return all(
        getattr(mating, name, None) is operators[name]
        for name in {"crossover", "mutation"} & operators.keys()
    )


def _named_algorithm(build: Any, settings: Settings, problem: Any, given: dict[str, Any]) -> Any:
    parameters, accepted = dict(settings.choices["parameters"]), inspect.signature(build).parameters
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
                raise InputError(
                    f"it does not take the {clash[1]} that this problem's variables need"
                ) from None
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
