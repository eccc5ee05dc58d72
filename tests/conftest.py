import os
from pathlib import Path

import pytest

os.environ["NSGA_OSD_OFFLINE"] = "1"


@pytest.fixture(scope="session")
def data():
    folder = os.environ.get("NSGA_OSD_REFERENCE_DATA")
    if not folder:
        pytest.skip("NSGA_OSD_REFERENCE_DATA does not name the folder of public reference files")
    return Path(folder)


def pytest_collection_modifyitems(items):
    """The slow files first, so that no core waits for the other at the end."""
    items.sort(key=lambda item: item.path.parent.name not in ("workflow", "jit"))
