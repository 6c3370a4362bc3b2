"""Keeps one `watch --control` running in the child, and passes on what it says."""

import json
import queue
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic

from ._call import Call
from ._decode import Json, decode
from ._errors import SnapsetError
from ._flags import Invocation
from ._log import logger
from ._questions import OpenQuestions
from ._requests import Application, Requests
from ._snapshot import Snapshot
from ._threads import new_queue, start_thread
from ._versions import T, Versions
from .results import Event, Progress

_FIRST_PAUSE_SECONDS = 0.1
_LONGEST_PAUSE_SECONDS = 10.0
#: For the command to write its last report.
_STOP_SECONDS = 20.0
_CHILD_END_SECONDS = 2.0


@dataclass(frozen=True)
class Listeners:
    on_event: Callable[[Event], object] | None
    on_progress: Callable[[Progress], object] | None


class Supervisor(Generic[T]):
    def __init__(
        self,
        invocation: Invocation,
        application: Application[T],
        unload: Callable[[T], object] | None,
        listeners: Listeners,
    ) -> None:
        self.versions = Versions(unload, self._release)
        #: The newest reason why no version is ready, or why an update failed.
        self.last_error: SnapsetError | None = None
        self._invocation = invocation
        self._requests = Requests(self.versions, application)
        self._listeners = listeners
        self._changed = threading.Condition()
        self._call: Call | None = None
        self._questions: OpenQuestions[Json] = OpenQuestions()
        self._has_served = False
        self._is_stopping = False
        self._has_ended = False
        self._pause = _FIRST_PAUSE_SECONDS
        self._news: queue.SimpleQueue[Event | Progress | None] = new_queue()
        start_thread("consumer", self._supervise)
        # Apart, so that a listener can take its time, or call `status`.
        if listeners.on_event or listeners.on_progress:
            start_thread("events", self._tell_listeners)

    def wait_until_ready(self, seconds: float | None) -> bool:
        """False after that long. Raises if no version ever will be."""
        with self._changed:
            if not self._changed.wait_for(lambda: self._has_served or self._has_ended, seconds):
                return False
            if self._has_served:
                return True
        raise self._ended() if self._is_stopping or not self.last_error else self.last_error

    def ask(self, question: str) -> Json:
        """Returns a status. A child that dies before it answers is asked again in its successor."""
        for _ in range(3):
            with self._changed:
                self._changed.wait_for(lambda: self._has_ended or self._call, 2 * _LONGEST_PAUSE_SECONDS)
                if self._has_ended or self._is_stopping:
                    raise self._ended()
                if not self._call:
                    continue
                number, answer = self._questions.add()
                self._call.write_line(type=question, id=number)
            if (status := answer.result()) is not None:
                return status
        raise SnapsetError(
            "not_ready", "The snapset command keeps ending", "See the log. The loaded version still serves."
        )

    def begin_stop(self, *, is_clean: bool) -> None:
        """The command stops polling and probing, and keeps the files in use. If it is not clean, it dies at once."""
        with self._changed:
            self._is_stopping = True
            self._changed.notify_all()
            call = self._call
        if call and is_clean:
            self._hold_all(call)
            call.write_line(type="stop")
        elif call:
            call.send(type="closeInput")

    def finish_stop(self) -> None:
        if call := self._call:
            call.send(type="closeInput")
        with self._changed:
            if not self._changed.wait_for(lambda: self._has_ended, _STOP_SECONDS) and self._call:
                self._call.give_up()
            self._changed.wait_for(lambda: self._has_ended)

    def _hold_all(self, call: Call) -> None:
        for snapshot in self.versions.snapshots():
            call.write_line(type="hold", dir=str(snapshot.dir))

    def _supervise(self) -> None:
        try:
            while self._run_command():
                with self._changed:
                    if self._changed.wait_for(lambda: self._is_stopping, self._pause):
                        return
                self._pause = min(2 * self._pause, _LONGEST_PAUSE_SECONDS)
        finally:
            self._news.put(None)
            with self._changed:
                self._has_ended = True
                self._changed.notify_all()

    def _run_command(self) -> bool:
        """Returns whether to start another."""
        with self._changed:
            if self._is_stopping:
                return False
            try:
                call = self._call = Call(self._invocation, ["progress"] if self._listeners.on_progress else [])
            except SnapsetError as error:
                return self._refused(error)
            self._changed.notify_all()
        # The command then reports only while this process answers, so a version that freezes it cannot pass a rollout.
        call.write_line(type="heartbeats")
        # The holds of the last command ended with it, and this one knows nothing of what is still in use.
        self._hold_all(call)
        for frame in call.frames():
            try:
                self._handle(call, json.loads(frame.payload) if frame.payload else frame.header)
            except Exception:
                logger.exception("The snapset command could not be answered")
                call.stop()
        with self._changed:
            self._call = None
            self._questions.abandon_all()
        self._requests.child_has_ended()
        if self._is_stopping or "error" in call.exit:
            call.child.end_if_idle(_CHILD_END_SECONDS)
            return not self._is_stopping and self._refused(call.failure())
        code: int = call.exit["code"]
        message = f"The snapset command ended with the code {code}"
        self.last_error = SnapsetError("internal", message, "See what it wrote to stderr.")
        logger.warning("%s. It is being started again", message)
        return self._has_served or code <= 0

    def _refused(self, error: SnapsetError) -> bool:
        """At the first start, that is a mistake in the options. Later, it may pass."""
        self.last_error = error
        if self._has_served:
            logger.warning("The snapset command could not start again: %s", error)
        return self._has_served

    def _handle(self, call: Call, message: Json) -> None:
        kind = message.get("type")
        if kind in ("load", "probe", "unload") and not self._is_stopping:
            self._requests.handle(call, message)
        if kind == "heartbeat":
            call.write_line(type="done", id=message["id"])
        elif kind == "status":
            self._questions.settle(message["id"], message["status"])
        elif kind == "progress":
            self._news.put(decode(Progress, message["value"]))
        elif kind == "switch":
            self._pause = _FIRST_PAUSE_SECONDS
            self.versions.activate(self._requests.loaded_by(message["load"]))
            with self._changed:
                self._has_served = True
                self._changed.notify_all()
            logger.info("Switched to %.12s", message["version"])
        elif kind == "error":
            self.last_error = SnapsetError._from_json(message["error"])
            logger.warning("%s", self.last_error)
        elif kind == "waiting":
            self.last_error = SnapsetError("not_found", message["message"], "Check the URL, or publish to it.")
            logger.warning("%s", message["message"])
        elif kind == "warning":
            logger.warning("%s", message["message"])
        if self._listeners.on_event and "at" in message:
            self._news.put(decode(Event, message))

    def _release(self, snapshot: Snapshot) -> None:
        if call := self._call:
            call.write_line(type="release", dir=str(snapshot.dir))

    def _tell_listeners(self) -> None:
        on_event, on_progress = self._listeners.on_event, self._listeners.on_progress
        while news := self._news.get():
            try:
                if isinstance(news, Event) and on_event:
                    on_event(news)
                elif isinstance(news, Progress) and on_progress:
                    on_progress(news)
            except Exception:
                logger.exception("%s raised", "on_event" if isinstance(news, Event) else "on_progress")

    @staticmethod
    def _ended() -> SnapsetError:
        return SnapsetError("not_ready", "The consumer has been stopped", "Create a new one.")
