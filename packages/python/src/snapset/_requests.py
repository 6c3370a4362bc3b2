"""Answers one child's requests to load, probe and unload."""

import threading
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Generic

from ._child import Child
from ._decode import Json, decode
from ._run import logger
from ._snapshot import Snapshot
from ._versions import Loaded, T, Versions


@dataclass(frozen=True)
class Application(Generic[T]):
    load: Callable[[Snapshot], T]
    probe: Callable[[T], object] | None


class Requests(Generic[T]):
    def __init__(self, child: Child, versions: Versions[T], application: Application[T]) -> None:
        self._child = child
        self._versions = versions
        self._application = application
        self._lock = threading.Lock()
        self._has_ended = False
        #: By the id of the request that loaded it.
        self._loads: dict[int, Loaded[T]] = {}

    def handle(self, request: Json) -> None:
        """Never waits for the application, whose `load` may take minutes or hang."""
        if request["type"] == "unload":
            with self._lock:
                loaded = self._loads.pop(request["load"])
            self._versions.retire(loaded, partial(self._child.send, type="done", id=request["id"]))
        else:
            work = self._load if request["type"] == "load" else self._probe
            threading.Thread(
                target=self._answer, args=(work, request), name=f"snapset {request['type']}", daemon=True
            ).start()

    def loaded_by(self, load: int) -> Loaded[T]:
        with self._lock:
            return self._loads[load]

    def end(self) -> None:
        with self._lock:
            self._has_ended = True
            for loaded in self._loads.values():
                self._versions.orphan(loaded)
            self._loads.clear()

    def _answer(self, work: Callable[[Json], None], request: Json) -> None:
        try:
            work(request)
        except BaseException as error:
            logger.warning("The %s of version %.12s failed", request["type"], request["version"], exc_info=True)
            message = traceback.format_exception_only(error)[0].strip()
            self._child.send(type="failed", id=request["id"], message=message[:1000])
        else:
            self._child.send(type="done", id=request["id"])

    def _load(self, request: Json) -> None:
        snapshot = decode(Snapshot, request)
        loaded = self._versions.take_over(snapshot) or self._versions.add(snapshot, self._application.load(snapshot))
        with self._lock:
            if self._has_ended:
                self._versions.orphan(loaded)
            else:
                self._loads[request["id"]] = loaded

    def _probe(self, request: Json) -> None:
        probe = self._application.probe
        with self._versions.use() as loaded:
            # If a switch came in between, the child has no more use for the answer.
            verdict = probe(loaded.value) if probe and loaded.snapshot.version == request["version"] else None
        # Not `is False`, since a comparison in numpy gives a boolean of its own.
        if verdict is not None and not verdict:
            raise RuntimeError(f"it returned {verdict!r}")
