"""From an edit of the tutorial's rule to the new report."""

import re
import statistics
import tempfile
from pathlib import Path

import pandas as pd
from processes import BIN, CORES, ROOT, cost_of
from whole_paper import empty_seconds


def measure() -> pd.DataFrame:
    with tempfile.TemporaryDirectory() as scratch:
        cost_of(BIN / "nsga-osd", "init", study := Path(scratch, "study"))
        for code, name in re.findall(
            r"(?ms)^```\w+\n(# (\S+)\n.*?)^```", (ROOT / "docs/tutorial.md").read_text()
        ):
            (study / name).write_text(code)
        rule, seconds = (study / "wide.py").read_text(), []
        for until in (0.5, 0.4, 0.3, 0.2):
            (study / "wide.py").write_text(rule.replace("progress < 0.5", f"progress < {until}"))
            seconds.append(cost_of(BIN / "snakemake", "--cores", CORES, folder=study).seconds)
        edit, empty = statistics.median(seconds[1:]), empty_seconds(Path(scratch))
    return pd.DataFrame(
        [{"edit to report, s": edit, "an empty workflow, s": empty, "ratio": round(edit / empty, 1)}]
    )
