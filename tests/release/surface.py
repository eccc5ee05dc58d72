"""What a user can see of the installed package. `python surface.py RESULTS` prints it for a new release.

RESULTS is the folder that the default workflow wrote.
"""

import csv
import hashlib
import inspect
import json
import sys
from pathlib import Path

import nsga_osd
from nsga_osd.cli import main
from nsga_osd.pymoo import NSGA2OSD
from nsga_osd.study.config import schema

PAPERS_FIVE = [
    ("nsga2_osd", 0.5),
    ("nsga2_osd", 0),
    ("moead_zhang", 1.2),
    ("moead_ishibuchi", 3),
    ("global_wasfga", None),
    ("nsga2", None),
]


def arguments():
    """For each callable its parameters in order, as [name, kind, whether it is required]."""
    public = {name: getattr(nsga_osd, name) for name in nsga_osd.__all__} | {"NSGA2OSD": NSGA2OSD}
    return {
        name: [
            [p.name, p.kind.name, p.default is p.empty and "VAR" not in p.kind.name]
            for p in inspect.signature(function).parameters.values()
        ]
        for name, function in public.items()
    }


def attributes():
    instance = nsga_osd.load_instance("knapsack.100.2")
    objects = instance, nsga_osd.solve(instance, evaluations=200), nsga_osd.exact_front(instance)
    return {type(one).__name__: [name for name in dir(one) if name[0] != "_"] for one in objects}


def flags():
    return {
        name: sorted(flag for option in command.params for flag in option.opts if flag[0] == "-")
        for name, command in main.commands.items()
    }


def config_keys(rules=None, prefix=""):
    rules = rules or schema()
    for key, rule in rules.get("items", rules).get("properties", {}).items():
        yield prefix + key
        yield from config_keys(rule, f"{prefix}{key}.")


def outputs(results):
    """Each table, figure and page, with its columns if it has any."""
    paths = [*results.glob("tables/**/*.*"), *results.glob("figures/**/*.*"), results / "report.html"]
    return {
        path.relative_to(results).as_posix(): next(csv.reader(path.read_text().splitlines()))
        if path.suffix == ".csv"
        else []
        for path in sorted(paths)
    }


def seeded_results(algorithm, alpha):
    found = {}
    for items in (100, 250, 500, 750):
        for objectives in (2, 3, 4):
            instance = nsga_osd.load_instance(f"knapsack.{items}.{objectives}")
            checksum = hashlib.sha256()
            for seed, reading in ((1, "calibrated"), (2, "as_written")):
                budget = 400_000 if (items, objectives) == (500, 2) else 12_000
                result = nsga_osd.solve(
                    instance, algorithm, alpha=alpha, seed=seed, reading=reading, evaluations=budget
                )
                history = result.history.astype({"hypervolume": "float32"}).to_numpy(float)
                for array in (result.objectives, result.solutions, history):
                    checksum.update(array.tobytes())
            found[instance.name] = checksum.hexdigest()[:12]
    return found


if __name__ == "__main__":
    parts = {
        "arguments": arguments(),
        "attributes": attributes(),
        "flags": flags(),
        "config_keys": list(config_keys()),
        "outputs": outputs(Path(sys.argv[1])),
        "results": {f"{name} {alpha}": seeded_results(name, alpha) for name, alpha in PAPERS_FIVE},
    }
    print(json.dumps(parts, indent=1))
