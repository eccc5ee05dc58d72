"""What the Snakemake rules need to know: their files, and the fingerprints that make them rerun."""

import json
import sys
from collections.abc import Iterator
from functools import cached_property
from itertools import count, groupby
from pathlib import Path

from nsga_osd.digests import code_digest, digest, file_digest
from nsga_osd.files import SHIPPED, write_text
from nsga_osd.paper import outputs
from nsga_osd.study import paths
from nsga_osd.study.cells import Cell, kernel_digest
from nsga_osd.study.plan import Study
from nsga_osd.study.subjects import WITH_ETH_FRONT

_CLUSTER_BLOCK = 30
_STAGE_CODE = {
    "measures": "nsga_osd.analysis.measuring",
    "tables": "nsga_osd.analysis.tables",
    "figures": "nsga_osd.plots.drawing",
    "report": "nsga_osd.report.page",
}


class Jobs:
    step = (sys.executable, "-m", "nsga_osd.steps")

    def __init__(self, study: Study) -> None:
        self.study = study
        self.folder = f"results/studies/{study.config['study']}" if study.config["study"] else "results"
        self.measures = f"{self.folder}/.state/measures.npz"
        self.runs_table = f"{self.folder}/tables/runs.csv"
        self.page = f"{self.folder}/report.html"
        self.stamp_pattern = f"{self.folder}/.state/stamps/{{stage}}/{{fingerprint}}.json"
        self.tables, self.figures = outputs.tables(study), outputs.figures(study)
        self.batches = {
            batch: [figure for figure in self.figures if figure.batch == batch]
            for batch in dict.fromkeys(figure.batch for figure in self.figures)
        }

    def table_file(self, table: outputs.Output, extension: str) -> str:
        return f"{self.folder}/tables/{table.name}.{extension}"

    def figure_file(self, figure: outputs.Output, extension: str) -> str:
        return f"{self.folder}/figures/{figure.name}.{extension}"

    @cached_property
    def products(self) -> list[str]:
        tables = [self.table_file(table, kind) for table in self.tables for kind in outputs.TABLE_FORMATS]
        figures = [
            self.figure_file(figure, kind) for figure in self.figures for kind in outputs.FIGURE_FORMATS
        ]
        return [self.runs_table, *tables, *figures, self.page]

    @cached_property
    def stamps(self) -> dict[str, str]:
        """For each stage a file named after all that it depends on, which also hands it the config."""
        study = self.study
        config = {key: value for key, value in study.config.items() if key != "seeds_per_job"}
        cells = [slot.cell.name for slot in study.all_slots]
        inputs = digest([config, cells, [subject.front_key for subject in study.subjects.values()]])
        printed = [file_digest(path) for path in sorted((SHIPPED / "resources" / "paper").glob("*.csv"))]
        templates = [file_digest(path) for path in sorted(Path(__file__).parents[1].glob("report/*.jinja"))]
        fingerprints = {"plan": inputs}
        for stage, module in _STAGE_CODE.items():
            fingerprints[stage] = digest(
                [inputs, code_digest(module), printed, templates * (stage == "report")]
            )
        return {
            stage: self.stamp_pattern.format(stage=stage, fingerprint=key)
            for stage, key in fingerprints.items()
        }

    def write_stamp(self, path: Path) -> None:
        """Also removes what an earlier config produced and this one does not: it would look current."""
        for earlier in path.parent.glob("*.json"):
            for product in set(json.loads(earlier.read_bytes())["products"]) - set(self.products):
                Path(product).unlink(missing_ok=True)
            earlier.unlink()
        write_text(path, json.dumps({"config": self.study.config, "products": self.products}))

    def prerequisites(self, cell: Cell) -> list[str]:
        files = [paths.INSTANCE.format(benchmark=cell.subject.benchmark)] if cell.subject.benchmark else []
        if cell.kind == "native":
            algorithm = cell.settings.algorithm
            files.append(paths.COMPILED.format(algorithm=algorithm, code=kernel_digest(algorithm)))
        return files

    def figure_prerequisites(self, batch: str) -> list[str]:
        readings = [
            figure.reading for figure in self.batches[batch] if figure.kind == "regions" and figure.reading
        ]
        slots = (outputs.division_example(self.study, reading) for reading in readings)
        return [file for slot in slots if slot for file in self.prerequisites(slot.cell)]

    def fronts(self) -> list[str]:
        files = []
        for subject in self.study.subjects.values():
            if subject.benchmark in WITH_ETH_FRONT:
                files.append(paths.ETH_FRONT.format(benchmark=subject.benchmark))
            if subject.front == "exact":
                files += paths.exact_ranges(subject.front_key)
        return files

    @cached_property
    def _missing_seeds(self) -> dict[str, list[int]]:
        return {
            name: [
                seed for seed in self.study.seeds if not Path(paths.RUN.format(cell=name, seed=seed)).exists()
            ]
            for name in self.study.cells
        }

    def finished_runs(self) -> list[str]:
        return [
            paths.RUN.format(cell=name, seed=seed)
            for name, missing in self._missing_seeds.items()
            for seed in sorted(set(self.study.seeds) - set(missing))
        ]

    def missing_runs(self, on_cluster: bool) -> list[str]:
        """The run files to make, or the receipts of the blocks that will make them."""
        size = self.study.config["seeds_per_job"] or (_CLUSTER_BLOCK if on_cluster else 1)
        targets = []
        for name, missing in self._missing_seeds.items():
            # Python code would hold Snakemake's GIL, so it always gets a process of its own.
            if size == 1 and self.study.cells[name].kind == "native":
                targets += [paths.RUN.format(cell=name, seed=seed) for seed in missing]
            else:
                targets += [_unused_receipt(name, block[0], block[-1]) for block in _blocks(missing, size)]
        return targets


def _blocks(seeds: list[int], size: int) -> Iterator[list[int]]:
    for _, pairs in groupby(enumerate(seeds), key=lambda pair: pair[1] - pair[0]):
        consecutive = [seed for _, seed in pairs]
        yield from (consecutive[start : start + size] for start in range(0, len(consecutive), size))


def _unused_receipt(cell: str, first: int, last: int) -> str:
    """An old receipt may outlive its run files."""
    receipts = (
        paths.BLOCK.format(cell=cell, first=first, last=last, attempt=attempt) for attempt in count(1)
    )
    return next(receipt for receipt in receipts if not Path(receipt).exists())
