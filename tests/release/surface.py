"""What a user can see of the installed package. `python surface.py RESULTS` prints it for a new release.

RESULTS is the folder that the default workflow wrote.
"""

import csv
import inspect
import json
import sys
from pathlib import Path

from seeded import PAPERS_FIVE, seeded_results

import nsga_osd
from nsga_osd.cli import main
from nsga_osd.pymoo import NSGA2OSD
from nsga_osd.study.config import schema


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
