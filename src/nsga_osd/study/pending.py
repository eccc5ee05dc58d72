"""Which run files a job asks Snakemake for, and whether they are made one by one or in blocks."""

import math
import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import count, groupby
from pathlib import Path

from nsga_osd.study import paths
from nsga_osd.study.cells import kernel_digest
from nsga_osd.study.outside_fronts import front_files
from nsga_osd.study.plan import Study

_LARGEST_BLOCK = 30
_CORES_THAT_ONE_SCHEDULER_FEEDS = 4


@dataclass(frozen=True)
class Mode:
    """What this call of Snakemake is about to do."""

    executes: bool = True
    cores: int | None = 1  # None on a cluster
    has_cheap_jobs: bool = True  # a job is a thread, not a new Snakemake
    lists_every_run: bool = True  # planning costs 3 ms a file, so by default finished runs are left out
    repeats: str = ""  # finished runs are forced: by the rule run or run_block, or with all others


class Pending:
    def __init__(self, study: Study, root: Path, mode: Callable[[], Mode]) -> None:
        self.study, self.root, self._ask_mode = study, root, mode

    @cached_property
    def mode(self) -> Mode:
        return self._ask_mode()

    @cached_property
    def _finished(self) -> dict[str, dict[int, int]]:
        """For each cell, the time of each seed's file."""
        found: dict[str, dict[int, int]] = {name: {} for name in self.study.run_cells}
        for name, times in found.items():
            with suppress(FileNotFoundError), os.scandir(self.root / paths.RUNS / name) as files:
                for file in files:
                    match = re.fullmatch(r"seed_(\d+)\.npz", file.name)
                    if match and int(match[1]) in self.study.seeds[name]:
                        times[int(match[1])] = file.stat().st_mtime_ns
        return {name: {} for name in found} if self.mode.repeats else found

    @cached_property
    def block_size(self) -> int:
        if self.mode.repeats == "run":  # Snakemake forces only jobs of the rule that is named
            return 1
        if given := self.study.config["seeds_per_job"]:
            return given
        cores = self.mode.cores
        if cores is None or not self.mode.has_cheap_jobs:
            return _LARGEST_BLOCK
        if cores <= _CORES_THAT_ONE_SCHEDULER_FEEDS:
            return 1
        missing = sum(len(self.study.seeds[name]) - len(done) for name, done in self._finished.items())
        return min(max(math.ceil(missing / cores), 1), _LARGEST_BLOCK)

    @cached_property
    def _to_make(self) -> dict[str, list[str]]:
        targets = {}
        for name, finished in self._finished.items():
            missing = [seed for seed in self.study.seeds[name] if seed not in finished]
            if (self.block_size == 1 and self.mode.repeats != "run_block") or not self.mode.executes:
                targets[name] = [paths.RUN.format(cell=name, seed=seed) for seed in missing]
            else:
                targets[name] = [
                    self._new_receipt(name, block) for block in _blocks(missing, self.block_size)
                ]
        return targets

    def missing(self) -> list[str]:
        """The run files to make, or the receipts of the blocks that will make them."""
        return [target for targets in self._to_make.values() for target in targets]

    def runs_of(self, name: str) -> list[str]:
        cell = self.study.cells[name]
        if cell.kind == "fronts":
            return [str(path) for path in front_files(cell.entry, cell.subject)]
        finished, receipts = self._finished[name], {}
        if not self.mode.lists_every_run:
            seeds = sorted(finished, key=finished.__getitem__)[-1:]  # the newest stands for all
        else:
            # A receipt goes on standing for its runs, or Snakemake would see the inputs change.
            receipts = {file: held for file, held in self._receipts(name) if held <= finished.keys()}
            seeds = sorted(set(finished).difference(*receipts.values() if self.mode.executes else ()))
        return [*(paths.RUN.format(cell=name, seed=seed) for seed in seeds), *receipts, *self._to_make[name]]

    def prerequisites(self, name: str, seed: int | None = None) -> list[str]:
        if not self.mode.lists_every_run and seed in self._finished[name]:
            return []  # else making one of them anew would repeat this run
        cell = self.study.cells[name]
        files = [paths.INSTANCE.format(benchmark=cell.subject.benchmark)] if cell.subject.benchmark else []
        if cell.kind == "native":
            algorithm = cell.settings.algorithm
            files.append(paths.COMPILED.format(algorithm=algorithm, code=kernel_digest(algorithm)))
        return files

    def checkpoints(self) -> list[str]:
        """They must outlive a failed job, so they count as output only where nothing runs."""
        exist = (self.root / paths.EXACT_CHECKPOINTS).is_dir()
        return [paths.EXACT_CHECKPOINTS] if exist and not self.mode.executes else []

    def _receipts(self, name: str) -> Iterator[tuple[str, set[int]]]:
        folder = Path(paths.BLOCK).parents[1] / name
        for file in sorted((self.root / folder).glob("seeds_*")):
            first, last, _ = map(int, re.findall(r"\d+", file.name))
            yield str(folder / file.name), set(range(first, last + 1))

    def _new_receipt(self, cell: str, seeds: list[int]) -> str:
        """An old receipt may outlive its run files."""
        attempts = (f"{number}{'forced' * bool(self.mode.repeats)}" for number in count(1))
        receipts = (
            paths.BLOCK.format(cell=cell, first=seeds[0], last=seeds[-1], attempt=a) for a in attempts
        )
        return next(receipt for receipt in receipts if not (self.root / receipt).exists())


def _blocks(seeds: list[int], size: int) -> Iterator[list[int]]:
    for _, pairs in groupby(enumerate(seeds), key=lambda pair: pair[1] - pair[0]):
        consecutive = [seed for _, seed in pairs]
        yield from (consecutive[start : start + size] for start in range(0, len(consecutive), size))
