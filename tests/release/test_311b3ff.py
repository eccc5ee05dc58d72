"""The same promises for the release 311b3ff. Never rewrite its record either."""

import json
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import surface
from workspace import environment

from nsga_osd import exact_front, load_run
from nsga_osd.exact.proof import read_proof
from nsga_osd.problem.generators import generate

RELEASE = Path(__file__).with_name("311b3ff")
RECORDED = json.loads((RELEASE / "surface.json").read_text())


def test_released_names_remain():
    for name, then in RECORDED["arguments"].items():
        assert {tuple(parameter) for parameter in then} <= set(map(tuple, surface.arguments()[name])), name
    for part in ("attributes", "flags"):
        now = getattr(surface, part)()
        assert all(set(names) <= set(now[owner]) for owner, names in RECORDED[part].items())
    assert set(RECORDED["config_keys"]) <= set(surface.config_keys())


def test_a_released_study_gives_the_same_runs_and_keeps_its_old_ones(tmp_path):
    shutil.copytree(RELEASE / "study", tmp_path, dirs_exist_ok=True)
    shutil.copytree(RELEASE / "runs", tmp_path / "results/runs")
    command = ["snakemake", "results/tables/runs.csv", "--cores", "all", "--config", "seeds=2"]
    done = subprocess.run(command, cwd=tmp_path, env=environment(), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    then, now = (pd.read_csv(path) for path in (RELEASE / "runs.csv", tmp_path / "results/tables/runs.csv"))
    same = [column for column in then if column not in ("run_file", "choices")]
    pd.testing.assert_frame_equal(now[same], then[same], check_exact=True)
    for path in RELEASE.glob("runs/*/*"):
        assert (tmp_path / "results" / path.relative_to(RELEASE)).read_bytes() == path.read_bytes()
        assert load_run(path).solutions.shape[0] == 50


def test_a_released_checkpoint_opens_whole():
    instance, (path,) = generate(80, seed=5), (RELEASE / "checkpoints").iterdir()
    proof = read_proof(path, instance)
    assert proof.finished
    assert sorted(proof.points.tolist()) == exact_front(instance).objectives.tolist()
