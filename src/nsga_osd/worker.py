"""A process that carries out the workflow's steps, one for each line of JSON on its standard input."""

import json
import os
import signal
import sys
import tempfile
import traceback
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import IO, Any

from nsga_osd.digests import edited_since_digested
from nsga_osd.errors import InputError
from nsga_osd.paper.outputs import planned_outputs
from nsga_osd.study.jobs import Jobs
from nsga_osd.study.plan import Study


def main() -> None:
    requests, answers = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    with tempfile.TemporaryFile("w+b", buffering=0) as printed:
        for stream in (1, 2):
            os.dup2(printed.fileno(), stream)
        setting = requests.readline()
        for line in requests:
            request = json.loads(line)
            fault = _carry_out(setting, request["step"], request["arguments"])
            _save_log(printed, request["log"])
            print(json.dumps(fault), file=answers, flush=True)
    os._exit(0)  # unloading the libraries takes longer than most steps


@cache
def _jobs(setting: str) -> Jobs:
    config, root, cells = json.loads(setting)
    os.chdir(root)
    study = Study(config)
    if list(study.cells) != cells:
        raise InputError("an instance or the code changed since the workflow started; start it again")
    return Jobs(study, planned_outputs(study))


def _carry_out(setting: str, step: str, arguments: list[Any]) -> str | None:
    try:
        jobs, (module, function) = _jobs(setting), step.split(":")
        getattr(import_module(module), function)(jobs, *arguments)
    except InputError as error:
        return str(error)
    except MemoryError:
        return "out of memory"
    except Exception as error:
        traceback.print_exc()
        edited = "".join(f"; {path} was edited meanwhile" for path in edited_since_digested())
        return f"{type(error).__name__}: {error}{edited}"
    return None


def _save_log(printed: IO[bytes], log: str) -> None:
    """A step that prints nothing leaves no log: there would be thousands of empty ones."""
    sys.stdout.flush()
    printed.seek(0)
    if text := printed.read():
        printed.truncate(printed.seek(0))
        Path(log).parent.mkdir(parents=True, exist_ok=True)
        Path(log).write_bytes(text)


if __name__ == "__main__":
    signal.signal(
        signal.SIGINT, signal.default_int_handler
    )  # even if Snakemake was started in the background
    with suppress(KeyboardInterrupt):
        main()
