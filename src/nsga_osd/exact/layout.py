"""What planning a workflow must know about exact fronts, without importing the solver."""

from pathlib import Path

from nsga_osd.files import SHIPPED
from nsga_osd.problem.instance import Instance

RANGES = 8  # fixed, so that the solutions found do not depend on the number of cores or jobs


def shipped_path(instance: Instance) -> Path:
    """Where this instance's front is, if it ships with the package."""
    return SHIPPED / "resources" / "fronts" / f"{instance.n_items}-items-{instance.checksum[:12]}.npz"
