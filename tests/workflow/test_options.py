"""Snakemake's other options and conventions, and users' own code."""

import re
import subprocess
from types import SimpleNamespace

import pandas as pd
import pytest
import yaml
from workspace import ROOT, RUNS, SMALL, Workspace, environment, planned

from nsga_osd import digests
from nsga_osd.errors import InputError
from nsga_osd.study import snakemake_insides as insides
from nsga_osd.study.pending import Mode, Pending
from nsga_osd.study.running import run_seed

GLOBAL_STATE = """
import time
import numpy as np
calls = []
def solve(instance, *, seed, population, evaluations):
    calls.append(seed)
    time.sleep(0.05)
    print("called")
    return np.random.rand(population, instance.n_items) < 0.1 / len(calls)
"""
OWN = {"name": "own", "generate": {"items": 40}}


def test_forcing_repeats_a_function_exactly(tmp_path):
    (tmp_path / "mine.py").write_text(GLOBAL_STATE)
    study = Workspace(tmp_path, instances=[OWN], algorithms=[{"function": "mine:solve"}])
    study.run(RUNS)
    tables = study.tables()
    assert [log.read_text() for log in tmp_path.glob("results/logs/runs/*")] == ["called\n"] * 3
    for size, forcing in (
        (30, ["--forceall"]),
        (30, ["--forcerun", "run"]),
        (1, ["--forcerun", "run_block"]),
    ):
        before = study.run_files()
        study.change(seeds_per_job=size)
        study.run(RUNS, *forcing, cores=2)
        assert not before.items() & study.run_files().items()
        assert study.tables() == tables


def test_an_exact_front_is_proven_once_touch_hides_nothing_and_all_can_be_deleted(tmp_path):
    study = Workspace(
        tmp_path, instances=[OWN | {"front": "exact", "time_limit": 60}], algorithms=["moead_zhang"]
    )
    assert study.run(RUNS)["exact_range"]
    study.change(title="Another", seeds=4)
    assert study.run(RUNS).keys() == {"run", "hypervolume", "indicators", "runs_table"}
    for seeds in (5, 2):
        study.change(seeds=seeds)
        study.start(RUNS, "--touch").communicate()
        study.run(RUNS)
        assert len(study.table("runs")) == seeds
    study.change(seeds=5)
    assert list(tmp_path.glob("results/fronts/checkpoints/*"))
    study.run("--delete-all-output")
    left = [path for path in tmp_path.glob("results/**/*.*") if path.is_file()]
    assert [path.name for path in left if path.suffix != ".log"] == ["products.json"]


