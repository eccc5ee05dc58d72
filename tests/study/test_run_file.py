from pathlib import Path

import numpy as np
import pytest
from workspace import SMALL, planned, run_cell

from nsga_osd import solve
from nsga_osd.errors import InputError
from nsga_osd.files import read_arrays, write_arrays
from nsga_osd.formats.run import read_run_file


def read_run(path, cell, seed):
    return read_run_file(path, cell.header | {"seed": seed})[1]


@pytest.fixture
def written(tmp_path):
    study = planned(SMALL | {"instances": [{"name": "x", "generate": {"items": 70}}]}, tmp_path)
    cell = study.cells[study.comparison[0].cell]
    return cell, run_cell(cell, 2, tmp_path)


def test_it_holds_the_whole_run(written):
    cell, path = written
    run, result = (
        read_run(path, cell, 2),
        solve(cell.instance.problem, seed=2, population=10, evaluations=400),
    )
    assert np.array_equal(np.unpackbits(run.solutions, axis=1, count=70), result.solutions)
    assert np.array_equal(run.objectives, result.objectives)
    np.testing.assert_equal(run.records, result.records)


def test_damage_is_noticed_or_harmless(written):
    cell, path = written
    whole, expected = path.read_bytes(), read_run(path, cell, 2)
    flipped = (whole[:at] + bytes([whole[at] ^ 0x10]) + whole[at + 1 :] for at in range(len(whole)))
    refusals = []
    for damaged in (*flipped, *(whole[:end] for end in range(0, len(whole), 7))):
        path.write_bytes(damaged)
        try:
            np.testing.assert_equal(read_run(path, cell, 2), expected)
        except InputError as error:
            refusals.append(str(error))
    assert len(refusals) > len(whole) / 2
    assert all(str(path) in text and "Delete this file" in text for text in refusals)


def test_another_run_a_later_format_and_a_pickle_are_refused(written):
    cell, path = written
    with pytest.raises(InputError, match="its seed differs"):
        read_run(path, cell, 3)
    header, arrays = read_arrays(path, "")
    write_arrays(path, header | {"format_version": 99}, **arrays)
    with pytest.raises(InputError, match="format version 99"):
        read_run(path, cell, 2)
    write_arrays(path, header, **arrays | {"objectives": np.array([{}])})
    with pytest.raises(InputError, match="corrupt"):
        read_run(path, cell, 2)


def test_a_file_of_format_version_1_opens():
    """Never rewrite this file: it stands for those on users' disks."""
    path = Path(__file__).parents[1] / "release/5dd7941/run_format_1.npz"
    _, run = read_run_file(path, {"seed": 2})
    assert (run.objectives.shape, run.solutions.shape) == ((10, 2), (10, 9))
    assert {name: len(values) for name, values in run.records.items()} == dict.fromkeys(
        ("hypervolume", "overlapping", "repairs", "outer"), 40
    )
