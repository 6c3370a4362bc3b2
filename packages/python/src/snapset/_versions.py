"""The versions that are loaded in this process, and who is using them. It outlives any one child."""

import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from ._errors import SnapsetError
from ._run import logger
from ._snapshot import Snapshot

T = TypeVar("T")


@dataclass(eq=False)
class Loaded(Generic[T]):
    snapshot: Snapshot
    value: T
    #: The open `use` blocks, by the thread that entered them.
    users: Counter[int] = field(default_factory=Counter)
    #: The child that loaded it has ended. It is unloaded once it is replaced, unless the next child takes it over.
    is_orphan: bool = False
    is_retiring: bool = False


class Versions(Generic[T]):
    def __init__(self, unload: Callable[[T], object] | None, on_unloaded: Callable[[Snapshot], None]) -> None:
        self.active: Loaded[T] | None = None
        self._all: list[Loaded[T]] = []
        self._changed = threading.Condition()
        self._is_closed = False
        self._unload = unload
        self._on_unloaded = on_unloaded

    @contextmanager
    def use(self) -> Iterator[Loaded[T]]:
        thread = threading.get_ident()
        with self._changed:
            loaded = self.active
            if loaded is None:
                raise SnapsetError("not_ready", "No version is ready", "Call use() after start(), and before stop().")
            loaded.users[thread] += 1
        try:
            yield loaded
        finally:
            with self._changed:
                loaded.users[thread] -= 1
                if not loaded.users[thread]:
                    del loaded.users[thread]
                    self._changed.notify_all()

    def is_used_by_this_thread(self) -> bool:
        with self._changed:
            return any(threading.get_ident() in loaded.users for loaded in self._all)

    def snapshots(self) -> list[Snapshot]:
        with self._changed:
            return [loaded.snapshot for loaded in self._all]

    def add(self, snapshot: Snapshot, value: T) -> Loaded[T]:
        loaded = Loaded(snapshot, value)
        with self._changed:
            self._all.append(loaded)
        return loaded

    def take_over(self, snapshot: Snapshot) -> Loaded[T] | None:
        """A new child starts by loading what is being served. A second copy of a model might not fit in memory."""
        with self._changed:
            active = self.active
            if not active or not active.is_orphan or active.is_retiring or active.snapshot.dir != snapshot.dir:
                return None
            active.is_orphan = False
            return active

    def activate(self, loaded: Loaded[T]) -> None:
        with self._changed:
            if self._is_closed:
                return
            previous, self.active = self.active, loaded
            self._changed.notify_all()
            if previous and previous is not loaded and previous.is_orphan:
                self.retire(previous)

    def close(self) -> None:
        """From now on nothing can be used, and what was active is unloaded."""
        with self._changed:
            previous, self.active, self._is_closed = self.active, None, True
            self._changed.notify_all()
            if previous:
                self.retire(previous)

    def orphan(self, loaded: Loaded[T]) -> None:
        with self._changed:
            loaded.is_orphan = True
            if loaded is not self.active:
                self.retire(loaded)

    def retire(self, loaded: Loaded[T], then: Callable[[], None] = lambda: None) -> None:
        """Unloads it once it is neither active nor in use: on a thread of its own, so that no request pays for that."""
        with self._changed:
            is_first, loaded.is_retiring = not loaded.is_retiring, True

        def run() -> None:
            if is_first:
                self._unload_when_idle(loaded)
            with self._changed:
                self._changed.wait_for(lambda: loaded not in self._all)
            then()

        threading.Thread(target=run, name="snapset unload", daemon=True).start()

    def wait_until_idle(self) -> None:
        """Until all that is retiring has been unloaded."""
        with self._changed:
            self._changed.wait_for(lambda: not any(loaded.is_retiring for loaded in self._all))

    def _unload_when_idle(self, loaded: Loaded[T]) -> None:
        with self._changed:
            self._changed.wait_for(lambda: loaded is not self.active and not loaded.users)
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
