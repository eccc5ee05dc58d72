"""Snakemake's screen output as a progress line. Its log file still gets every job."""

import atexit
import logging
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from tqdm import tqdm

from nsga_osd.errors import InputError

_HIDDEN_EVENTS = {"job_info", "job_started", "job_finished", "group_info", "shellcmd"}
_HIDDEN_STARTS = ("Select jobs to execute", "Execute ", "Touching output file", "Finished jobid")
_LINES_WITHOUT_TERMINAL = 20
_interrupted = threading.Event()


class Console(logging.Filter):
    def __init__(self, last_line: Callable[[], str]) -> None:
        super().__init__()
        self.last_line, self.succeeded, self.is_locked = last_line, False, False
        self.bar: Any = None
        self.reported = 0

    def attach(self) -> None:
        for handler in logging.getLogger("snakemake.logging").handlers:
            if handler.name == "DefaultStreamHandler":
                handler.addFilter(self)
                atexit.register(self._finish)

    def filter(self, record: logging.LogRecord) -> bool:
        event, text = str(getattr(record, "event", "")), str(record.msg)
        if event == "progress":
            self._show(record.__dict__["done"], record.__dict__["total"])
            return False
        self.succeeded |= text.startswith("Nothing to be done")
        if "Directory cannot be locked" in text:
            self.is_locked = True
        if event in _HIDDEN_EVENTS or text.startswith(_HIDDEN_STARTS):
            return False
        if self.bar:
            self.bar.clear()
        return True

    def _show(self, done: int, total: int) -> None:
        if sys.stderr.isatty():
            self.bar = self.bar or tqdm(total=total, unit="job", leave=False, smoothing=0)
            self.bar.update(done - self.bar.n)
        elif done * _LINES_WITHOUT_TERMINAL // total > self.reported:
            self.reported = done * _LINES_WITHOUT_TERMINAL // total
            say(f"{done} of {total} jobs done")

    def _finish(self) -> None:
        if self.bar:
            self.bar.close()
        if self.is_locked:
            say("If no other run is going on here: snakemake --unlock (or make unlock), then start again.")
        elif self.succeeded:
            say(self.last_line())


def say(line: str) -> None:
    tqdm.write(line + "\n", file=sys.stderr, end="")


@contextmanager
def config_faults() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        sys.exit(f"Error in the config: {error}")


def pass_interrupts_to_runs() -> None:
    """Ctrl-C reaches only the main thread, and Snakemake waits for the others."""

    def interrupt(number: int, frame: FrameType | None) -> None:
        _interrupted.set()
        signal.default_int_handler(number, frame)

    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGINT, interrupt)


def stop_if_interrupted(_: object) -> None:
    if _interrupted.is_set():
        raise KeyboardInterrupt
