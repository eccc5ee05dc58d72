"""No table holds a run of other code or data than the study has now."""

import os
import shutil
import signal
import time

import numpy as np
import pytest
from workspace import RUNS, SMALL, TABLE, Workspace, copy_project, planned, run_cell

MINE = """
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.problems.multi import ZDT1

SHARE = 0.2

def solve(instance, seed, population, evaluations):
    return np.random.default_rng(seed).random((2, instance.n_items)) < SHARE

def survive(objectives, wanted, progress, random):
    return np.argsort(objectives @ [SHARE, 1])[-wanted:]

class Algorithm(NSGA2): ...

class Problem(ZDT1): ...
"""
READER = """
import numpy as np

def solve(instance, seed, population, evaluations):
    return np.random.default_rng(seed).random((2, instance.n_items)) < np.loadtxt("share.txt")
"""
# Its first run stands in for a user who saves the file just then.
SELF_EDITING = """
import os
from pathlib import Path
import numpy as np

SHARE = 0.2

def solve(instance, seed, population, evaluations):
    if os.environ.get("EDIT"):
        Path(__file__).write_text(Path(__file__).read_text().replace("SHARE = 0." + "2", "SHARE = 0.05"))
    return np.random.default_rng(seed).random((2, instance.n_items)) < SHARE
"""


def from_scratch(study, folder):
    shutil.copytree(
        study.folder, folder, ignore=shutil.ignore_patterns("results", ".snakemake", "__pycache__")
    )
    fresh = Workspace(folder, study.project, **study.config)
    fresh.run(RUNS, TABLE, cores=2)
    return fresh.tables()


@pytest.mark.parametrize(
    "entries",
    [
        {"algorithms": [{"function": "mine:solve"}]},
        {"algorithms": [{"survival": "mine:survive"}]},
        {"algorithms": [{"pymoo": "mine:Algorithm"}]},
        {
            "algorithms": ["nsga2"],
            "instances": [{"name": "Own", "pymoo": {"problem": "mine:Problem", "origin": [9, 9]}}],
        },
    ],
)
def test_code_that_is_not_the_planned_code_does_not_run(entries, tmp_path):
    (tmp_path / "mine.py").write_text(MINE)
    (cell,) = planned(SMALL | entries, tmp_path).cells.values()
    assert run_cell(cell, 1, tmp_path).exists()
    (tmp_path / "mine.py").write_text(MINE.replace("0.2", "0.1"))
    with pytest.raises(ValueError, match=r"changed since the workflow started|not the planned"):
        run_cell(cell, 2, tmp_path)


def test_an_edit_while_the_workflow_runs_and_its_undo(tmp_path):
    study = Workspace(tmp_path / "study", algorithms=[{"function": "mine:solve"}])
    (study.folder / "mine.py").write_text(SELF_EDITING)
    study.environment["EDIT"] = "yes"
    study.start(RUNS).communicate()
    del study.environment["EDIT"]
    assert "0.05\n" in (study.folder / "mine.py").read_text()
    (study.folder / "mine.py").write_text(SELF_EDITING)
    study.run(RUNS, TABLE)
    assert study.tables() == from_scratch(study, tmp_path / "fresh")


def test_our_code_and_libraries_under_a_users_function_count(tmp_path):
    study = Workspace(
        tmp_path / "study", copy_project(tmp_path / "project"), algorithms=[{"function": "mine:solve"}]
    )
    (study.folder / "mine.py").write_text(
        "import nsga_osd, widget\ndef solve(instance, **budget):\n"
        "    return nsga_osd.solve(instance, 'moead_zhang', **budget).solutions"
    )
    (about := tmp_path / "site-packages/widget.dist-info").mkdir(parents=True)
    (about.parent / "widget.py").touch()
    (about / "top_level.txt").write_text("widget")
    study.environment["PYTHONPATH"] += f"{os.pathsep}{about.parent}"

    def run_files(version, file="__init__.py", old="", new=""):
        (about / "METADATA").write_text(f"Name: widget\nVersion: {version}\n")
        path = study.project / "src/nsga_osd" / file
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))
        study.run(RUNS, "--summary")
        return {line.split("\t")[0] for line in study.output.splitlines() if "seed_1.npz" in line}

    first = run_files(1)
    assert first == run_files(1, "plots/style.py", "WIDTH = 7.2", "WIDTH = 7.0") != set()
    assert first != run_files(2)
    assert first != run_files(1, "algorithms/moead.py", "<= incumbent", ">= incumbent")


