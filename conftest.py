"""The examples in docstrings run in a folder of their own, which holds a released study's runs."""

import shutil
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def _folder_for_examples(request):
    if isinstance(request.node, pytest.DoctestItem):
        folder = request.getfixturevalue("tmp_path")
        shutil.copytree(Path(__file__).parent / "tests/release/5dd7941/runs", folder / "results/runs")
        request.getfixturevalue("monkeypatch").chdir(folder)
