"""The steps are plain functions: here they run on files of a user's own, with no study and no Snakemake."""

from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest

from nsga_osd import Instance, hypervolume, load_instance, solve
from nsga_osd.algorithms.catalogue import resolve
from nsga_osd.analysis.against_reference import write_indicators
from nsga_osd.analysis.hypervolumes import write_hypervolume
from nsga_osd.analysis.references import write_reference
from nsga_osd.analysis.table_files import write_table
from nsga_osd.errors import InputError
from nsga_osd.formats.problem_file import read_problem, write_problem
from nsga_osd.formats.run import Run, write_run_file
from nsga_osd.plots.figure_files import write_figure
from nsga_osd.study.runs import write_block

MEASURES = {name: f"{name}.csv" for name in ("seeds", "history", "phases", "points")}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_from_an_instance_to_a_table_and_a_figure(tmp_path):
    instance, budget = load_instance("knapsack.100.2"), {"population": 10, "evaluations": 200}
    write_problem("mine.npz", instance)
    write_block(
        "runs/block.csv",
        [4, 7],
        instance="mine.npz",
        header={"parameters": asdict(resolve("nsga2", **budget))},
    )
    write_hypervolume(["runs/block.csv"], **MEASURES)
    volumes = [hypervolume(solve(instance, "nsga2", seed=seed, **budget).objectives) for seed in (4, 7)]
    assert pd.read_csv("seeds.csv")[["seed", "hypervolume"]].to_numpy().tolist() == [
        [4, volumes[0]],
        [7, volumes[1]],
    ]

    rows = [{"instance": "mine", "label": "Mine"}]
    write_table(["table.csv"], "nsga_osd.analysis.tables:summary", rows, hypervolume=["seeds.csv"])
    write_figure(["curves.svg"], "nsga_osd.plots.instances:convergence", rows, history=["history.csv"])
    assert pd.read_csv("table.csv")["mean"].tolist() == [np.mean(volumes)]
    written = {path.name for path in tmp_path.iterdir()}
    assert written == {"mine.npz", "runs", "table.csv", "curves.svg", *MEASURES.values()}

    with open("runs/seed_7.npz", "ab") as run:  # noqa: PTH123
        run.write(b"x")
    with pytest.raises(
        InputError, match=r"seed_7.npz: cut off or corrupt \(it is not the file that block.csv lists"
    ):
        write_hypervolume(["runs/block.csv"], **MEASURES)


def test_measures_that_were_worked_out_by_hand(tmp_path):
    generations = np.arange(200)
    records = {
        "hypervolume": generations * 1.0,
        "overlapping": generations % 2,
        "repairs": generations,
        "outer": generations // 100,
    }
    run = Run(np.array([[60, 35], [60, 35], [30, 55], [20, 20]]), np.zeros((4, 1), np.uint8), records)
    write_run_file(tmp_path / "run.npz", {"parameters": {"population": 4}, "seed": 1}, run)
    write_hypervolume(["run.npz"], **MEASURES)
    seeds = pd.read_csv("seeds.csv").iloc[0]
    assert (seeds["hypervolume"], seeds["overlap_percent"], seeds["repairs"]) == (
        60 * 35 + 30 * 20,
        25,
        199 * 100,
    )
    assert (seeds["points"], seeds["extent"]) == (2, pytest.approx(np.hypot(30, 20)))
    phases = pd.read_csv("phases.csv")  # each is the mean of two generations
    assert phases["overlap_percent"].tolist() == [12.5] * 100
    assert phases["outer_percent"].tolist() == [0] * 50 + [25] * 50

    # The front's nadir point is (10, 20), and its ranges are 100 and 50.
    (tmp_path / "given.txt").write_text("110 20\n60 55\n10 70\n")
    write_problem("mine.npz", Instance([[200], [200]], [[1]], [1]))
    write_reference("mine.npz", "front.csv", "front.json", given="given.txt")
    write_indicators("seeds.csv", "points.csv", "front.csv", "front.json", "indicators.csv")
    indicators = pd.read_csv("indicators.csv").iloc[0]
    assert indicators["nadir_hypervolume"] == (60 - 9) * (35 - 19.5) + (30 - 9) * (55 - 35)
    assert indicators["middle_percent"] == pytest.approx(30)  # (60, 35) gets 50% and 30% of the way
    assert indicators["gd_plus"] == (20 + 15) / 2  # to (60, 55) and to (10, 70)
    assert indicators["share_percent"] == pytest.approx(100 * 2700 / (110 * 20 + 60 * 35 + 10 * 15))


def test_a_stored_problem_is_the_same_problem():
    sheet = pd.DataFrame({"name": ["a", "b"], "Gain": [0.1, 2], "Risk": [1, 3], "Site": ["x", "x"]})
    instance = load_instance(sheet, maximize="Gain", minimize="Risk", at_most_one="Site")
    write_problem("mine.npz", instance)
    stored = read_problem("mine.npz")
    assert (stored.checksum, stored.item_names, stored.is_repairable) == (
        instance.checksum,
        ("a", "b"),
        False,
    )
    assert (stored.objective_names, stored.constraint_names) == (
        instance.objective_names,
        instance.constraint_names,
    )
