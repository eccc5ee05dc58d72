"""The files that each job after the runs reads, and the settings that it depends on."""

import json
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

from nsga_osd.digests import digest
from nsga_osd.files import write_text
from nsga_osd.study import paths
from nsga_osd.study.output import FORMATS, Output
from nsga_osd.study.plan import Slot, Study
from nsga_osd.study.subjects import WITH_ETH_FRONT, Subject


class Jobs:
    def __init__(self, study: Study, outputs: list[Output]) -> None:
        self.study = study
        self.folder = f"results/studies/{study.config['study']}" if study.config["study"] else "results"
        self.runs_table, self.page = f"{self.folder}/tables/runs.csv", f"{self.folder}/report.html"
        self.tables = {output.name: output for output in outputs if output.folder == "tables"}
        self.figures = {output.name: output for output in outputs if output.folder == "figures"}
        self.subjects = {subject.slug: subject for subject in study.subjects.values()}

    def file(self, output: Output, extension: str) -> str:
        return f"{self.folder}/{output.folder}/{output.name}.{extension}"

    def fragment(self, table: Output) -> str:
        """The table as the report shows it."""
        return f"{self.folder}/.state/tables/{table.name}.json"

    def measure(self, kind: str, **names: str) -> str:
        return f"{self.folder}/{paths.MEASURES[kind].format(**names)}"

    def measure_of(self, kind: str, slot: Slot) -> str:
        return self.measure(kind, cell=slot.cell.name, instance=slot.subject.slug, reading=slot.reading)

    def measures(self, slots: Iterable[Slot], kinds: str) -> list[str]:
        return list(dict.fromkeys(self.measure_of(kind, slot) for slot in slots for kind in kinds.split()))

    def compared(self, instance: str, reading: str) -> list[Slot]:
        return self.study.slots(reading, self.subjects[instance])

    def front_inputs(self, instance: str) -> list[str]:
        subject = self.subjects[instance]
        files = paths.exact_ranges(subject.front_key) if subject.front == "exact" else []
        if subject.benchmark in WITH_ETH_FRONT:
            files.append(paths.ETH_FRONT.format(benchmark=subject.benchmark))
        if subject.front in ("union", "eth"):  # the union stands in for a front that cannot be fetched
            files += self.measures(self.slots_on(subject), "points")
        return files

    def front_settings(self, instance: str) -> list[Any]:
        subject = self.subjects[instance]
        return [
            subject.front,
            subject.front_key,
            subject.problem.checksum,
            subject.problem.objective_names,
            subject.corner.tolist(),
            digest(self.front_inputs(instance)),
        ]

    def slots_on(self, subject: Subject) -> list[Slot]:
        return [slot for slot in self.study.all_slots if slot.subject is subject]

    def settings(self, slots: Iterable[Slot], *more: Any) -> str:
        """A digest, since Snakemake stores the params with every output file."""
        uses = [(slot.cell.name, slot.subject.name, slot.reading, slot.label, slot.group) for slot in slots]
        return digest([uses, more])

    def settings_of(self, output: Output) -> str:
        return self.settings(output.slots, output.maker, output.caption, output.reading, output.context)

    def files_of(self, outputs: Iterable[Output]) -> list[str]:
        return [self.file(output, kind) for output in outputs for kind in FORMATS[output.folder]]

    @cached_property
    def products(self) -> list[str]:
        study = self.study
        measures = self.measures(study.all_slots, " ".join(paths.MEASURES.keys() - {"wilcoxon"}))
        measures += self.measures(study.comparison, "wilcoxon")
        outputs = self.files_of([*self.tables.values(), *self.figures.values()])
        return [self.page, self.runs_table, *outputs, *sorted(measures)]

    def last_line(self, targets: set[str]) -> str:
        if targets and not targets & {"all", "publish", self.page}:
            return "Done."  # the report may be missing or out of date
        return f"Done. Open {self.page}; the files are in {self.folder}/tables and {self.folder}/figures."

    def remove_stale_products(self, root: Path) -> None:
        """What an earlier config produced and this one does not would look current."""
        state = root / self.folder / ".state"
        for listing in (*state.glob("products.json"), *state.glob("stamps/*/*.json")):  # as 1.0 kept them
            for product in set(json.loads(listing.read_bytes())["products"]) - set(self.products):
                (root / product).unlink(missing_ok=True)
            listing.unlink()
        write_text(state / "products.json", json.dumps({"products": self.products}))