def test_a_data_file_is_listed_or_warned_of(tmp_path):
    study = Workspace(tmp_path, algorithms=[{"function": "reader:solve"}])
    (tmp_path / "reader.py").write_text(READER)
    (tmp_path / "share.txt").write_text("0.2")
    study.run(RUNS)
    assert "share.txt, which the workflow cannot watch" in study.output
    study.change(algorithms=[{"function": "reader:solve", "inputs": ["share.txt"]}])
    study.run(RUNS)
    assert "cannot watch" not in study.output
    before = study.table("runs")["hypervolume"]
    (tmp_path / "share.txt").write_text("0.1")
    assert study.run(RUNS)["run"] == 3
    assert (study.table("runs")["hypervolume"] < before).all()


@pytest.mark.parametrize("seed", range(int(os.environ.get("NSGA_OSD_SEQUENCES", "1"))))
def test_any_sequence_of_changes_ends_with_the_tables_of_a_fresh_study(seed, tmp_path):
    """More and longer sequences: set NSGA_OSD_SEQUENCES and NSGA_OSD_ROUNDS."""
    random = np.random.default_rng(seed)
    guests = [{"function": "reader:solve", "inputs": ["share.txt"]}, {"survival": "mine:survive"}]
    study = Workspace(tmp_path / "study", algorithms=["nsga2_osd", *guests])
    rule = "import numpy as np\n" + MINE[MINE.index("SHARE") : MINE.index("class")]
    for name, text in {"mine.py": rule, "reader.py": READER, "share.txt": "0.2"}.items():
        (study.folder / name).write_text(text)
    earlier = []

    def edit():
        path = study.folder / random.choice(["mine.py", "share.txt"])
        earlier.append((path, path.read_text()))
        path.write_text(
            {"mine.py": rule}.get(path.name, "0.2").replace("0.2", f"0.{random.integers(10, 30)}")
        )

    def undo():
        if earlier:
            path, text = earlier.pop()
            path.write_text(text)

    def reconfigure():
        study.change(seeds=int(random.integers(2, 6)), seeds_per_job=int(random.integers(1, 4)))

    def delete():
        files = sorted(path for path in study.folder.glob("results/**/*") if path.is_file())
        for place in random.permutation(len(files))[:4]:
            files[place].unlink()

    def interrupt():
        """Once a run has been written, an edit comes, and then Ctrl-C."""
        edit()
        before, process = study.run_files(), study.start(RUNS, TABLE, start_new_session=True)
        while process.poll() is None and study.run_files().keys() <= before.keys():
            time.sleep(0.005)
        edit()
        time.sleep(random.random() / 5)
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGINT)
        process.communicate(timeout=120)
        undo()

    steps = [edit, undo, reconfigure, delete, interrupt]
    for _ in range(int(os.environ.get("NSGA_OSD_ROUNDS", "1"))):
        study.run(RUNS, TABLE)
        for place in random.permutation(len(steps)):
            steps[place]()
    study.run(RUNS, TABLE)
    assert study.tables() == from_scratch(study, tmp_path / "fresh")


def test_a_change_is_noticed_beside_one_to_an_instance_that_keeps_its_runs(tmp_path):
    (tmp_path / "items.csv").write_text("name,profit1,profit2,weight\na,1,2,1\nb,2,1,1\n")
    own = {"path": "items.csv", "capacities": [1]}
    study = Workspace(tmp_path, instances=[own])
    study.run(TABLE)
    study.change(instances=[own | {"range": "A1:D3"}], seeds=2)
    assert not study.run(TABLE)["run"]
    assert set(study.table("table_4")["runs"]) == {2}
