import io
import os
import pty
import signal
import subprocess
import time

import moocore
import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from workspace import environment, planned, run_cell

from nsga_osd import exact_front, hypervolume, load_front, load_instance
from nsga_osd.cli import main

SHORT = ["--population", "20", "--evaluations", "2e3"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "items.csv").write_text(
        "name;profit 1;profit 2;weight\n=1+1;12,50;1;6,5\na|b;1;7;6\nc;2;2;6\n"
    )
    return tmp_path


def printed(*arguments):
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def table(*arguments):
    return pd.read_csv(io.StringIO(printed(*arguments)))


def test_solve_prints_feasible_items_that_give_the_objectives():
    instance, rows = load_instance("knapsack.100.3"), table("solve", "knapsack.100.3", *SHORT, "--runs", "2")
    assert list(rows) == ["f1", "f2", "f3", "items"]
    for *objectives, items in rows.itertuples(index=False):
        chosen = np.array(items.split(), int) - 1
        assert instance.profits[:, chosen].sum(axis=1).tolist() == objectives
        assert (instance.weights[:, chosen].sum(axis=1) <= instance.capacities).all()


def test_names_and_decimals_stay_as_they_are(folder):
    text = printed("solve", "items.csv", "--capacity", "12,5", *SHORT, "--plot", "$x$.svg")
    assert text.splitlines() == ["f1,f2,items", "3.0,9.0,a\\|b|c", "13.5,8.0,'=1+1|a\\|b", "14.5,3.0,'=1+1|c"]
    assert "items.csv" in (folder / "$x$.svg").read_text()


def test_score_reads_what_solve_prints(folder):
    (folder / "runs.csv").write_text(printed("solve", "knapsack.100.2", *SHORT, "--runs", "3", "--per-run"))
    (folder / "true.csv").write_text(printed("exact", "knapsack.100.2"))
    scores = table("score", "runs.csv", "true.csv", "--reference", "knapsack.100.2")
    assert scores["run"].tolist() == [1, 2, 3, 1]
    assert (scores["igd_plus"] > 0).tolist() == (scores["epsilon"] > 0).tolist() == [True, True, True, False]
    assert scores["hypervolume"][3] == hypervolume(load_front("true.csv"))


def test_generate_then_exact():
    printed("generate", "--items", "30", "--seed", "5", "-o", "new.txt")
    front = table("exact", "new.txt")
    assert front["proven"].all()
    assert np.array_equal(front[["f1", "f2"]], exact_front(load_instance("new.txt")).objectives)
    assert not table("exact", "knapsack.250.2", "--recompute", "--time-limit", "0")["proven"].any()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve missing.csv", "missing.csv: cannot be read: No such file"),
        ("solve items.csv", "capacit"),
        ("solve items.csv --capacity x", "'x' is not a number"),
        ("solve knapsack.100.2 --alpha 2", "alpha: must be a number from 0 to 1"),
        ("solve knapsack.100.2 --evaluations nan", "evaluations"),
        ("solve knapsack.100.2 --population 100000000", "population"),
        ("solve knapsack.100.2 --plot x.doc", "must end in"),
        ("exact items.csv --capacity 100.000", "is ambiguous"),
        ("exact knapsack.100.2 --capacity 100,000", "is ambiguous"),
        ("exact knapsack.100.2 --prefer f3=1", "'f3' is no objective"),
        ("exact knapsack.100.2 --prefer f1=0,5", "needs weights"),
        ("solve knapsack.100.2 --include 1 --algorithm nsga2", "cannot keep include '1'; moead_guided can"),
        ("score items.csv --reference knapsack.750.4", "true front of knapsack.750.4 is not known"),
        ("generate --items 2000000000", "items"),
        ("score .", ".: "),
        ("init items.csv/study", "cannot be written"),
    ],
)
def test_a_fault_is_one_message(arguments, message):
    result = CliRunner().invoke(main, arguments.split(), catch_exceptions=False)
    assert (bool(result.exit_code), result.stdout) == (True, "")
    assert message in result.stderr


def test_init_overwrites_nothing(folder):
    (folder / "projects.csv").write_text("mine")
    assert "exists already" in CliRunner().invoke(main, ["init", "."]).stderr
    assert {path.name for path in folder.iterdir()} == {"items.csv", "projects.csv"}


def test_a_terminal_gets_a_progress_bar_beside_the_data():
    import termios

    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    command = ["nsga-osd", "solve", "knapsack.100.2", *SHORT]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=theirs, text=True, env=environment())
    assert b"%|" in os.read(ours, 4096)
    assert done.stdout == printed(*command[1:])