def test_as_a_module_with_a_prefix_and_no_profile(tmp_path):
    (tmp_path / "Snakefile").write_text(
        f"module paper:\n    snakefile: {str(ROOT / 'workflow/Snakefile')!r}\n"
        f"    config: {SMALL | {'instances': [OWN], 'algorithms': ['moead_zhang']}}\n    prefix: 'theirs'\n"
        "use rule * from paper as paper_*\n"
    )
    command = ["snakemake", "theirs/results/tables/table_4.csv", "--cores", "2"]
    for expected in ("paper_run_block", "Nothing to be done"):
        done = subprocess.run(command, cwd=tmp_path, env=environment(), capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        assert expected in done.stderr
    assert pd.read_csv(tmp_path / command[1])["runs"].tolist() == [3]
    assert not (tmp_path / "results").exists()


def test_lint_passes_and_the_docs_show_the_real_rule_graph(tmp_path):
    study = Workspace(tmp_path)
    study.run("--lint")
    study.config_file.write_text(
        yaml.safe_dump({"seeds": 1, "instances": ["knapsack.250.2", OWN | {"front": "exact"}]})
    )
    study.run("results/report.html", "--rulegraph")
    rules = dict(re.findall(r'(\d+)\[label = "(\w+)"', study.output))
    drawn = (ROOT / "docs/rulegraph.svg").read_text()
    drawn_rules = dict(re.findall(r"(?s)<title>(\d+)</title>.*?<text[^>]*>(\w+)<", drawn))
    edges = {(rules[a], rules[b]) for a, b in re.findall(r"(\d+) -> (\d+)", study.output)}
    assert edges == {
        (drawn_rules[a], drawn_rules[b]) for a, b in re.findall(r"<title>(\d+)&#45;&gt;(\d+)", drawn)
    }
    assert {("run", "hypervolume"), ("hypervolume", "wilcoxon"), ("attainment", "figure")} <= edges


def test_the_conda_environment_has_the_pinned_versions():
    pins = yaml.safe_load((ROOT / "workflow/envs/nsga-osd.yaml").read_text())["dependencies"][-1]["pip"]
    pinned = {line.split(" ;")[0] for line in (ROOT / "constraints.txt").read_text().splitlines()}
    assert len(pins) > 5
    assert {pin for pin in pins if "==" in pin} <= pinned


@pytest.mark.parametrize(("cores", "jobs"), [(2, 60), (4, 60), (8, 8), (64, 60), (None, 2)])
def test_blocks_follow_the_cores(cores, jobs, tmp_path):
    pending = Pending(planned(SMALL | {"seeds": 30}, tmp_path), tmp_path, lambda: Mode(cores=cores))
    assert len(pending.missing()) == jobs


def test_a_snakemake_with_other_insides_gets_safe_answers(tmp_path):
    unknown = SimpleNamespace()
    insides.lift_rate_limit(unknown)
    assert (insides.is_module(unknown), insides.given_config_files(unknown)) == (False, [])
    pending = Pending(planned(SMALL, tmp_path), tmp_path, lambda: insides.mode(unknown))
    assert pending.mode.lists_every_run
    assert len(pending.missing()) == 6


@pytest.mark.parametrize(
    ("library", "repeated"),
    [("scipy", {"pairs"}), ("moocore", {"measuring", "attainment"}), ("matplotlib", set())],
)
def test_a_new_library_repeats_the_steps_that_call_it(library, repeated, monkeypatch):
    def current():
        return {
            s: digests.step_digest.__wrapped__(f"nsga_osd.analysis.{s}")
            for s in ("measuring", "attainment", "pairs")
        }

    before, version = current(), digests.version
    monkeypatch.setattr(digests, "version", lambda name: "99" if name == library else version(name))
    assert {step for step, digest in current().items() if digest != before[step]} == repeated


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("import sys; sys.exit(3)", r"called sys.exit\(3\)"),
        ("import os; os._exit(4)", r"ended its process \(exit status 4\)"),
        ("return [[0] * 40] * 11", "returned 11 solutions, more than the population of 10"),
    ],
)
def test_a_function_that_misbehaves_is_named(body, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "odd.py").write_text(f"def solve(instance, **budget):\n    {body}\n")
    study = planned(SMALL | {"instances": [OWN], "algorithms": [{"function": "odd:solve"}]}, tmp_path)
    with pytest.raises(InputError, match=f"odd:solve on own, seed 1: {message}"):
        run_seed(study.comparison[0].cell, 1)


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("Own/1.txt", "1 2", "matches no instance; rename it to own"),
        ("own.txt", "1 2 3", "3 objectives, but own has 2"),
        ("knapsack.100.2.txt", "5000 5000", "beyond the proven front"),
    ],
)
def test_outside_fronts_are_checked_before_any_job(file, text, message, tmp_path):
    for name, content in (("knapsack.100.2.txt", "1 2"), (file, text)):
        (tmp_path / "theirs" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "theirs" / name).write_text(content)
    with pytest.raises(InputError, match=message):
        planned(
            SMALL | {"instances": [OWN, "knapsack.100.2"], "algorithms": ["nsga2", {"fronts": "theirs"}]},
            tmp_path,
        )
