"""The wheel, installed outside the checkout. Its dependencies are borrowed from this environment."""

import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

from workspace import ROOT


def test_the_wheel_solves_and_runs_a_study(tmp_path):
    def run(*command, folder=tmp_path):
        clean = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
        done = subprocess.run(command, cwd=folder, env=clean, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT)
    venv.create(tmp_path / "env")
    python, command = tmp_path / "env/bin/python", tmp_path / "env/bin/nsga-osd"
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", *tmp_path.glob("*.whl"))
    (packages,) = tmp_path.glob("env/lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    shipped = run(python, "-c", "from nsga_osd.files import SHIPPED; print(SHIPPED)")
    assert Path(shipped.strip()) == (packages / "nsga_osd").resolve()

    assert run(command, "solve", "knapsack.250.2").startswith("f1,f2,items\n")
    run(command, "init", "study")
    assert {path.name for path in tmp_path.glob("study/profiles/*")} == {"default", "slurm"}
    run(python, "-m", "snakemake", "--cores", "all", folder=tmp_path / "study")
    # Another library in the same environment must not change the names of runs.
    (packages / "numba.py").write_text("")
    digest = "from nsga_osd.digests import code_digest; print(code_digest('nsga_osd.algorithms.engine'))"
    assert run(python, "-c", digest) == run(sys.executable, "-c", digest)
    page = (tmp_path / "study/results/report.html").read_text()
    assert all(text in page for text in ("My study", "Random greedy", "projects", "true front (proven)"))
