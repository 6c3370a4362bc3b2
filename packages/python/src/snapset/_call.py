"""One run of a command, in the child."""

import json
import logging
import os
import queue
import threading
from collections import deque
from collections.abc import Iterable, Iterator

from ._child import Frame, add_call
from ._decode import Json
from ._errors import SnapsetError
from ._flags import Invocation
from ._log import logger
from ._questions import OpenQuestions
from ._threads import assert_can_reach_child, new_queue

_WARNING = "snapset: warning: "
#: The child is told each time that this much of the output has been taken. It sends up to four times as much ahead.
_TAKEN_BYTES = 1 << 20
_LONGEST_LOG_LINE_BYTES = 1 << 16


class Call:
    def __init__(self, invocation: Invocation, callbacks: Iterable[str] = ()) -> None:
        assert_can_reach_child()
        #: The last frame, once `frames` has come to it.
        self.exit: Json = None
        self._process_id = os.getpid()
        self._frames: queue.SimpleQueue[Frame] = new_queue()
        self._lock = threading.Lock()
        self._has_ended = False
        self._questions: OpenQuestions[Frame] = OpenQuestions()
        self._taken_bytes = 0
        self._notes_are_warnings = invocation.notes_are_warnings
        self._unfinished_line = b""
        self._last_lines: deque[str] = deque(maxlen=20)
        self.child, self._number = add_call(invocation.process, self._receive)
        self.send(type="start", words=invocation.words, environment=invocation.environment, callbacks=[*callbacks])

    @property
    def is_running(self) -> bool:
        """False in a forked process too, where it is only a copy."""
        return not self._has_ended and os.getpid() == self._process_id

    def send(self, **body: object) -> None:
        """It never waits. To a command that has ended, nothing is sent."""
        if self.is_running:
            self.child.send(self._number, body)

    def write_line(self, **message: object) -> None:
        """A message of the control protocol, to the command's stdin."""
        self.send(type="input", line=json.dumps(message))

    def stop(self) -> None:
        """It stops as it would at a terminal: a commit that has been sent is seen through."""
        self.send(type="stop")

    def give_up(self) -> None:
        """Ends `frames`, for a command that does not answer."""
        self.child.forget(self._number)
        self._receive(Frame({"type": "exit", "code": 1}))

    def frames(self) -> Iterator[Frame]:
        """Until the command ends. What it prints to stderr goes to the logger instead."""
        while self.exit is None and os.getpid() == self._process_id:
            frame = self._frames.get()
            self._taken_bytes += len(frame.payload)
            if self._taken_bytes >= _TAKEN_BYTES:
                self.send(type="taken", size=self._taken_bytes)
                self._taken_bytes = 0
            if frame.header["type"] == "exit":
                self.exit = frame.header
                self._log(b"\n" if self._unfinished_line else b"")
            elif frame.header["type"] == "log":
                self._log(frame.payload)
            else:
                yield frame

    def ask(self, **question: object) -> Frame | None:
        """Asks about the version that the command has open, from any thread. None if the command ends first."""
        assert_can_reach_child()
        with self._lock:
            if not self.is_running:
                return None
            number, answer = self._questions.add()
        self.send(type="question", id=number, **{name: value for name, value in question.items() if value is not None})
        frame = answer.result()
        if frame and "error" in frame.header:
            raise SnapsetError._from_json(frame.header["error"])
        return frame

    def failure(self) -> SnapsetError:
        """For a command that has ended with no result."""
        if self.exit is None:
            return SnapsetError("not_ready", "The call does not survive fork()", "Make it again in this process.")
        if "error" in self.exit:
            error = SnapsetError._from_json(self.exit["error"])
        elif self.exit["code"] == 0:
            # A command that follows takes a signal for its normal end, though the caller has not asked for one.
            error = SnapsetError("aborted", "The snapset command was stopped by a signal", "Call it again to go on.")
        else:
            code = self.exit["code"]
            ending = f"was killed by signal {-code}" if code < 0 else f"exited with {code}"
            hint = "If it was changing a channel, look at `snapset log`. Running it again is safe."
            error = SnapsetError("internal", f"The snapset command {ending}, and gave no result", hint)
        # Such as what a `validate` command printed.
        for line in self._last_lines:
            error.add_note(line)
        return error

    def _receive(self, frame: Frame) -> None:
        with self._lock:
            if frame.header["type"] == "answer":
                self._questions.settle(frame.header["id"], frame)
                return
            if frame.header["type"] == "exit":
                self._has_ended = True
                self._questions.abandon_all()
        self._frames.put(frame)

    def _log(self, text: bytes) -> None:
        *lines, self._unfinished_line = (self._unfinished_line + text).split(b"\n")
        if len(self._unfinished_line) > _LONGEST_LOG_LINE_BYTES:
            lines, self._unfinished_line = [*lines, self._unfinished_line], b""
        for line in (raw.decode(errors="replace") for raw in lines):
            is_note = not line.startswith("snapset: ")
            is_warning = line.startswith(_WARNING) or (is_note and self._notes_are_warnings)
            logger.log(logging.WARNING if is_warning else logging.INFO, "%s", line.removeprefix(_WARNING))
            if is_note:
                self._last_lines.append(line)
