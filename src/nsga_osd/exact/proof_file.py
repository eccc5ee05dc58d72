"""A proof on disk: a checkpoint, one job's range, or a whole front."""

from pathlib import Path

import numpy as np

from nsga_osd.errors import InputError
from nsga_osd.exact.proof import Proof
from nsga_osd.files import read_arrays, write_arrays
from nsga_osd.problem.instance import Instance

FORMAT_VERSION = 1
_REMEDY = "Delete it and run again."


def write_proof(path: Path, proof: Proof, instance: Instance) -> None:
    header = {
        "format_version": FORMAT_VERSION,
        "instance_checksum": instance.checksum,
        "range": [proof.start, proof.position, proof.stop],
    }
    solutions = np.packbits(proof.solutions, axis=1)
    write_arrays(path, header, points=proof.points, solutions=solutions, cleared=proof.cleared)


def read_proof(path: Path, instance: Instance) -> Proof:
    header, arrays = read_arrays(path, _REMEDY)
    if header.get("format_version") != FORMAT_VERSION or header.get("instance_checksum") != instance.checksum:
        raise InputError(f"{path}: belongs to another instance or version. {_REMEDY}")
    solutions = np.unpackbits(arrays["solutions"], axis=1, count=instance.n_items).view(np.bool_)
    start, position, stop = header["range"]
    return Proof(start, position, stop, arrays["points"], solutions, arrays["cleared"])
