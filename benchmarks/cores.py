"""A simulation of the whole paper on more cores than this machine has.

The real workflow runs once in blocks, and Snakemake records the time and inputs of each job.
They are then replayed on many cores, behind one scheduler that spends the measured time on each job.
"""

import heapq
import json
import tempfile
from base64 import urlsafe_b64decode
from pathlib import Path

import pandas as pd
from processes import snakemake

CORES = (2, 4, 8, 16, 32, 64)


def recorded(folder: Path) -> list[dict]:
    """Each job's rule, files and seconds, from the metadata that Snakemake keeps."""
    jobs: dict[int, dict] = {}
    for path in (folder / ".snakemake" / "metadata").rglob("*"):
        if path.is_file():
            record = json.loads(path.read_text())
            name = urlsafe_b64decode(
                "".join(path.relative_to(folder / ".snakemake/metadata").parts).replace("@", "")
            ).decode()
            job = jobs.setdefault(record["job_hash"], record | {"outputs": [], "seconds": 0})
            job["outputs"].append(name)
            job["seconds"] = max(job["seconds"], record["endtime"] - record["starttime"])
    return list(jobs.values())


def replayed(jobs: list[dict], cores: int, overhead: float) -> float:
    maker = {name: index for index, job in enumerate(jobs) for name in job["outputs"]}
    needs = [{maker[name] for name in job["input"] if name in maker} for job in jobs]
    pending, running, done, clock = set(range(len(jobs))), [], set(), 0.0
    while pending or running:
        for index in sorted(index for index in pending if needs[index] <= done)[: cores - len(running)]:
            clock += overhead
            heapq.heappush(running, (clock + jobs[index]["seconds"], index))
            pending.remove(index)
        finished, index = heapq.heappop(running)
        clock = max(clock, finished)
        done.add(index)
    return clock


def measure() -> pd.DataFrame:
    with tempfile.TemporaryDirectory() as name:
        folder, blocks = Path(name), ("--config", "seeds_per_job=30")
        real = snakemake(folder, *blocks, NSGA_OSD_CACHE=str(folder / "cache"))
        jobs, planning = recorded(folder), snakemake(folder, *blocks).seconds
    overhead = max(real.own_seconds - planning, 0) / len(jobs)
    rows = [(cores, round(planning + replayed(jobs, cores, overhead))) for cores in CORES]
    rows += [
        ("unlimited", round(planning + replayed(jobs, len(jobs), overhead))),
        ("2, measured", round(real.seconds)),
    ]
    return pd.DataFrame(rows, columns=["cores", "seconds, simulated"])
