"""One child serves the whole process."""

import contextlib
import logging
import os
import re
import signal
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.request import urlopen

import pytest
from support import children_of, gunicorn, release, run_python, serving, the_child, until, write_tree

import snapset
from snapset import Consumer, SnapsetError, _child


def test_consumers_and_calls_share_it_and_all_outlive_its_death(tmp_path):
    urls = [tmp_path / f"store-{n}" for n in range(5)]
    with contextlib.ExitStack() as stack:
        for url in urls:
            release(url, {"a": "1"})
        child = the_child()
        consumers = [stack.enter_context(Consumer(url, f"{url}-worker", headers={"X": url.name})) for url in urls]
        consumers.pop().stop()
        with ThreadPoolExecutor(5) as pool:
            assert [len(each.versions) for each in pool.map(snapset.status, urls)] == [1] * 5
        assert the_child() == child
        os.kill(child, signal.SIGKILL)
        until(lambda: the_child() != child)
        for url, consumer in zip(urls, consumers, strict=False):
            version = release(url, {"a": "2"}).version
            until(lambda consumer=consumer, version=version: consumer.refresh().version == version)
    assert children_of(os.getpid()) == []


def test_each_keeps_the_credentials_that_it_began_with(tmp_path, monkeypatch):
    seen = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            seen.append((self.path.split("/")[2], re.search(r"Credential=(\w+)", self.headers["Authorization"])[1]))
            self.send_error(403)

    def as_user(name):
        monkeypatch.setenv("AWS_ACCESS_KEY_ID", name)
        return f"s3://bucket/{name}"

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server, ThreadPoolExecutor() as pool:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        options = {"endpoint_url": f"http://127.0.0.1:{server.server_port}"}
        consumers = [Consumer(as_user(name), tmp_path / name, interval=0.05, **options) for name in ("one", "two")]
        for consumer in consumers:
            pool.submit(consumer.start)
        try:
            with pytest.raises(SnapsetError):
                snapset.status(as_user("three"), **options)
            until(lambda: min(seen.count((name, name)) for name in ("one", "two")) >= 2)
            with open(f"/proc/{the_child()}/environ") as variables:
                assert "AWS_ACCESS_KEY_ID" not in variables.read()
        finally:
            for consumer in consumers:
                consumer.stop()
            server.shutdown()
    assert set(seen) == {(name, name) for name in ("one", "two", "three")}


def test_a_call_has_the_folder_and_the_umask_of_its_moment(tmp_path, monkeypatch):
    for name, umask in (("open", 0o022), ("closed", 0o077)):
        monkeypatch.chdir(write_tree(tmp_path / name, {"out/a": name}))
        before = os.umask(umask)
        try:
            snapset.publish("out", "store")
        finally:
            os.umask(before)
        assert (tmp_path / name / "store").stat().st_mode & 0o777 == 0o777 & ~umask


def test_a_reader_that_has_stopped_holds_up_no_other_call(url):
    content = os.urandom(12 << 20)
    release(url, {"big": content})
    pieces = snapset.cat(url, "big")
    first = next(pieces)
    assert snapset.read_file(url, "big") == content
    assert first + b"".join(pieces) == content


def test_the_death_of_one_consumer_is_not_that_of_another(url, tmp_path):
    def serve(name):
        return Consumer(url, tmp_path / name, load=lambda snapshot: snapshot.path("a").read_text(), probation="5m")

    def served(consumer):
        consumer.refresh()
        with consumer.use() as text:
            return text

    release(url, {"a": "old"})
    for name in ("dying", "living"):
        snapset.pull(url, tmp_path / name)
    release(url, {"a": "new"})
    seen = []
    with serve("living") as living:
        for _ in range(4):
            with contextlib.suppress(ValueError), serve("dying") as dying:
                seen.append(served(dying))
                raise ValueError
        assert (seen, served(living)) == (["new", "new", "new", "old"], "new")


def test_a_failed_load_frees_what_it_took(url, tmp_path):
    class Weights:
        def __init__(self):
            self.cycle = self

    def load(_):
        alive_at_each_start.append(len(alive))
        weights = Weights()
        alive.add(weights)
        if len(alive_at_each_start) < 3:
            raise ValueError("the shapes do not match")

    alive, alive_at_each_start = weakref.WeakSet(), []
    release(url, {"a": "1"})
    with Consumer(url, tmp_path / "worker", load=load, interval=0.1):
        assert alive_at_each_start == [0, 0, 0]


