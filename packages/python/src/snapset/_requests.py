"""Answers the child's requests to load, probe and unload. A load may outlive the child that asked for it."""

import gc
import threading
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Generic

from ._call import Call
from ._callbacks import answer_to, describe, require_pass
from ._decode import Json, decode
from ._log import logger
from ._snapshot import Snapshot
from ._threads import start_thread
from ._versions import Loaded, T, Versions


@dataclass(frozen=True)
class Application(Generic[T]):
    load: Callable[[Snapshot], T]
    probe: Callable[[T], object] | None


@dataclass(frozen=True)
class _Request:
    call: Call
    id: int

    def answer(self, failure: str | None = None) -> None:
        self.call.write_line(**answer_to(self.id, failure))


@dataclass(eq=False)
class _Loading:
    snapshot: Snapshot
    #: None once its child has ended, unless the next one asks for the same files.
    request: _Request | None


class Requests(Generic[T]):
    def __init__(self, versions: Versions[T], application: Application[T]) -> None:
        self._versions = versions
        self._application = application
        self._lock = threading.Lock()
        self._loading: list[_Loading] = []
        #: By the id of the request that loaded it.
        self._loads: dict[int, Loaded[T]] = {}

    def handle(self, call: Call, message: Json) -> None:
        """Never waits for the application, whose `load` may take minutes or hang."""
        request = _Request(call, message["id"])
        with self._lock:
            if message["type"] == "load":
                self._begin_load(request, decode(Snapshot, message))
            elif message["type"] == "probe":
                start_thread("probe", partial(self._probe, request, self._loads[message["load"]]))
            else:
                self._versions.retire(self._loads.pop(message["load"]), request.answer)

    def loaded_by(self, load: int) -> Loaded[T]:
        with self._lock:
            return self._loads[load]

    def child_has_ended(self) -> None:
        with self._lock:
            for loading in self._loading:
                loading.request = None
            for loaded in self._loads.values():
                self._versions.orphan(loaded)
            self._loads.clear()

    def _begin_load(self, request: _Request, snapshot: Snapshot) -> None:
        """A new child asks for what is loaded or loading already, and a second copy might not fit in memory."""
        if loaded := self._versions.take_over(snapshot):
            self._loads[request.id] = loaded
            return request.answer()
        for loading in self._loading:
            if loading.request is None and loading.snapshot.dir == snapshot.dir:
                loading.request = request
                return
        self._loading.append(_Loading(snapshot, request))
        start_thread("load", partial(self._load, self._loading[-1]))

    def _load(self, loading: _Loading) -> None:
        """This thread stays until it has unloaded the version, since a helper process may end when the thread does."""
        loaded, failure = None, None
        try:
            loaded = self._versions.add(loading.snapshot, self._application.load(loading.snapshot))
        except BaseException as error:
            if not self._versions.is_closed:
                logger.warning("Version %.12s failed to load", loading.snapshot.version, exc_info=True)
            failure = describe(error)
            _clear_frames(error)
        if failure:
            # What the load had built may be gigabytes in a cycle, and it is about to be tried again.
            gc.collect()
        with self._lock:
            self._loading.remove(loading)
            request = loading.request
            if loaded and request:
                self._loads[request.id] = loaded
            elif loaded:
                self._versions.orphan(loaded)
        if request:
            request.answer(failure)
        if loaded:
            self._versions.unload_once_retired(loaded)

    def _probe(self, request: _Request, loaded: Loaded[T]) -> None:
        try:
            with self._versions.probing(loaded) as is_loaded:
                if not is_loaded:
                    return
                verdict = self._application.probe(loaded.value) if self._application.probe else None
            require_pass(verdict)
        except BaseException as error:
            if not self._versions.is_closed:
                logger.warning("Version %.12s failed its probe", loaded.snapshot.version, exc_info=True)
            request.answer(describe(error))
            _clear_frames(error)
        else:
            request.answer()


def _clear_frames(error: BaseException) -> None:
    """A handler of the log may keep the exception, and through its frames a whole model."""
    seen: list[BaseException] = []
    pending: list[BaseException | None] = [error]
    while pending:
        if (each := pending.pop()) is not None and not any(each is other for other in seen):
            seen.append(each)
            traceback.clear_frames(each.__traceback__)
            pending += [
                each.__cause__,
                each.__context__,
                *(each.exceptions if isinstance(each, BaseExceptionGroup) else ()),
            ]
