"""Keeps worker processes alive between jobs: starting Python takes ten times as long as a run."""

import json
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path
from types import FrameType
from typing import Any

from snakemake.exceptions import WorkflowError

from nsga_osd.study.plan import Study

_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"), "1")


class Workers:
    """There are as many as jobs have ever run at once. Each ends when Snakemake does."""

    def __init__(self, study: Study, root: Path) -> None:
        self._setting = json.dumps([study.config, str(root.absolute()), list(study.cells)])
        self._idle: list[Any] = []
        self._all: list[Any] = []

    def pass_on_interrupts(self) -> None:
        """Snakemake waits for its jobs, and a signal that is not from the terminal reaches only it."""

        def interrupt(number: int, frame: FrameType | None) -> None:
            for worker in self._all:
                worker.send_signal(number)
            signal.default_int_handler(number, frame)

        if threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, interrupt)

    def __call__(self, step: str, log: Any, *arguments: Any) -> None:
        """Call `module:function` with the study's Jobs and `arguments`."""
        request = json.dumps({"step": step, "arguments": arguments, "log": str(Path(log[0]).absolute())})
        try:
            worker = self._idle.pop()
        except IndexError:
            worker, request = _start(), f"{self._setting}\n{request}"
            self._all.append(worker)
        try:
            print(request, file=worker.stdin, flush=True)
            answer = worker.stdout.readline()
        except BrokenPipeError:
            answer = ""
        if not answer:
            raise WorkflowError(f"the job's process was stopped (exit status {worker.wait()})")
        self._idle.append(worker)
        if fault := json.loads(answer):
            raise WorkflowError(fault)


def _start() -> "subprocess.Popen[str]":
    # -P: a file in the study's folder must not stand in for a library.
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "nsga_osd.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=_ONE_THREAD | os.environ,
        text=True,
    )
