"""The further tables and the figure of a study with the key `robustness`."""

from collections.abc import Iterator

from nsga_osd.errors import InputError, one_of
from nsga_osd.paper.printed import headline_slots, printed_digest, printed_key
from nsga_osd.study.output import Output
from nsga_osd.study.plan import Slot, Study


def robustness_outputs(study: Study) -> Iterator[Output]:
    if not (options := study.config["robustness"]):
        return
    specified = [slot for slots in headline_slots(study).values() for slot in slots]
    if not any(printed_key(slot) for slot in study.comparison) or not specified:
        raise InputError("robustness: needs the paper's instances, algorithms and budget")
    for group in options["chosen_on"]:
        one_of("robustness.chosen_on", group, {slot.group for slot in study.variants})
    explaining = [slot for slot in study.variants if slot.group in options["chosen_on"]]
    compared, curves = study.comparison, "hypervolume phases"
    planned: tuple[tuple[str, str, list[Slot], str, str], ...] = (
        (
            "replication",
            "replication:replication",
            compared,
            "hypervolume",
            "For each symbol of the paper's Table 6, the chance that a fresh experiment with 30 "
            "seeds prints it too, with 95% intervals.",
        ),
        (
            "specifications",
            "specification_table",
            specified,
            curves,
            "The headline claims under each combination of the choices that the paper leaves open.",
        ),
        (
            "yardsticks",
            "yardsticks:yardsticks",
            compared,
            "hypervolume indicators",
            "The algorithms from best to worst, by five indicators.",
        ),
        (
            "beyond_the_fit",
            "fit:beyond_the_fit",
            compared,
            "hypervolume",
            "The numbers of Tables 4 and 5 that the calibrated reading was not fitted to.",
        ),
        (
            "explanations",
            "misses:explanations",
            explaining,
            "hypervolume",
            "Our mean hypervolumes against the printed ones, before and after a change.",
        ),
        (
            "table_6_from_table_4",
            "errata:table_6_from_table_4",
            [],
            "",
            "The symbols of Table 6 that the printed means and SDs do not bear out.",
        ),
    )
    context = [options, printed_digest()]
    for name, maker, slots, reads, caption in planned:
        home = f"paper.robustness.{maker}" if ":" in maker else f"paper.headlines:{maker}"
        if slots or not reads:
            yield Output("tables", name, home, caption, "Robustness", slots, reads, context=context)
    caption = "Each dot is one experiment: an instance and a combination of choices, marked below it."
    maker = "paper.robustness.curve:specification_curve"
    yield Output("figures", "specification_curve", maker, caption, "Robustness", specified, curves)
