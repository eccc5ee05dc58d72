"""What was released still works. Never rewrite the recorded files: they stand for users' programs and disks."""

import json
from pathlib import Path

import pytest
import surface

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


@pytest.mark.parametrize(("algorithm", "alpha"), surface.PAPERS_FIVE)
def test_seeded_results_are_the_released_ones(algorithm, alpha):
    assert surface.seeded_results(algorithm, alpha) == RECORDED["results"][f"{algorithm} {alpha}"]
