"""Answers the child's requests to load, probe and unload. A load may outlive the child that asked for it."""

import inspect
import threading
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Generic

from ._child import Child
from ._decode import Json, decode
from ._errors import invalid_input
from ._run import logger
from ._snapshot import Snapshot
from ._versions import Loaded, T, Versions


@dataclass(frozen=True)
class Application(Generic[T]):
    load: Callable[[Snapshot], T]
    probe: Callable[[T], object] | None


@dataclass(frozen=True)
class _Request:
    child: Child
    id: int

    def answer(self, error: BaseException | None = None) -> None:
        self.child.send(**answer_to(self.id, error))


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

    def handle(self, child: Child, message: Json) -> None:
        """Never waits for the application, whose `load` may take minutes or hang."""
        request = _Request(child, message["id"])
        with self._lock:
            if message["type"] == "load":
                self._begin_load(request, decode(Snapshot, message))
            elif message["type"] == "probe":
                _in_a_thread("probe", partial(self._probe, request, self._loads[message["load"]]))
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
        _in_a_thread("load", partial(self._load, self._loading[-1]))

    def _load(self, loading: _Loading) -> None:
        loaded, error = None, None
        try:
            loaded = self._versions.add(loading.snapshot, self._application.load(loading.snapshot))
        except BaseException as raised:
            logger.warning("Version %.12s failed to load", loading.snapshot.version, exc_info=True)
            error = raised
        with self._lock:
            self._loading.remove(loading)
            request = loading.request
            if loaded and request:
                self._loads[request.id] = loaded
            elif loaded:
                self._versions.orphan(loaded)
        if request:
            request.answer(error)

    def _probe(self, request: _Request, loaded: Loaded[T]) -> None:
        try:
            with self._versions.probing(loaded) as is_loaded:
                if not is_loaded:
                    return
                verdict = self._application.probe(loaded.value) if self._application.probe else None
            require_pass(verdict)
        except BaseException as error:
            logger.warning("Version %.12s failed its probe", loaded.snapshot.version, exc_info=True)
            request.answer(error)
        else:
            request.answer()


def _in_a_thread(name: str, work: Callable[[], None]) -> None:
    threading.Thread(target=work, name=f"snapset {name}", daemon=True).start()


def answer_to(request: int, error: BaseException | None) -> dict[str, object]:
    if error is None:
        return {"type": "done", "id": request}
    message = traceback.format_exception_only(error)[0].strip()
    return {"type": "failed", "id": request, "message": message[:1000]}


def require_pass(verdict: object) -> None:
    """Raises unless what a probe or a gate returned is None or true."""
    if inspect.isawaitable(verdict):
        raise TypeError("it returned an awaitable, which nothing will run")
    # Not `is False`, since a comparison in numpy gives a boolean of its own.
    if verdict is not None and not verdict:
        raise RuntimeError(f"it returned {verdict!r}")


def check_callback(name: str, given: object) -> None:
    if inspect.iscoroutinefunction(given):
        hint = "It runs on a thread of its own: give a plain function, which may use asyncio.run_coroutine_threadsafe."
        raise invalid_input(f"Invalid {name}: it cannot be async", hint)
    is_command = name in ("probe", "gate") and isinstance(given, str) and given != "-"
    if given is not None and not callable(given) and not is_command:
        raise invalid_input(f"Invalid {name}: it must be a function", "Correct it and try again.")
