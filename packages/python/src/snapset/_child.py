"""The one Node process that runs all the calls and consumers of this process. `protocol.ts` has their messages."""

import itertools
import json
import os
import queue
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, cast

from ._decode import Json
from ._log import logger
from ._process import ProcessSettings, spawn
from ._threads import ThreadStarter, new_queue, start_thread, thread_starter

#: A child that nothing has used for this long ends, which frees its memory, and a program that waits for its children.
IDLE_SECONDS = 60.0


@dataclass(frozen=True)
class Frame:
    header: Json
    payload: bytes = b""


#: It runs on the thread that reads for all calls, so it must not wait.
Receiver = Callable[[Frame], None]


class Child:
    def __init__(self, settings: ProcessSettings) -> None:
        self._process = spawn(settings)
        self._receivers: dict[int, Receiver] = {}
        self._numbers = itertools.count(1)
        # A thread does the writing, so that no caller waits for the child, and no interrupt cuts a line in two.
        self._unsent: queue.SimpleQueue[bytes | None] = new_queue()
        self._has_ended = threading.Event()
        start_thread("writer", self._write)
        start_thread("reader", self._read)

    def send(self, call: int, body: dict[str, object]) -> None:
        """To a process that has ended, nothing is sent."""
        self._unsent.put(json.dumps({"call": call, "body": body}).encode() + b"\n")

    def forget(self, call: int) -> None:
        with _lock:
            self._receivers.pop(call, None)
            _end_idle_children()

    def end_if_idle(self, seconds: float) -> None:
        """Waits that long for its end, and then kills it."""
        with _lock:
            if self._receivers:
                return
            self._end()
        if not self._has_ended.wait(seconds):
            self._process.kill()
            self._has_ended.wait()

    def _end(self) -> None:
        for key in [key for key, child in _children.items() if child is self]:
            del _children[key]
        self._unsent.put(None)

    def _write(self) -> None:
        with suppress(OSError), cast(IO[bytes], self._process.stdin) as pipe:
            while line := self._next_line():
                pipe.write(line)
                pipe.flush()

    def _next_line(self) -> bytes | None:
        while True:
            with suppress(queue.Empty):
                return self._unsent.get(timeout=IDLE_SECONDS)
            with _lock:
                if not self._receivers:
                    self._end()

    def _read(self) -> None:
        with suppress(OSError), cast(IO[bytes], self._process.stdout) as pipe:
            while line := pipe.readline():
                if (frame := _frame_at(line, pipe)) and (receive := self._receivers.get(frame.header["call"])):
                    # Before the caller hears of it, so that it finds the child idle.
                    if frame.header["type"] == "exit":
                        self.forget(frame.header["call"])
                    receive(frame)
                frame = receive = None
        with _lock:
            self._end()
            receivers, self._receivers = self._receivers, {}
        code = self._process.wait()
        self._has_ended.set()
        for receive in receivers.values():
            receive(Frame({"type": "exit", "code": code}))


def _frame_at(line: bytes, pipe: IO[bytes]) -> Frame | None:
    """None for what a kill has cut short, or what something that NODE_OPTIONS loaded has printed."""
    with suppress(ValueError):
        if line.startswith(b'{"call":') and (header := json.loads(line)):
            payload = pipe.read(header["size"])
            return Frame(header, payload) if len(payload) == header["size"] else None
    if line.strip():
        logger.debug("Ignored a line from the snapset command: %r", line)
    return None


_lock = threading.RLock()
#: The one that was used last comes last.
_children: dict[tuple[ProcessSettings, ThreadStarter], Child] = {}


def add_call(settings: ProcessSettings, receive: Receiver) -> tuple[Child, int]:
    """Returns the child for these settings, which it starts if need be, and the number of the call."""
    key = (settings, thread_starter())
    with _lock:
        child = _children.pop(key) if key in _children else Child(settings)
        _children[key] = child
        number = next(child._numbers)
        child._receivers[number] = receive
        _end_idle_children()
    return child, number


def _end_idle_children() -> None:
    """Only the last one stays for the next call."""
    for child in list(_children.values())[:-1]:
        if not child._receivers:
            child._end()


def _start_afresh_after_fork() -> None:
    global _lock, _children
    _lock, _children = threading.RLock(), {}


os.register_at_fork(after_in_child=_start_afresh_after_fork)
