"""What was released still works. Never rewrite the record: it stands for users' programs and disks."""

import io
import json
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest
import seeded
import surface
from click.testing import CliRunner
from workspace import ROOT, environment

from nsga_osd import exact_front, hypervolume, load_run
from nsga_osd.cli import main
from nsga_osd.exact.proof import joined, read_proof, whole_range
from nsga_osd.exact.ranges import prove_range
from nsga_osd.problem.generators import generate

RELEASE = Path(__file__).with_name("5dd7941")
RECORDED = json.loads((RELEASE / "surface.json").read_text())


@pytest.mark.parametrize("name", RECORDED["arguments"])
def test_released_calls_still_fit(name):
    then, now = RECORDED["arguments"][name], surface.arguments()[name]
    positional = [parameter[:2] for parameter in then if parameter[1] == "POSITIONAL_OR_KEYWORD"]
    assert [parameter[:2] for parameter in now[: len(positional)]] == positional
    assert {parameter[0] for parameter in then} <= {parameter[0] for parameter in now}
    assert {p[0] for p in now if p[2]} <= {p[0] for p in then if p[2]}


@pytest.mark.parametrize("part", ["attributes", "flags"])
def test_released_names_remain(part):
    now = getattr(surface, part)()
    assert all(set(names) <= set(now[owner]) for owner, names in RECORDED[part].items())


def test_released_config_keys_remain():
    assert set(RECORDED["config_keys"]) <= set(surface.config_keys())


@pytest.mark.parametrize(("algorithm", "alpha"), seeded.PAPERS_FIVE)
def test_seeded_results_are_the_released_ones(algorithm, alpha):
    assert seeded.seeded_results(algorithm, alpha) == RECORDED["results"][f"{algorithm} {alpha}"]


def test_released_run_files_open_and_are_scored():
    recorded = pd.read_csv(RELEASE / "runs.csv").query("seed == 1")
    for path in sorted(RELEASE.glob("runs/*/seed_1.npz")):
        run, row = load_run(path), recorded[recorded["run_file"].str.contains(path.parent.name)].iloc[0]
        assert hypervolume(run.objectives) == row["hypervolume"]
        assert run.solutions.shape == (len(run.objectives), run.n_items)
        assert len(run.history) == (0 if "function" in path.parent.name else run.settings.generations)
        scored = pd.read_csv(io.StringIO(CliRunner().invoke(main, ["score", str(path)]).stdout))
        assert scored["hypervolume"].tolist() == [row["hypervolume"]]


def test_a_released_study_gives_the_same_runs_and_keeps_its_old_ones(tmp_path):
    shutil.copytree(RELEASE / "study", tmp_path, dirs_exist_ok=True)
    shutil.copytree(RELEASE / "runs", tmp_path / "results/runs")
    command = ["snakemake", "--cores", "all"]
    done = subprocess.run(command, cwd=tmp_path, env=environment(), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    then, now = (pd.read_csv(path) for path in (RELEASE / "runs.csv", tmp_path / "results/tables/runs.csv"))
    assert list(now)[: then.shape[1]] == list(then)
    same = [column for column in then if column not in ("run_file", "choices")]
    # The example's objectives are in different units, which the built-in algorithms now even out.
    unchanged = (then["instance"] != "projects") | (then["label"] == "Random greedy")
    pd.testing.assert_frame_equal(now[same][unchanged], then[same][unchanged])
    for path in RELEASE.glob("runs/*/*"):
        assert (tmp_path / "results" / path.relative_to(RELEASE)).read_bytes() == path.read_bytes()
    for name, columns in RECORDED["outputs"].items():
        if name.endswith(".csv") and (path := tmp_path / "results" / name).exists():
            assert list(pd.read_csv(path))[: len(columns)] == columns


def test_the_paper_still_yields_every_released_file(tmp_path):
    command = ["snakemake", "--summary", "--directory", tmp_path, "--config", "seeds=1"]
    done = subprocess.run(command, cwd=ROOT, env=environment(), capture_output=True, text=True, check=True)
    planned = {line.split("\t")[0] for line in done.stdout.splitlines()}
    for record in RELEASE.parent.glob("*/surface.json"):
        assert {f"results/{name}" for name in json.loads(record.read_text()).get("outputs", ())} <= planned


def test_released_checkpoints_resume(tmp_path):
    """They hold the first four of eight ranges."""
    instance = generate(80, seed=5)
    shutil.copytree(RELEASE / "checkpoints", tmp_path, dirs_exist_ok=True)
    saved = [read_proof(path, instance) for path in sorted(tmp_path.iterdir())]
    (corner,) = joined(instance, saved, *whole_range(instance)).corners
    assert corner[0] == saved[-1].stop > 0
    assert prove_range(instance, 0, 0, tmp_path).finished
    resumed = exact_front(instance, checkpoints=tmp_path)
    assert resumed.proven
    assert resumed.objectives.tolist() == exact_front(instance).objectives.tolist()
