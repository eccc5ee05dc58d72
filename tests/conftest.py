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
