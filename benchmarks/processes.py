"""Wall time and peak memory of a command with all its children."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

ROOT = Path(__file__).resolve().parents[1]
BIN = Path(sys.executable).parent
CORES = 2


class Cost(NamedTuple):
    seconds: float
    megabytes: int
    output: str


def cost_of(*command: object, folder: Path = ROOT, **environment: str) -> Cost:
    with tempfile.TemporaryFile("w+") as log:
        started, peak = time.perf_counter(), 0
        streams = {"stdout": log, "stderr": subprocess.STDOUT}
        process = psutil.Popen(list(map(str, command)), cwd=folder, env=os.environ | environment, **streams)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(min(0.2, 0.005 + (time.perf_counter() - started) / 100))
        seconds = time.perf_counter() - started
        log.seek(0)
        if process.returncode:
            raise SystemExit(log.read())
        return Cost(round(seconds, 2), peak // 10**6, log.read())


def snakemake(folder: Path, *arguments: object, **environment: str) -> Cost:
    return cost_of(BIN / "snakemake", "--directory", folder, "--cores", CORES, *arguments, **environment)
