"""Keeps one child running, and passes on what it says."""

import queue
import threading
from collections.abc import Callable
from typing import Generic

from ._child import Child
from ._decode import Json, decode
from ._errors import SnapsetError
from ._flags import Invocation
from ._requests import Application, Requests
from ._run import logger
from ._snapshot import Snapshot
from ._versions import T, Versions
from .results import Event

_FIRST_PAUSE_SECONDS = 0.1
_LONGEST_PAUSE_SECONDS = 10.0
#: For a child to write its last report.
_STOP_SECONDS = 20.0


class Supervisor(Generic[T]):
    def __init__(
        self,
        call: Invocation,
        application: Application[T],
        unload: Callable[[T], object] | None,
        on_event: Callable[[Event], object] | None,
    ) -> None:
        self.versions = Versions(unload, self._release)
        #: The newest reason why no version is ready, or why an update failed.
        self.last_error: SnapsetError | None = None
        self._call = call
        self._requests = Requests(self.versions, application)
        self._on_event = on_event
        self._changed = threading.Condition()
        self._child: Child | None = None
        self._has_served = False
        self._is_stopping = False
        self._has_ended = False
        self._pause = _FIRST_PAUSE_SECONDS
        self._events: queue.SimpleQueue[Event | None] = queue.SimpleQueue()
        self._thread = threading.Thread(target=self._supervise, name="snapset consumer", daemon=True)
        self._thread.start()
        # Apart, so that a listener can take its time, or call `status`.
        threading.Thread(target=self._tell_listener, name="snapset events", daemon=True).start()

    def wait_until_ready(self, seconds: float | None) -> bool:
        """False after that long. Raises if no version ever will be."""
        with self._changed:
            if not self._changed.wait_for(lambda: self._has_served or self._has_ended, seconds):
                return False
            if self._has_served:
                return True
        raise self._ended() if self._is_stopping or not self.last_error else self.last_error

    def ask(self, question: str) -> Json:
        """A child that dies before it answers is asked again in its successor."""
        for _ in range(3):
            with self._changed:
                self._changed.wait_for(self._can_answer, 2 * _LONGEST_PAUSE_SECONDS)
                child = self._child
            if self._has_ended or self._is_stopping:
                raise self._ended()
            if child and (answer := child.ask(question)) is not None:
                return answer
        raise SnapsetError(
            "not_ready", "The snapset command keeps ending", "See the log. The loaded version still serves."
        )

    def begin_stop(self, *, is_clean: bool) -> None:
        """The child stops polling and probing, and keeps the files in use. If it is not clean, it dies at once."""
        with self._changed:
            self._is_stopping = True
            self._changed.notify_all()
            child = self._child
        if child and is_clean:
            self._hold_all(child)
            child.send(type="stop")
        elif child:
            child.close_input()

    def finish_stop(self) -> None:
        if self._child:
            self._child.close_input()
        self._thread.join(_STOP_SECONDS)
        if self._child and self._thread.is_alive():
            self._child.kill()
            self._thread.join()

    def _hold_all(self, child: Child) -> None:
        for snapshot in self.versions.snapshots():
            child.send(type="hold", dir=str(snapshot.dir))

    def _can_answer(self) -> bool:
        return self._has_ended or (self._child is not None and not self._child.has_ended)

    def _supervise(self) -> None:
        try:
            while self._run_child():
                with self._changed:
                    if self._changed.wait_for(lambda: self._is_stopping, self._pause):
                        return
                self._pause = min(2 * self._pause, _LONGEST_PAUSE_SECONDS)
        finally:
            self._events.put(None)
            with self._changed:
                self._has_ended = True
                self._changed.notify_all()

    def _run_child(self) -> bool:
        """Returns whether to start another."""
        with self._changed:
            if self._is_stopping:
                return False
            try:
                child = self._child = Child(self._call)
            except SnapsetError as error:
                return self._refused(error)
            self._changed.notify_all()
        # The child then reports only while this process answers, so a version that freezes it cannot pass a rollout.
        child.send(type="heartbeats")
        # The holds of the last child ended with it, and this one knows nothing of what is still in use.
        self._hold_all(child)
        refusal = None
        try:
            for message in child.messages():
                if "type" in message:
                    self._handle(child, message)
                elif "error" in message:
                    refusal = SnapsetError._from_json(message["error"])
        except Exception:
            logger.exception("The snapset command could not be answered")
            child.kill()
        code = child.finish()
        self._requests.child_has_ended()
        if self._is_stopping:
            return False
        if refusal:
            return self._refused(refusal)
        message = f"The snapset command ended with {code}"
        self.last_error = SnapsetError("internal", message, "See what it wrote to stderr.")
        logger.warning("%s, and is started again", message)
        return self._has_served or code <= 0

    def _refused(self, error: SnapsetError) -> bool:
        """At the first start, that is a mistake in the options. Later, it may pass."""
        self.last_error = error
        if self._has_served:
            logger.warning("The snapset command could not start again: %s", error)
        return self._has_served

    def _handle(self, child: Child, message: Json) -> None:
        kind = message["type"]
        if kind in ("load", "probe", "unload") and not self._is_stopping:
            self._requests.handle(child, message)
        if kind == "heartbeat":
            child.send(type="done", id=message["id"])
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
        if self._on_event and "at" in message:
            self._events.put(decode(Event, message))

    def _release(self, snapshot: Snapshot) -> None:
        if child := self._child:
            child.send(type="release", dir=str(snapshot.dir))

    def _tell_listener(self) -> None:
        while self._on_event and (event := self._events.get()):
            try:
                self._on_event(event)
            except Exception:
                logger.exception("on_event raised")

    @staticmethod
    def _ended() -> SnapsetError:
        return SnapsetError("not_ready", "The consumer has been stopped", "Create a new one.")
