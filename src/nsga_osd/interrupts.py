"""Long calls into compiled code, during which Python would not notice Ctrl-C."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

Value = TypeVar("Value")
_NAME = "nsga-osd"


def in_background(function: Callable[..., Value], *arguments: Any) -> "Future[Value]":
    """Unlike an executor's thread, this one does not hold up the end of the program."""
    future: Future[Value] = Future()

    def call() -> None:
        try:
            future.set_result(function(*arguments))
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=call, name=_NAME, daemon=True).start()
    return future


def interruptible(function: Callable[..., Value], *arguments: Any) -> Value:
    """After Ctrl-C the call runs to its end unseen."""
    return in_background(function, *arguments).result()


def any_abandoned() -> bool:
    return any(thread.name == _NAME for thread in threading.enumerate())
