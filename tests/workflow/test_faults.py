"""Interrupted, damaged and cramped workflows."""

import os
import resource
import shutil
import signal
import subprocess
import sys
import time

import pytest
from workspace import TABLE, Workspace, copy_project

LONGER = {"seeds": 12, "population": 200, "evaluations": 400_000}


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    study = Workspace(tmp_path_factory.mktemp("undisturbed"), **LONGER)
    study.run(TABLE)
    return study.tables()


def stop_when(condition, process, number):
    while not condition():
        assert process.poll() is None, process.communicate()[0]
        time.sleep(0.01)
    os.killpg(process.pid, number)
    output = process.communicate(timeout=120)[0]
    assert process.returncode
    return output


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_workflow_goes_on(number, undisturbed, tmp_path):
    study = Workspace(tmp_path, **LONGER)
    output = stop_when(lambda: len(study.run_files()) > 4, study.start(TABLE, process_group=0), number)
    assert "Traceback" not in output
    if number == signal.SIGKILL:
        assert "snakemake --unlock" in study.fail(TABLE).splitlines()[-1]
        study.run("--unlock")
    assert 0 < study.run(TABLE)["run"] <= 24 - 3
    assert study.tables() == undisturbed


def test_ctrl_c_does_not_wait_for_a_run_of_hours(tmp_path):
    study = Workspace(tmp_path, population=2000, evaluations=10**10, algorithms=["nsga2_osd"])
    stop_when((tmp_path / "results/runs").exists, study.start(TABLE, process_group=0), signal.SIGINT)
    assert not study.run_files()


def test_a_full_disk(undisturbed, tmp_path):
    """A limit on the size of files makes writes fail halfway, as a full disk does."""
    study = Workspace(tmp_path, **LONGER)
    study.run("results/instances/knapsack.100.2")
    limit = (resource.RLIMIT_FSIZE, (4000, 4000))
    process = study.start(TABLE, preexec_fn=lambda: resource.setrlimit(*limit))
    assert "File too large" in process.communicate()[0]
    assert process.returncode
    assert not list(tmp_path.glob("results/**/*.partial"))
    study.run(TABLE)
    assert study.tables() == undisturbed


def test_a_damaged_run_is_named_and_never_used(tmp_path):
    study = Workspace(tmp_path)
    study.run(TABLE)
    tables, (victim, *_) = study.tables(), sorted(study.run_files())
    victim.write_bytes(victim.read_bytes()[:500])
    output = study.fail(TABLE)
    assert f"{victim.relative_to(tmp_path)}: cut off or corrupt" in output
    assert "Delete this file" in output
    victim.unlink()
    assert study.run("results/tables/runs.csv", TABLE)["run"] == 1
    assert study.tables("table_4") == tables


def test_a_bad_config_starts_no_job(tmp_path):
    output = Workspace(tmp_path, evaluatoins=5).fail()
    assert "evaluatoins: unknown key; the nearest valid one is 'evaluations'" in output
    assert not (tmp_path / "results").exists()


def test_concurrent_cold_starts_in_awkward_paths(tmp_path):
    project = copy_project(tmp_path / "mon projet é")
    studies = [Workspace(tmp_path / f"étude n° {n}", project, algorithms=["moead_zhang"]) for n in (1, 2)]
    for study in studies:
        study.environment["NSGA_OSD_CACHE"] = str(tmp_path / "caché ici")
    for process in [study.start(TABLE) for study in studies]:
        output = process.communicate()[0]
        assert process.returncode == 0, output
    assert studies[0].tables() == studies[1].tables() != {}


def test_a_read_only_install_and_home(tmp_path):
    project, home = copy_project(tmp_path / "project"), tmp_path / "home"
    study = Workspace(tmp_path / "study", project, algorithms=["moead_zhang"])
    for folder in (home, tmp_path / "scratch"):
        folder.mkdir()
    for name in ("NSGA_OSD_CACHE", "NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "XDG_CONFIG_HOME"):
        study.environment.pop(name, None)
    study.environment |= {"HOME": str(home), "TMPDIR": str(tmp_path / "scratch")}
    if os.geteuid() == 0:
        if not shutil.which("setpriv"):
            pytest.skip("root ignores permissions, and setpriv is missing")
        study.launcher = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
    subprocess.run(["chmod", "-R", "a-w", project, home], check=True)
    assert subprocess.run([*study.launcher, sys.executable, "-c", f"open('{home}/x', 'w')"]).returncode
    study.run()
    assert (study.folder / "results/report.html").exists()
