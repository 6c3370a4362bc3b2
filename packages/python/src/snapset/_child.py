"""One `snapset watch --control` process."""

import contextlib
import itertools
import json
import threading
from collections.abc import Iterator
from concurrent.futures import Future
from typing import IO, cast

from ._decode import Json
from ._flags import Invocation
from ._process import COMMAND, spawn
from ._run import logger


class Child:
    def __init__(self, call: Invocation) -> None:
        self.has_ended = False
        self._lock = threading.RLock()
        self._ids = itertools.count(1)
        self._questions: dict[int, Future[Json]] = {}
        self._process = spawn(COMMAND, call, stderr=None)
        self._input = cast(IO[bytes], self._process.stdin)

    def messages(self) -> Iterator[Json]:
        """All but the answers to `ask`, until the process ends."""
        for line in cast(IO[bytes], self._process.stdout):
            try:
                message = json.loads(line)
            except ValueError:
                # Cut short by a kill, or printed by something that NODE_OPTIONS loaded.
                logger.debug("Ignored a line from the snapset command: %r", line)
                continue
            if not isinstance(message, dict):
                continue
            if message.get("type") == "status":
                self._questions.pop(message["id"]).set_result(message["status"])
            else:
                yield message

    def send(self, **message: object) -> None:
        """To a process that has ended, nothing is sent. The end of `messages` tells of that."""
        with self._lock, contextlib.suppress(OSError, ValueError):
            self._input.write(json.dumps(message).encode() + b"\n")
            self._input.flush()

    def ask(self, question: str) -> Json:
        """Returns a status; None if the process ends first."""
        answer: Future[Json] = Future()
        with self._lock:
            if self.has_ended:
                return None
            number = next(self._ids)
            self._questions[number] = answer
        self.send(type=question, id=number)
        return answer.result()

    def close_input(self) -> None:
        with self._lock, contextlib.suppress(OSError):
            self._input.close()

    def kill(self) -> None:
        self._process.kill()

    def finish(self) -> int:
        """After `messages` has ended. Returns the exit code."""
        with self._lock:
            self.has_ended = True
        for answer in self._questions.values():
            answer.set_result(None)
        self.close_input()
        cast(IO[bytes], self._process.stdout).close()
        return self._process.wait()
