"""The release that the targets are measured against, unpacked from git beside the results."""

import subprocess
import tarfile
from functools import cache
from io import BytesIO
from pathlib import Path

from processes import ROOT

RELEASE = "5dd7941"


@cache
def unpacked() -> Path:
    folder = ROOT / "results" / "benchmarks" / RELEASE
    if not folder.exists():
        packed = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
        tarfile.open(fileobj=BytesIO(packed)).extractall(folder, filter="data")  # noqa: SIM115
    return folder
