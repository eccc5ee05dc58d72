#!/usr/bin/env bash
# Runs scripts/fingerprints.py here and on an emulated Arm machine, and compares the two.
# Needs micromamba and Debian's qemu-user.
set -euo pipefail
cd "$(dirname "$0")/.."

for tool in micromamba qemu-aarch64; do
    command -v "$tool" >/dev/null || { echo "This needs $tool." >&2; exit 1; }
done
work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT

CONDA_OVERRIDE_GLIBC=2.28 micromamba create --yes --quiet --prefix "$work/python" --platform linux-aarch64 \
    --channel conda-forge python=3.11 sysroot_linux-aarch64=2.28
pip install --quiet --no-compile --target "$work/site" --python-version 3.11 --only-binary=:all: --constraint constraints.txt \
    --platform=manylinux{_2_28,_2_27,_2_26,_2_24,2014}_aarch64 \
    numba numpy scipy pandas moocore highspy platformdirs click tqdm

export NSGA_OSD_OFFLINE=1 PYTHONPATH="$PWD/src:$PWD/tests/release"
python scripts/fingerprints.py >"$work/here.txt"
PYTHONPATH="$PYTHONPATH:$work/site" LD_LIBRARY_PATH="$work/python/lib" NSGA_OSD_CACHE="$work/cache" \
    qemu-aarch64 -cpu neoverse-n1 -L "$work/python/aarch64-conda-linux-gnu/sysroot" "$work/python/bin/python3.11" \
    scripts/fingerprints.py >"$work/arm.txt"

[ "$(head -n 1 "$work/arm.txt")" = aarch64 ]
diff <(tail -n +2 "$work/here.txt") <(tail -n +2 "$work/arm.txt")
echo "All $(tail -n +2 "$work/arm.txt" | wc -l) fingerprints on aarch64 equal those on $(head -n 1 "$work/here.txt")."
