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
    own_seconds: float  # of CPU, without its children


def cost_of(*command: object, folder: Path = ROOT, **environment: str) -> Cost:
    with tempfile.TemporaryFile("w+") as log:
        started, peak, own = time.perf_counter(), 0, 0.0
        streams = {"stdout": log, "stderr": subprocess.STDOUT}
        process = psutil.Popen(list(map(str, command)), cwd=folder, env=os.environ | environment, **streams)
        while process.poll() is None:
            with suppress(psutil.Error):
                own = sum(process.cpu_times()[:2])
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(min(0.2, 0.005 + (time.perf_counter() - started) / 100))
        seconds = time.perf_counter() - started
        log.seek(0)
        if process.returncode:
            raise SystemExit(log.read())
        return Cost(round(seconds, 2), peak // 10**6, log.read(), own)


def snakemake(folder: Path, *arguments: object, **environment: str) -> Cost:
    command = (BIN / "snakemake", "--directory", folder, "--cores", CORES, *arguments)
    start = folder if "--snakefile" in arguments else ROOT
    return cost_of(*command, folder=start, **environment)


def kirliks_instances() -> list[tuple[Path, Path]]:
    """Each with its known front, if kirlik/ lies beside the folder that NSGA_OSD_REFERENCE_DATA names."""
    folder = Path(os.environ.get("NSGA_OSD_REFERENCE_DATA", "")).parent / "kirlik"
    paths = sorted(folder.glob("KP_*.dat"), key=lambda path: (path.name[:6], len(path.name), path.name))
    return [(path, path.with_name(f"EffSet_{path.stem}.txt")) for path in paths]
