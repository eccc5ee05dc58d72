#!/usr/bin/env bash
# Creates workflow/envs/nsga-osd.yaml in a throwaway folder, and runs config/quick.yaml in it.
set -euo pipefail
cd "$(dirname "$0")/.."

if ! tool="$(command -v micromamba || command -v mamba || command -v conda)"; then
    echo "This needs micromamba, mamba or conda." >&2
    exit 1
fi
work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT

"$tool" env create --yes --quiet --prefix "$work/env" --file workflow/envs/nsga-osd.yaml
NSGA_OSD_OFFLINE=1 PATH="$work/env/bin:$PATH" "$work/env/bin/snakemake" --cores all --directory "$work/study" \
    --configfile config/quick.yaml
test -s "$work/study/results/report.html"
echo "config/quick.yaml ran in the conda environment."
