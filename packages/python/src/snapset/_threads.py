"""Threads that keep working if gevent patches the program after they have begun.

That happens to whatever starts in gunicorn's `post_fork`. A real thread that then asked for another would get a
greenlet, which nothing would ever run. So each of these threads starts others in the way that it was started itself.
"""

import _queue
import _thread
import os
import queue
import sys
import threading
from collections.abc import Callable
from types import BuiltinFunctionType
from typing import TypeVar

from ._errors import SnapsetError

Item = TypeVar("Item")
ThreadStarter = Callable[[Callable[[], None], tuple[()]], object]

_this_thread = threading.local()


def thread_starter() -> ThreadStarter:
    return getattr(_this_thread, "starter", _thread.start_new_thread)


def starts_real_threads() -> bool:
    return isinstance(thread_starter(), BuiltinFunctionType)


def new_queue() -> "queue.SimpleQueue[Item]":
    """gevent replaces the usual class with one that real threads cannot share."""
    return _queue.SimpleQueue() if starts_real_threads() else queue.SimpleQueue()


def assert_can_reach_child() -> None:
    """Under gevent, greenlets of the main thread talk to the child. Another real thread would wait for ever."""
    if not starts_real_threads() and sys.platform == "linux" and threading.get_native_id() != os.getpid():
        message = "gevent has patched this program, and snapset was called from a real thread other than the main one"
        hint = "Call it from a greenlet. pyarrow and DuckDB read on real threads, so give them a pulled folder."
        raise SnapsetError("unsupported", message, hint)


def start_thread(name: str, work: Callable[[], object]) -> None:
    """It does not keep the program alive."""
    starter = thread_starter()

    def run() -> None:
        _this_thread.starter = starter
        work()

    # A `Thread` that gevent's patch has overtaken fails as it ends.
    if "gevent" in sys.modules:
        starter(run, ())
    else:
        threading.Thread(target=run, name=f"snapset {name}", daemon=True).start()