SHEET = "Plan,Gain (€),Risk,Cost\n<b>北京</b>,9,3,5\n$x$,-1,1,1\nC,4,1,4\nTotal,12,5,10\n"
STATED = ["--maximize", "Gain (€)", "--minimize", "Risk", "--limit", "Cost >= 4", "--limit", "Risk <= 4"]


@pytest.mark.parametrize("command", ["solve", "exact"])
def test_a_stated_problem_comes_back_in_its_own_words(command, folder):
    (folder / "plan.csv").write_text(SHEET)
    result = CliRunner().invoke(main, [command, "plan.csv", *STATED], catch_exceptions=False)
    rows = [line.removesuffix(",true").removesuffix(",proven") for line in result.stdout.splitlines()]
    assert rows == [
        "Gain (€),Risk,Cost,Risk used,items",
        "4,1,4,1,C",
        "9,3,5,3,<b>北京</b>",
        "13,4,9,4,<b>北京</b>|C",
    ]
    assert all(text in result.stderr for text in ("3 items", "minimise Risk", "Cost >= 4", "line 5 'Total'"))
    (folder / "front.csv").write_text(result.stdout)
    assert table("score", "front.csv", *STATED[:4], "--origin", "0,5")["hypervolume"][0] == 4 * 4 + 5 * 2 + 4
    assert table(command, "plan.csv", *STATED, "--prefer", "gain (€)=1, Risk=3")["items"].tolist() == ["C"]
    started = table(
        "solve", "plan.csv", *STATED, "--start", "front.csv", "--population", "3", "--evaluations", "3"
    )
    assert len(started) == 3


def test_minimised_values_need_saying(folder):
    (folder / "ours").write_text("5 1\n2 3\n")
    (folder / "theirs").write_text("-5 -1\n-2 -3\n")
    assert "--negated" in CliRunner().invoke(main, ["score", "ours", "--reference", "theirs"]).stderr
    mixed = ["score", "theirs", "--reference", "ours", "--negated"]
    assert "--negated holds for every file" in CliRunner().invoke(main, mixed).stderr
    assert table("score", "theirs", "ours", "--negated", "--origin", "6,4")["hypervolume"].tolist() == [
        11 * 5 + 8 * 2,
        6,
    ]
    assert table("score", "ours", "--negated", "--origin", "6,4")["hypervolume"][0] == 6


def test_a_hypervolume_out_of_reach_is_labelled(folder):
    points = np.random.default_rng(1).dirichlet(np.ones(8), 140) + 1
    np.savetxt(folder / "many", points)
    scores = table("score", "many")
    assert scores["approximate"][0]
    assert scores["hypervolume"][0] == pytest.approx(
        moocore.hypervolume(points, [0] * 8, maximise=True), rel=0.01
    )


def test_it_warns_if_no_item_fits():
    assert "no item fits" in CliRunner().invoke(main, ["exact", "items.csv", "--capacity", "1"]).stderr


def test_ctrl_c_prints_the_best_front_so_far(folder):
    printed("exact", "knapsack.100.3", "--recompute", "--time-limit", "0")  # compiles
    command = ["nsga-osd", "exact", "knapsack.250.4", "--checkpoints", "saved"]
    process = subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=environment(),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not list(folder.glob("saved/*.npz")):
        assert process.poll() is None
        time.sleep(0.1)
    process.send_signal(signal.SIGINT)
    data, messages = process.communicate(timeout=60)
    assert (process.returncode, "NOT PROVEN: it was interrupted" in messages) == (130, True)
    assert len(data.splitlines()) > 100


def test_score_counts_a_failed_run_and_asks_about_optuna(folder):
    (folder / "failed").write_text("")
    (folder / "trials").write_text(
        "number,values_0,values_1,state\n0,1,4,COMPLETE\n1,2,2,COMPLETE\n2,,,FAIL\n"
    )
    scores = table("score", "failed", "--reference", "knapsack.100.2")
    assert scores[["points", "hypervolume", "igd_plus"]].to_numpy().tolist() == [[0, 0, np.inf]]
    assert "--minimize values_0 --minimize values_1" in CliRunner().invoke(main, ["score", "trials"]).stderr
    options = ["--minimize", "values_0", "--minimize", "values_1", "--origin", "5,5"]
    assert table("score", "trials", *options)["hypervolume"].tolist() == [10]


def test_a_run_file_is_listed_with_its_items_and_starts_another_run(folder):
    config = {
        "instances": [{"path": "items.csv", "capacities": [7]}],
        "algorithms": ["nsga2"],
        "evaluations": 400,
    }
    (cell,) = planned(config, folder).cells.values()
    listed = table("score", run := str(run_cell(cell, 1, folder)), "--items")
    started = table("solve", "items.csv", "--capacity", "7", "--start", run, "--evaluations", "200")
    assert len(listed) > 1
    assert listed[["f1", "f2", "items"]].equals(started)
