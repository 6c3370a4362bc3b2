import atexit
import os
import signal
import sys
import threading
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Generic, Self, Unpack, cast, overload

from ._callbacks import check_callback, is_async
from ._decode import decode
from ._errors import SnapsetError, invalid_input
from ._event_loop import EventLoop, in_a_thread
from ._flags import invocation
from ._requests import Application
from ._snapshot import Snapshot
from ._supervisor import Listeners, Supervisor
from ._versions import T
from .options import ConsumerOptions, StrPath
from .results import ConsumerStatus, Event, Progress


class Consumer(Generic[T]):
    """A worker's view of a channel: it polls, downloads, verifies, loads and switches.

        with Consumer(url, dir, load=lambda snapshot: Model(snapshot.path("model.bin")), probation="5m") as consumer:
            with consumer.use() as model:
                model.run(x)

    `load` turns a version into what `use` gives, which is otherwise its `Snapshot`. If it raises, the old version
    stays, and it is tried again later. `unload` runs once a version is replaced and its last `use` has ended. `probe`
    runs every few seconds through the probation; if it raises or returns False, the version before comes back. It can
    be a shell command too. These, `on_event` and `on_progress` run on threads of their own. With `async with`, they may
    be async, and then run on that event loop. `start_timeout` bounds `start` and `with`.
    With a `probation`, a version that keeps killing the process, even in `load`, is given up for the one before.
    """

    @overload
    def __init__(
        self: "Consumer[Snapshot]",
        url: StrPath,
        dir: StrPath,
        *,
        load: None = None,
        unload: Callable[[Snapshot], object] | None = None,
        probe: Callable[[Snapshot], object] | str | None = None,
        on_event: Callable[[Event], object] | None = None,
        on_progress: Callable[[Progress], object] | None = None,
        start_timeout: timedelta | float | None = None,
        **options: Unpack[ConsumerOptions],
    ) -> None: ...

    @overload
    def __init__(
        self,
        url: StrPath,
        dir: StrPath,
        *,
        load: Callable[[Snapshot], Awaitable[T]],
        unload: Callable[[T], object] | None = None,
        probe: Callable[[T], object] | str | None = None,
        on_event: Callable[[Event], object] | None = None,
        on_progress: Callable[[Progress], object] | None = None,
        start_timeout: timedelta | float | None = None,
        **options: Unpack[ConsumerOptions],
    ) -> None: ...

    @overload
    def __init__(
        self,
        url: StrPath,
        dir: StrPath,
        *,
        load: Callable[[Snapshot], T],
        unload: Callable[[T], object] | None = None,
        probe: Callable[[T], object] | str | None = None,
        on_event: Callable[[Event], object] | None = None,
        on_progress: Callable[[Progress], object] | None = None,
        start_timeout: timedelta | float | None = None,
        **options: Unpack[ConsumerOptions],
    ) -> None: ...

    def __init__(
        self,
        url: StrPath,
        dir: StrPath,
        *,
        load: Callable[[Snapshot], T | Awaitable[T]] | None = None,
        unload: Callable[[T], object] | Callable[[Snapshot], object] | None = None,
        probe: Callable[[T], object] | Callable[[Snapshot], object] | str | None = None,
        on_event: Callable[[Event], object] | None = None,
        on_progress: Callable[[Progress], object] | None = None,
        start_timeout: timedelta | float | None = None,
        **options: Unpack[ConsumerOptions],
    ) -> None:
        callbacks = {"load": load, "unload": unload, "probe": probe, "on_event": on_event, "on_progress": on_progress}
        for name, given in callbacks.items():
            check_callback(name, given, may_be_async=True)
        self._async_callbacks = [name for name, given in callbacks.items() if is_async(given)]
        if not isinstance(start_timeout, timedelta | int | float | None):
            raise invalid_input("Invalid start_timeout: give a timedelta, or seconds", "Correct it and try again.")
        probing = {} if probe is None else {"probe": "-" if callable(probe) else probe}
        self._invocation = invocation("watch --control", [url, dir], options, ConsumerOptions, **probing)
        self._event_loop = EventLoop()
        blocking = self._event_loop.blocking
        # With no `load`, T is Snapshot.
        self._application = Application(
            blocking(load or cast(Callable[[Snapshot], T], lambda snapshot: snapshot), is_cancelled_by_stop=True),
            blocking(cast(Callable[[T], object], probe), is_cancelled_by_stop=True) if callable(probe) else None,
        )
        self._unload = blocking(cast(Callable[[T], object], unload)) if unload else None
        self._listeners = Listeners(
            blocking(on_event) if on_event else None, blocking(on_progress) if on_progress else None
        )
        seconds = start_timeout.total_seconds() if isinstance(start_timeout, timedelta) else start_timeout
        self._start_seconds = None if seconds is None else min(seconds, threading.TIMEOUT_MAX)
        self._lock = threading.Lock()
        self._supervisor: Supervisor[T] | None = None
        self._process_id: int | None = None
        self._is_stopped = False

    def start(self) -> None:
        """Returns once a version is ready: the channel's or, if that fails, the last good one on disk.

        With neither, it keeps trying, and logs why to the logger `snapset`.
        """
        if self._async_callbacks and self._supervisor is None:
            message = f"Invalid {self._async_callbacks[0]}: it is async, and `start` has no event loop to run it on"
            raise invalid_input(message, "Use `async with`, or `await consumer.start_async()`.")
        self._wait_until_ready(self._launch())

    async def start_async(self) -> None:
        """`start`, for asyncio. Cancelling it stops the consumer."""
        import asyncio

        if self._supervisor is None:
            self._event_loop.loop = asyncio.get_running_loop()
        supervisor = self._launch()
        try:
            await in_a_thread("start", lambda: self._wait_until_ready(supervisor))
        except asyncio.CancelledError:
            self._begin_stop(is_clean=True)
            raise

    @contextmanager
    def use(self) -> Iterator[T]:
        """Gives the active version, which stays loaded and on disk until the block ends. Safe from any thread."""
        with self._started().versions.use() as loaded:
            yield loaded.value

    @contextmanager
    def use_with_snapshot(self) -> Iterator[tuple[T, Snapshot]]:
        """`use`, which also says which version it gives. `version` may name a later one before the block ends."""
        with self._started().versions.use() as loaded:
            yield loaded.value, loaded.snapshot

    @property
    def version(self) -> str | None:
        """The id of what `use` would give now."""
        active = self._supervisor.versions.active if self._supervisor else None
        return active.snapshot.version if active else None

    def refresh(self) -> ConsumerStatus:
        """Polls now, and returns when that update has ended. A failure shows in `last_error`."""
        if self._async_callbacks and self._event_loop.is_blocked():
            message = f"`refresh` would block the event loop that has to run `{self._async_callbacks[0]}`"
            raise invalid_input(message, "Use `await consumer.refresh_async()`.")
        return decode(ConsumerStatus, self._started().ask("refresh"))

    async def refresh_async(self) -> ConsumerStatus:
        """`refresh`, for asyncio. Cancelling it ends the wait, and the update goes on."""
        return await in_a_thread("refresh", self.refresh)

    def status(self) -> ConsumerStatus:
        return decode(ConsumerStatus, self._started().ask("status"))

    async def status_async(self) -> ConsumerStatus:
        return await in_a_thread("status", self.status)

    def stop(self) -> None:
        """Waits for the blocks of `use`, and unloads. The files stay. The child ends too, if nothing else needs it.

        It cannot wait for a block on its own thread, such as another asyncio task's. The rest then follows that block.
        """
        self._stop(is_clean=True)

    async def stop_async(self) -> None:
        """`stop`, for asyncio. It waits for other tasks' blocks. Cancelling it ends the wait, and not the stop."""
        await self._stop_async(is_clean=True)

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        self._stop(is_clean=_is_clean(error))

    async def __aenter__(self) -> Self:
        await self.start_async()
        return self

    async def __aexit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        await self._stop_async(is_clean=_is_clean(error))

    def _launch(self) -> Supervisor[T]:
        self._assert_same_process()
        with self._lock:
            if self._is_stopped:
                raise invalid_input("This consumer has been stopped", "Create a new one.")
            if self._supervisor is None:
                self._supervisor = Supervisor(self._invocation, self._application, self._unload, self._listeners)
                self._process_id = os.getpid()
                atexit.register(self._at_exit)
            return self._supervisor

    def _wait_until_ready(self, supervisor: Supervisor[T]) -> None:
        try:
            if not supervisor.wait_until_ready(self._start_seconds):
                cause = supervisor.last_error
                message = f"No version became ready in time{f': {cause.message}' if cause else ''}"
                raise SnapsetError("timeout", message, cause.hint if cause else "Raise start_timeout.") from cause
        except BaseException:
            self.stop()
            raise

    def _stop(self, *, is_clean: bool) -> None:
        supervisor = self._begin_stop(is_clean=is_clean)
        blocks_unload = "unload" in self._async_callbacks and self._event_loop.is_blocked()
        if supervisor and not blocks_unload and not supervisor.versions.waits_for_this_thread():
            self._finish_stop(supervisor)

    async def _stop_async(self, *, is_clean: bool) -> None:
        supervisor = self._begin_stop(is_clean=is_clean)
        if supervisor and not supervisor.versions.waits_for_this_task():
            await in_a_thread("stop", lambda: self._finish_stop(supervisor))

    def _begin_stop(self, *, is_clean: bool) -> Supervisor[T] | None:
        """It never waits. Returns the supervisor, if this process has one."""
        if self._is_forked():
            return None
        self._is_stopped = True
        if self._supervisor:
            self._supervisor.begin_stop(is_clean=is_clean)
            self._supervisor.versions.close()
            self._event_loop.cancel_callbacks()
        return self._supervisor

    def _finish_stop(self, supervisor: Supervisor[T]) -> None:
        supervisor.versions.wait_until_idle()
        supervisor.finish_stop()
        supervisor.versions.wait_until_idle()
        atexit.unregister(self._at_exit)

    def _at_exit(self) -> None:
        if self._supervisor and not self._is_forked():
            self._supervisor.begin_stop(is_clean=_is_clean(getattr(sys, "last_value", None)))
            self._supervisor.finish_stop()

    def _started(self) -> Supervisor[T]:
        self._assert_same_process()
        if self._supervisor is None:
            raise SnapsetError("not_ready", "The consumer has not been started", "Call start(), or use it in `with`.")
        return self._supervisor

    def _is_forked(self) -> bool:
        return self._process_id not in (None, os.getpid())

    def _assert_same_process(self) -> None:
        if self._is_forked():
            raise SnapsetError(
                "not_ready",
                f"This consumer was started in process {self._process_id}, and does not survive fork()",
                "Start one in each process after the fork, as in gunicorn's post_worker_init. They can share a folder.",
            )


def _is_clean(error: BaseException | None) -> bool:
    """A version that brings its worker down must not pass a rollout as a clean stop."""
    if isinstance(error, SystemExit):
        return error.code in (None, 0, 128 + signal.SIGINT, 128 + signal.SIGTERM)
    return not isinstance(error, Exception)
