"""The paths of workflow/rules, for the code that reads and writes them."""

from nsga_osd.exact.layout import RANGES

# Shared by all studies, below the working directory.
INSTANCE = "results/instances/{benchmark}"
ETH_FRONT = "results/fronts/eth/{benchmark}.pareto"  # empty if it could not be had
EXACT_RANGE = "results/fronts/ranges/{front}/range_{part}.npz"
EXACT_CHECKPOINTS = "results/fronts/checkpoints"
RUNS = "results/runs"
RUN = "results/runs/{cell}/seed_{seed}.npz"
# A block's job writes its run files itself and leaves only this receipt, so that a failure loses none.
BLOCK = "results/.state/blocks/{cell}/seeds_{first}-{last}.{attempt}"
COMPILED = "results/.state/compiled/{algorithm}-{code}"

# Below a study's own folder.
MEASURES = {
    "hypervolume": "hypervolume/{cell}.csv",
    "history": "hypervolume/history/{cell}.csv",
    "phases": "hypervolume/phases/{cell}.csv",
    "points": "hypervolume/points/{cell}.csv",
    "indicators": "indicators/{cell}.csv",
    "attainment": "attainment/{cell}.csv",
    "wilcoxon": "wilcoxon/{instance}.{reading}.csv",
    "front": "fronts/{instance}.csv",
    "source": "fronts/{instance}.json",
}


def exact_ranges(front: str) -> list[str]:
    return [EXACT_RANGE.format(front=front, part=part) for part in range(RANGES)]
