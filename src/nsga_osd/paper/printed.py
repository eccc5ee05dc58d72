"""Which cells were run as in the paper. Only those may be compared with it."""

import csv
from functools import cache
from typing import TYPE_CHECKING

from nsga_osd.algorithms.catalogue import resolve
from nsga_osd.digests import file_digest
from nsga_osd.files import SHIPPED
from nsga_osd.problem.generators import benchmark

if TYPE_CHECKING:
    from nsga_osd.study.plan import Slot, Study

PAPER_INSTANCES = ("knapsack.250.2", "knapsack.500.2", "knapsack.750.2")
Key = tuple[str, str, float | None, int]  # instance, algorithm, α, population
# Section 5's columns. Its "NSGA-II" is NSGA-II/OSD at α = 0.
COLUMNS: dict[str, tuple[str, float | None, str]] = {
    "nsga2_osd": ("nsga2_osd", 0.5, "NSGA-II/OSD"),
    "nsga2": ("nsga2_osd", 0.0, "NSGA-II"),
    "moead_zhang": ("moead_zhang", 1.2, "MOEA/D Zhang"),
    "moead_ishibuchi": ("moead_ishibuchi", 3.0, "MOEA/D Ishibuchi"),
    "global_wasfga": ("global_wasfga", None, "Global WASF-GA"),
}


def column_key(instance: str, column: str) -> Key:
    return instance, COLUMNS[column][0], COLUMNS[column][1], 200


def printed_rows(file: str) -> list[dict[str, str]]:
    with (SHIPPED / "resources" / "paper" / file).open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


@cache
def printed_cells() -> list[tuple[Key, dict[str, str]]]:
    """The 96 cells of Tables 1–4."""
    swept = [
        ((row["instance"], row["algorithm"], float(row["alpha"]), int(row["population"])), row)
        for row in printed_rows("tables_1_2_3.csv")
    ]
    compared = printed_rows("tables_4_5.csv")
    return [
        *swept,
        *((column_key(row["instance"], row["algorithm"]), row | {"table": "4"}) for row in compared),
    ]


@cache
def _names_by_checksum() -> dict[str, str]:
    return {benchmark(name).checksum: name for name in PAPER_INSTANCES}


def printed_key(slot: "Slot") -> Key | None:
    instance, settings = _names_by_checksum().get(slot.subject.problem.checksum), slot.cell.settings
    if not instance or slot.cell.kind != "native":
        return None
    key = instance, settings.algorithm, slot.alpha, settings.population
    is_printed = any(key == printed for printed, _ in printed_cells())
    is_default = is_printed and settings == resolve(key[1], slot.reading, key[3], alpha=slot.alpha)
    return key if is_default else None


def paper_slots(study: "Study", reading: str) -> dict[Key, "Slot"]:
    return {key: slot for slot in study.main_slots if slot.reading == reading and (key := printed_key(slot))}


def division_example(study: "Study", reading: str) -> "Slot | None":
    """The run that Figures 2 and 3 show: the first two-objective OSD that explores."""
    slots = (slot for slot in study.main_slots if slot.reading == reading and slot.cell.kind == "native")
    exploring = (slot for slot in slots if slot.algorithm == "nsga2_osd" and slot.alpha)
    suitable = (slot for slot in exploring if slot.cell.settings.generations > 1)
    return next((slot for slot in suitable if slot.subject.problem.n_objectives == 2), None)


def headline_slots(study: "Study") -> dict[tuple[str, str], list["Slot"]]:
    """By instance and column of Table 4: the variants of the group `specification`, or else the readings."""
    specified = [slot for slot in study.variants if slot.group == "specification"]
    found: dict[tuple[str, str], list[Slot]] = {}
    for slot in specified or [slot for slot in study.comparison if printed_key(slot)]:
        instance = _names_by_checksum().get(slot.subject.problem.checksum, "")
        for column in COLUMNS:
            if instance and column_key(instance, column) == (
                instance,
                slot.algorithm,
                slot.alpha,
                slot.population,
            ):
                found.setdefault((instance, column), []).append(slot)
    has_rival = {
        instance for instance, column in found if column != "nsga2_osd" and (instance, "nsga2_osd") in found
    }
    return {key: slots for key, slots in found.items() if key[0] in has_rival}


def printed_digest() -> list[str]:
    return [file_digest(path) for path in sorted((SHIPPED / "resources" / "paper").glob("*.csv"))]
