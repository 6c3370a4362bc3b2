"""The versions that are loaded in this process, and who is using them. It outlives any one child."""

import sys
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from ._errors import SnapsetError
from ._log import logger
from ._snapshot import Snapshot

T = TypeVar("T")

#: How long an unload waits for a probe, which unlike a use may have hung.
_PROBE_SECONDS = 5.0


@dataclass(eq=False)
class Loaded(Generic[T]):
    snapshot: Snapshot
    value: T
    #: The open `use` blocks, by the thread and the asyncio task that entered them.
    users: Counter[tuple[int, object]] = field(default_factory=Counter)
    #: The thread that loaded it, and will unload it.
    thread: int = field(default_factory=lambda: threading.get_ident())
    probes: int = 0
    #: The child that loaded it has ended. It is unloaded once it is replaced, unless the next child takes it over.
    is_orphan: bool = False
    is_retiring: bool = False
    #: Wakes its thread. Waiting for the shared condition would wake it at every `use`.
    wake: threading.Event = field(default_factory=threading.Event)
    after_unload: list[Callable[[], None]] = field(default_factory=list)


class Versions(Generic[T]):
    def __init__(self, unload: Callable[[T], object] | None, on_unloaded: Callable[[Snapshot], None]) -> None:
        self.active: Loaded[T] | None = None
        self._all: list[Loaded[T]] = []
        self._changed = threading.Condition()
        self.is_closed = False
        self._unload = unload
        self._on_unloaded = on_unloaded

    @contextmanager
    def use(self) -> Iterator[Loaded[T]]:
        user = _this_user()
        with self._changed:
            loaded = self.active
            if loaded is None:
                raise SnapsetError("not_ready", "No version is ready", "Call use() after start(), and before stop().")
            loaded.users[user] += 1
        try:
            yield loaded
        finally:
            with self._changed:
                loaded.users[user] -= 1
                if not loaded.users[user]:
                    del loaded.users[user]
                    self._changed.notify_all()

    @contextmanager
    def probing(self, loaded: Loaded[T]) -> Iterator[bool]:
        """Gives False if it is too late."""
        with self._changed:
            loaded.probes += 1
            is_loaded = not loaded.is_retiring or loaded is self.active
        try:
            yield is_loaded
        finally:
            with self._changed:
                loaded.probes -= 1
                self._changed.notify_all()

    def waits_for_this_thread(self) -> bool:
        with self._changed:
            threads = [
                thread for loaded in self._all for thread in (loaded.thread, *(each for each, _ in loaded.users))
            ]
        return threading.get_ident() in threads

    def waits_for_this_task(self) -> bool:
        with self._changed:
            return any(_this_user() in loaded.users for loaded in self._all)

    def snapshots(self) -> list[Snapshot]:
        with self._changed:
            return [loaded.snapshot for loaded in self._all]

    def add(self, snapshot: Snapshot, value: T) -> Loaded[T]:
        loaded = Loaded(snapshot, value)
        with self._changed:
            self._all.append(loaded)
        return loaded

    def take_over(self, snapshot: Snapshot) -> Loaded[T] | None:
        """The active version, if it has these files and no child."""
        with self._changed:
            active = self.active
            if not active or not active.is_orphan or active.is_retiring or active.snapshot.dir != snapshot.dir:
                return None
            active.is_orphan = False
            return active

    def activate(self, loaded: Loaded[T]) -> None:
        with self._changed:
            if self.is_closed:
                return
            previous, self.active = self.active, loaded
            self._changed.notify_all()
            if previous and previous is not loaded and previous.is_orphan:
                self.retire(previous)

    def close(self) -> None:
        """From now on nothing can be used, and everything is unloaded."""
        with self._changed:
            self.active, self.is_closed = None, True
            self._changed.notify_all()
            for loaded in self._all:
                self.retire(loaded)

    def orphan(self, loaded: Loaded[T]) -> None:
        with self._changed:
            loaded.is_orphan = True
            if loaded is not self.active:
                self.retire(loaded)

    def retire(self, loaded: Loaded[T], then: Callable[[], None] = lambda: None) -> None:
        """Has it unloaded once it is neither active nor in use: on its own thread, so that no request pays for that."""
        with self._changed:
            loaded.is_retiring = True
            loaded.wake.set()
            if loaded in self._all:
                return loaded.after_unload.append(then)
        then()

    def wait_until_idle(self) -> None:
        """Until all that is retiring has been unloaded."""
        with self._changed:
            self._changed.wait_for(lambda: not any(loaded.is_retiring for loaded in self._all))

    def unload_once_retired(self, loaded: Loaded[T]) -> None:
        loaded.wake.wait()
        with self._changed:
            self._changed.wait_for(lambda: loaded is not self.active and not loaded.users)
            self._changed.wait_for(lambda: not loaded.probes, _PROBE_SECONDS)
        try:
            if self._unload:
                self._unload(loaded.value)
        except BaseException:
            logger.exception("Version %.12s failed to unload", loaded.snapshot.version)
        with self._changed:
            self._all.remove(loaded)
            is_last_of_its_files = all(other.snapshot.dir != loaded.snapshot.dir for other in self._all)
            self._changed.notify_all()
        if is_last_of_its_files:
            self._on_unloaded(loaded.snapshot)
        for then in loaded.after_unload:
            then()


def _this_user() -> tuple[int, object]:
    # A program that has not imported asyncio has no tasks.
    current_task = getattr(sys.modules.get("asyncio"), "current_task", lambda: None)
    try:
        return threading.get_ident(), current_task()
    except RuntimeError:
        return threading.get_ident(), None
