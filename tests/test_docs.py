"""Runs the code blocks of the README and docs, in a study that `nsga-osd init` made."""

import re
import shlex
import subprocess

import pytest
import study_numbers
import yaml
from click.testing import CliRunner
from workspace import ROOT, environment, planned, run_cell

from nsga_osd.cli import main
from nsga_osd.study.config import schema

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCKS = [
    pytest.param(language, code, id=f"{page.stem}-{number}")
    for page in PAGES
    for number, (language, code) in enumerate(re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text()))
]


def run_line(line):
    """Workflows take minutes, so they are only planned here; other tests carry them out."""
    program = shlex.split(line)[0]
    if program == "make":
        line, folder = line.replace("make", "make --dry-run", 1), ROOT
    elif program == "snakemake":
        line, folder = line.replace("snakemake", "snakemake --dry-run --directory $OLDPWD", 1), ROOT
        line += " --config seeds=1"
    elif program == "pip":
        line, folder = line.replace("install", "install --dry-run --no-index --no-build-isolation", 1), ROOT
    elif program in ("source", "python3"):  # they only set up an environment
        return
    else:
        folder = "."
    script = f"cd {shlex.quote(str(folder))} && {line}"
    done = subprocess.run(["bash", "-c", script], env=environment(), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def run_config(text, folder):
    config = yaml.safe_load((folder / "config/config.yaml").read_text()) | yaml.safe_load(text)
    (folder / "their_fronts").mkdir()
    (folder / "their_fronts/knapsack.100.2.txt").write_text("3000 3000\n")
    study = planned(config, folder)
    for name in study.seeds:
        assert run_cell(study.cells[name], 1, folder).exists()


@pytest.mark.parametrize(("language", "code"), BLOCKS)
def test_an_example_runs(language, code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    CliRunner().invoke(main, ["init", "."], catch_exceptions=False)
    if language == "python":
        exec(code, {})
    elif language == "yaml":
        run_config(code, tmp_path)
    elif language == "snakemake":
        (tmp_path / "Snakefile").write_text(code)
        subprocess.run(["snakemake", "osd_all", "--dry-run"], env=environment(), check=True)
    else:
        assert language == "sh"
        for line in code.splitlines():
            run_line(line.split("  #")[0])


def test_links_lead_somewhere():
    for page in [*PAGES, ROOT / "config/README.md", *ROOT.glob("docs/results/*/*.md")]:
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), (page, target)


def test_every_config_key_is_documented():
    text = (ROOT / "config/README.md").read_text()
    assert [key for key in schema()["properties"] if f"`{key}`" not in text] == []


@pytest.mark.parametrize("page", study_numbers.PAGES, ids=lambda page: page.stem)
def test_the_studies_numbers_are_the_published_ones(page):
    assert page.read_text() == study_numbers.refreshed(page)
