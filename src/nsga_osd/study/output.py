"""A table or figure, as it is known before anything runs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from nsga_osd.study.plan import Slot

FORMATS = {"tables": ("csv", "md", "tex"), "figures": ("png", "pdf")}


@dataclass(frozen=True, eq=False)
class Output:
    folder: str  # tables or figures
    name: str  # the path below it, without an extension
    maker: str  # module:function, below nsga_osd; it is given the measures, the reading and the topic
    caption: str
    section: str
    slots: Sequence["Slot"]
    reads: str  # the slots' measures that it is given, between spaces; see paths.MEASURES
    reading: str | None = None
    topic: str | None = None  # an instance's name, or a swept algorithm
    subject: str = ""  # the instance that a figure shows
    context: Any = None  # whatever else of the config shapes it

    @property
    def module(self) -> str:
        return "nsga_osd." + self.maker.split(":")[0]

    @property
    def title(self) -> str:
        stem = self.name.rsplit("/")[-1]
        word, _, number = stem.partition("_")
        return f"{word.title()} {int(number)}" if number.isdigit() else stem.replace("_", " ").capitalize()
