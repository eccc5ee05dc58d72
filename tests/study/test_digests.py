"""Which edits give a cell another name."""

import pytest
from workspace import SMALL, planned, run_cell

from nsga_osd.digests import code_digest


def write_modules(root, package, edited=None):
    """A package that imports a module of its own and a library that lies beside it."""
    (root / package).mkdir(parents=True)
    sources = {
        f"{package}/__init__.py": "",
        f"{package}/main.py": "import library\nfrom . import helper\ndef solve(): ...\n",
        f"{package}/helper.py": "edited = 1" * (edited == "helper"),
        "library.py": "edited = 1" * (edited == "library"),
    }
    for name, text in sources.items():
        (root / name).write_text(text)
    return root


def test_libraries_installed_beside_this_package_do_not_count(tmp_path):
    plain, library, helper = (
        code_digest("nsga_osd.main", root=write_modules(tmp_path / str(edited), "nsga_osd", edited))
        for edited in (None, "library", "helper")
    )
    assert plain == library != helper


@pytest.mark.parametrize("installed", [False, True])
def test_modules_beside_a_function_count_unless_it_is_installed(installed, tmp_path, monkeypatch):
    config = SMALL | {"algorithms": [{"name": "Theirs", "function": "theirs.main:solve"}]}
    names = []
    for edited in (None, "library", "helper"):
        root = write_modules(tmp_path / str(edited), "theirs", edited)
        monkeypatch.syspath_prepend(root)
        names += planned(config, tmp_path if installed else root).cells
    plain, library, helper = names
    assert plain != helper
    assert (plain == library) == installed


@pytest.mark.parametrize(
    ("statement", "file"),
    [
        ("from mylib import operators", "mylib/operators/__init__.py"),
        ("import mylib.operators.cross", "mylib/__init__.py"),
        ("import os; from mylib.operators import cross as c", "mylib/operators/cross.py"),
        ("def f():\n    from mylib.operators.cross import *", "mylib/operators/__init__.py"),
    ],
)
def test_every_way_of_importing_counts(statement, file, tmp_path):
    digests = []
    for place, text in enumerate(("x = 1", '"""Words."""\nx = (1)  # more words', "x = 2")):
        root = tmp_path / str(place)
        (root / "mylib/operators").mkdir(parents=True)
        for name in ("mylib/__init__.py", "mylib/operators/__init__.py", "mylib/operators/cross.py"):
            (root / name).write_text(text if name == file else "")
        (root / "main.py").write_text(statement)
        digests.append(code_digest("main", root=root, package=None))
    assert digests[0] == digests[1] != digests[2]


@pytest.mark.parametrize(
    ("line", "helper"),
    [
        ("sys.path.insert(0, str(Path(__file__).parent / 'lib'))", "study/lib/knobs.py"),
        ("sys.path.append(os.path.join(os.path.dirname(__file__), 'a', 'b'))", "study/a/b/knobs.py"),
        ("sys.path.append(str(Path(__file__).parent.parent / 'common'))", "common/knobs.py"),
        ("", "on_python_path/knobs.py"),
    ],
)
def test_a_helper_that_is_reached_through_sys_path_counts(line, helper, tmp_path, monkeypatch):
    names = []
    for place, rate in enumerate(("0.1", "0.10", "0.2")):
        root = tmp_path / str(place)
        for name, text in (
            ("study/mine.py", f"{line}\nimport knobs\ndef solve(): ..."),
            (helper, f"RATE = {rate}"),
        ):
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text)
        monkeypatch.setenv("PYTHONPATH", str(root / "on_python_path"))
        names += planned(SMALL | {"algorithms": [{"function": "mine:solve"}]}, root / "study").cells
    assert names[0] == names[1] != names[2]


def test_an_import_that_only_shows_at_run_time_gets_a_warning(tmp_path):
    (tmp_path / "hidden_helper.py").write_text("")
    (tmp_path / "dynamic.py").write_text(
        "def solve(instance, **budget):\n    __import__('hidden_' + 'helper')\n    return [[0] * "
        "instance.n_items]"
    )
    (cell,) = planned(SMALL | {"algorithms": [{"function": "dynamic:solve"}]}, tmp_path).cells.values()
    with pytest.warns(UserWarning, match="hidden_helper.py, which the workflow cannot watch"):
        run_cell(cell, 1, tmp_path)
