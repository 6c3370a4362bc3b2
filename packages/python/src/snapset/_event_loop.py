"""Between asyncio and the threads on which a consumer works.

asyncio is slow to import, so it is imported only in the functions that a program with an event loop reaches.
"""

import inspect
from collections.abc import Awaitable, Callable
from concurrent.futures import Future
from typing import TYPE_CHECKING, TypeVar, cast

from ._threads import start_thread

if TYPE_CHECKING:
    import asyncio

Argument = TypeVar("Argument")
Result = TypeVar("Result")


async def in_a_thread(name: str, work: Callable[[], Result]) -> Result:
    """Unlike `asyncio.to_thread`, work that has been cancelled here does not hold up the end of `asyncio.run`."""
    import asyncio

    outcome: Future[Result] = Future()
    outcome.set_running_or_notify_cancel()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    start_thread(name, run)
    return await asyncio.wrap_future(outcome)


class EventLoop:
    """The loop on which a consumer was started, if any. Its async callbacks run there."""

    def __init__(self) -> None:
        self.loop: asyncio.AbstractEventLoop | None = None
        self._cancellable: list[Callable[[], object]] = []

    def blocking(
        self, callback: Callable[[Argument], Result | Awaitable[Result]], *, is_cancelled_by_stop: bool = False
    ) -> Callable[[Argument], Result]:
        """The callback, for a thread that waits until it has ended."""

        def call(argument: Argument) -> Result:
            result = callback(argument)
            if self.loop is None or not inspect.isawaitable(result):
                return cast(Result, result)
            if self.loop.is_closed():
                if inspect.iscoroutine(result):
                    result.close()
                raise RuntimeError("the event loop that started this consumer has closed, so no async callback can run")
            running = _run_on(self.loop, result)
            if not is_cancelled_by_stop:
                return cast(Result, running.result())
            self._cancellable.append(running.cancel)
            try:
                return cast(Result, running.result())
            finally:
                self._cancellable.remove(running.cancel)

        return call

    def cancel_callbacks(self) -> None:
        for cancel in list(self._cancellable):
            cancel()

    def is_blocked(self) -> bool:
        """Whether a callback could not run while this thread waits for it."""
        if self.loop is None or self.loop.is_closed():
            return False
        import asyncio

        try:
            return asyncio.get_running_loop() is self.loop or not self.loop.is_running()
        except RuntimeError:
            return not self.loop.is_running()


def _run_on(loop: "asyncio.AbstractEventLoop", awaitable: Awaitable[Result]) -> Future[Result]:
    import asyncio

    async def awaited() -> Result:
        return await awaitable

    return asyncio.run_coroutine_threadsafe(awaited(), loop)