def test_the_thread_that_loads_a_version_lives_to_unload_it(url, tmp_path):
    release(url, {"a": "1"})
    unloaded_by = []
    hooks = {
        "load": lambda _: threading.current_thread(),
        "unload": lambda _: unloaded_by.append(threading.get_ident()),
    }
    with Consumer(url, tmp_path / "worker", **hooks) as consumer, consumer.use_with_snapshot() as (thread, snapshot):
        second = release(url, {"a": "2"}).version
        assert consumer.refresh().version == second != snapshot.version
        assert thread.is_alive()
    assert thread.ident in unloaded_by


def test_a_stop_starts_no_thread(url, tmp_path, monkeypatch):
    """Python 3.12 refuses to start one in `atexit`."""
    release(url, {"a": "1"})
    unloaded = []
    consumer = Consumer(url, tmp_path / "worker", unload=unloaded.append)
    consumer.start()
    monkeypatch.setattr(threading.Thread, "start", None)
    consumer.stop()
    assert (len(unloaded), children_of(os.getpid())) == (1, [])


def test_a_download_shows_in_the_log_and_not_on_stderr(url, tmp_path, caplog, capfd):
    caplog.set_level(logging.INFO)
    release(url, {"a": os.urandom(3 << 20)})
    with serving(url) as (store, _), Consumer(store, tmp_path / "worker", max_rate="800KB"):
        assert any(message.startswith("Downloading") for message in caplog.messages)
    assert capfd.readouterr().err == ""


def test_a_fork_beside_the_first_call_does_not_hold_it_up_and_gets_a_child_of_its_own(url):
    program = """
import os, sys, threading, snapset
reading, writing = os.pipe()
def fork():
    if (pid := os.fork()) == 0:
        os.read(reading, 1)
        os._exit(len(snapset.status(sys.argv[1]).versions))
    forks.append(pid)
forks, forker = [], threading.Thread(target=fork)
def at_the_spawn(event, _):
    if event == "subprocess.Popen" and not forker.ident:
        forker.start()
        forker.join(0.3)
sys.addaudithook(at_the_spawn)
snapset.status(sys.argv[1])
forker.join()
os.write(writing, b"x")
print(os.waitstatus_to_exitcode(os.waitpid(forks[0], 0)[1]))
"""
    release(url, {"a": "1"})
    assert run_python(program, url).stdout == "1\n"


@pytest.mark.parametrize("hook", ["post_fork", "post_worker_init"])
def test_gevent_workers_update_and_outlive_their_child(url, tmp_path, hook):
    application = f"""
import os, snapset
consumer = snapset.Consumer({str(url)!r}, "worker", load=lambda each: each.path("a").read_bytes(), interval=0.1)
def app(_request, respond):
    respond("200 OK", [])
    with consumer.use() as text:
        return [text, b" %d" % os.getpid()]
"""
    settings = f"def {hook}(*_):\n    import app\n    app.consumer.start()\n"
    settings = settings.replace("*_", "_server, _worker" if hook == "post_fork" else "_worker")
    write_tree(tmp_path, {"app.py": application, "gunicorn.conf.py": settings})
    release(url, {"a": "1"})
    with (
        open(tmp_path / "log", "w") as log,
        gunicorn("app:app", "--worker-class", "gevent", cwd=tmp_path, stderr=log) as address,
    ):
        worker = int(urlopen(address).read().split()[1])
        release(url, {"a": "2"})
        until(lambda: urlopen(address).read() == f"2 {worker}".encode())
        os.kill(children_of(worker)[0], signal.SIGKILL)
        release(url, {"a": "3"})
        until(lambda: urlopen(address).read() == f"3 {worker}".encode())
    assert "Traceback" not in (tmp_path / "log").read_text()


@pytest.mark.parametrize(("patches_threads", "from_a_real_thread"), [(True, "unsupported"), (False, "b'1'")])
def test_under_gevent_a_real_thread_is_served_or_told(url, patches_threads, from_a_real_thread):
    program = f"""
from gevent import get_hub, monkey
monkey.patch_all(thread={patches_threads})
import sys, snapset
def read():
    try:
        return file.read()
    except snapset.SnapsetError as error:
        return error.code
snapset.publish({{"a": "1"}}, sys.argv[1])
file = snapset.open(sys.argv[1], "a")
print(get_hub().threadpool.spawn(read).get())
"""
    ended = run_python(program, url)
    assert (ended.stdout.strip(), ended.stderr) == (from_a_real_thread, "")


def test_an_idle_child_ends(url, monkeypatch):
    monkeypatch.setattr(_child, "IDLE_SECONDS", 0.05)
    release(url, {"a": "1"})
    until(lambda: children_of(os.getpid()) == [])
    assert snapset.read_file(url, "a") == b"1"
