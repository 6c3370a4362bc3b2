import asyncio
import os
import threading

import pytest
from support import children_of, release, run_python, until

from snapset import Consumer, SnapsetError


def test_a_program_with_no_event_loop_never_loads_asyncio(url, tmp_path):
    release(url, {"a": "1"})
    code = """
import sys, snapset
with snapset.Consumer(*sys.argv[1:]) as consumer, consumer.use():
    print("asyncio" in sys.modules)
"""
    assert run_python(code, url, tmp_path / "dir").stdout == "False\n"


def test_async_callbacks_run_on_the_loop(url, tmp_path):
    threads, unloaded, events = set(), [], []

    async def load(snapshot):
        threads.add(threading.get_ident())
        await asyncio.sleep(0)
        return snapshot.path("a").read_text()

    async def probe(text):
        threads.add(threading.get_ident())
        return text != "sick"

    async def unload(text):
        unloaded.append(text)

    async def on_event(event):
        events.append(event.type)

    async def main():
        hooks = {"load": load, "probe": probe, "unload": unload, "on_event": on_event}
        async with Consumer(url, tmp_path / "worker", probe_grace=0, **hooks) as consumer:
            release(url, {"a": "sick"})
            with pytest.raises(SnapsetError, match="refresh_async"):
                consumer.refresh()
            await consumer.refresh_async()
            await asyncio.to_thread(until, lambda: "sick" in unloaded)
            assert "it returned False" in (await consumer.status_async()).last_error.message
            with consumer.use() as text:
                assert text == "1"

    release(url, {"a": "1"})
    asyncio.run(main())
    assert (threads, unloaded[-1], events[0]) == ({threading.get_ident()}, "1", "switch")
    assert children_of(os.getpid()) == []


def test_a_start_that_times_out_lets_the_program_end(url, tmp_path):
    program = """
import asyncio, sys, snapset
async def main():
    try:
        async with asyncio.timeout(0.5), snapset.Consumer(sys.argv[1], sys.argv[2]):
            pass
    except TimeoutError:
        print("timed out")
asyncio.run(main())
"""
    ended = run_python(program, url, tmp_path / "worker")
    assert (ended.returncode, ended.stdout, "Traceback" in ended.stderr) == (0, "timed out\n", False)


def test_cancelling_a_start_cancels_its_load(url, tmp_path):
    async def main():
        loading, cancelled = asyncio.Event(), asyncio.Event()

        async def load(_):
            loading.set()
            try:
                await asyncio.Event().wait()
            finally:
                cancelled.set()

        consumer = Consumer(url, tmp_path / "worker", load=load)
        starting = asyncio.create_task(consumer.start_async())
        await loading.wait()
        refreshing = asyncio.create_task(consumer.refresh_async())
        await asyncio.sleep(0)
        for task in (refreshing, starting):
            task.cancel()
            with pytest.raises(asyncio.CancelledError):
                await task
        await cancelled.wait()
        with pytest.raises(SnapsetError, match="has been stopped"):
            await consumer.start_async()

    release(url, {"a": "1"})
    asyncio.run(main())
    until(lambda: children_of(os.getpid()) == [])


def test_a_stop_waits_for_other_tasks_and_goes_on_if_it_is_cancelled(url, tmp_path):
    unloaded = []

    async def main():
        consumer = Consumer(url, tmp_path / "worker", unload=unloaded.append)
        await consumer.start_async()
        with consumer.use() as snapshot:
            with pytest.raises(TimeoutError):
                await asyncio.wait_for(asyncio.create_task(consumer.stop_async()), 0.3)
            # It cannot wait for its own task.
            await consumer.stop_async()
            assert (unloaded, snapshot.path("a").read_text()) == ([], "1")
        await consumer.stop_async()

    release(url, {"a": "1"})
    asyncio.run(main())
    assert (len(unloaded), children_of(os.getpid())) == (1, [])
