"""Runs a user's code in a process of its own: whatever it keeps, seeds or breaks ends with it."""

import json
import multiprocessing
import warnings
from collections.abc import Callable
from typing import Any

from nsga_osd.errors import InputError
from nsga_osd.study.user_code import faults_named

# The answer must fit the pipe's buffer, since it is read only once the process has ended.
_LONGEST_MESSAGE = 1500
_MOST_WARNINGS = 5


def call_in_child(function: Callable[[], None], where: str) -> None:
    """Its warnings are passed on. A fault or an early end raises an InputError that starts with `where`."""
    context: Any = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)

    def child() -> None:
        fault = ""
        with warnings.catch_warnings(record=True) as caught:
            try:
                with faults_named(where):
                    function()
            except InputError as error:
                fault = str(error)
        messages = list(dict.fromkeys(str(warning.message) for warning in caught))[-_MOST_WARNINGS:]
        answer = [text[:_LONGEST_MESSAGE] for text in (fault, *messages)]
        writer.send_bytes(json.dumps(answer, ensure_ascii=False).encode(errors="replace"))

    process = context.Process(target=child)
    process.start()
    process.join()
    if not reader.poll():
        raise InputError(f"{where}: ended its process (exit status {process.exitcode}) instead of returning")
    fault, *messages = json.loads(reader.recv_bytes())
    for message in messages:
        warnings.warn(message, stacklevel=1)
    if fault:
        raise InputError(fault)
