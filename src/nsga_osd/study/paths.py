"""Where the files that all studies share go, as Snakemake patterns below the working directory."""

from nsga_osd.exact.layout import RANGES

INSTANCE = "results/instances/{benchmark}"
ETH_FRONT = "results/fronts/eth/{benchmark}.pareto"  # empty if it could not be had
EXACT_RANGE = "results/fronts/ranges/{front}/range_{part}.npz"
EXACT_CHECKPOINTS = "results/fronts/checkpoints"
RUN = "results/runs/{cell}/seed_{seed}.npz"
# A block's job writes its run files itself and leaves only this receipt, so that a failure loses none.
BLOCK = "results/.state/blocks/{cell}/seeds_{first}-{last}.{attempt}"
COMPILED = "results/.state/compiled/{algorithm}-{code}"


def exact_ranges(front: str) -> list[str]:
    return [EXACT_RANGE.format(front=front, part=part) for part in range(RANGES)]
