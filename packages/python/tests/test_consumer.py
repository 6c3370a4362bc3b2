import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from support import children_of, is_running, release, run_python, the_child, until

import snapset
from snapset import Consumer, SnapsetError


class Application:
    def __init__(self):
        self.loads, self.unloads, self.events = [], [], []

    def load(self, snapshot):
        text = snapshot.path("a").read_text()
        if text == "bad":
            raise ValueError("cannot parse it")
        self.loads.append(text)
        return text, snapshot.dir

    def unload(self, value):
        self.unloads.append(value[0])


@pytest.fixture
def app():
    return Application()


@pytest.fixture
def consumer_of(url, tmp_path, app):
    release(url, {"a": "1"})

    def consumer_of(**options):
        hooks = {"load": app.load, "unload": app.unload, "on_event": app.events.append}
        return Consumer(url, tmp_path / "worker", **{**hooks, "local_grace": 0, "interval": 0.1, **options})

    return consumer_of


def served(consumer):
    with consumer.use() as (text, _):
        return text


def release_from_elsewhere(url, text):
    run_python("import snapset, sys; snapset.publish({'a': sys.argv[2]}, sys.argv[1])", url, text).check_returncode()


def test_a_version_stays_until_its_block_ends(url, consumer_of, app):
    with consumer_of() as consumer:
        with consumer.use() as (_, folder):
            second = release(url, {"a": "2"})
            assert consumer.refresh().version == consumer.version == second.version
            assert (served(consumer), app.unloads, (folder / "a").read_text()) == ("2", [], "1")
        until(lambda: not folder.exists())
        assert app.unloads == ["1"]
    assert (app.unloads, children_of(os.getpid())) == (["1", "2"], [])
    assert [event.version for event in app.events if event.type == "switch"][-1] == second.version
    for call in (consumer.use().__enter__, consumer.status, consumer.start):
        with pytest.raises(SnapsetError):
            call()


def test_with_no_load_it_gives_the_snapshot(url, tmp_path):
    release(url, {"d/a": "1"}, message="nightly", labels={"k": "v"})
    with Consumer(url, tmp_path / "worker") as consumer, consumer.use() as snapshot:
        assert (snapshot.path("d", "a").read_text(), snapshot.message, snapshot.labels) == ("1", "nightly", {"k": "v"})
        for outside in ("../x", "/etc/passwd"):
            with pytest.raises(SnapsetError, match="outside the version"):
                snapshot.path(outside)


def test_use_needs_no_child(consumer_of):
    with consumer_of() as consumer:
        child = the_child()
        os.kill(child, signal.SIGSTOP)
        try:
            assert served(consumer) == "1"
        finally:
            os.kill(child, signal.SIGCONT)


def test_no_thread_sees_a_version_that_is_unloaded_or_gone(url, consumer_of, app):
    is_over = threading.Event()

    def hammer():
        seen = []
        while not is_over.wait(0.001):
            with consumer.use() as (text, folder):
                assert (folder / "a").read_text() == text
                assert text not in app.unloads
                seen.append(text)
        return seen

    with consumer_of() as consumer, ThreadPoolExecutor(8) as pool:
        hammers = [pool.submit(hammer) for _ in range(8)]
        try:
            for number in range(2, 7):
                release(url, {"a": str(number)})
                consumer.refresh()
        finally:
            is_over.set()
        for seen in (each.result() for each in hammers):
            assert seen == sorted(seen)
            assert len(set(seen)) > 1
    assert sorted(app.unloads) == app.loads == list("123456")


def test_a_load_that_raises_keeps_the_old_version(url, consumer_of, app):
    with consumer_of() as consumer:
        release(url, {"a": "bad"})
        assert "ValueError: cannot parse it" in until(lambda: consumer.refresh().last_error).message
        assert (served(consumer), app.unloads) == ("1", [])
        release(url, {"a": "3"})
        until(lambda: served(consumer) == "3")


@pytest.mark.parametrize("death", [signal.SIGKILL, signal.SIGTERM])
def test_a_child_that_dies_is_replaced_and_nothing_is_loaded_twice(url, consumer_of, app, death):
    with consumer_of() as consumer:
        for switches in (2, 3):
            os.kill(the_child(), death)
            until(lambda n=switches: served(consumer) == "1" and sum(each.type == "switch" for each in app.events) == n)
        assert (app.loads, app.unloads, consumer.status().state) == (["1"], [], "ready")
        with consumer.use() as (_, folder):
            release(url, {"a": "2"})
            until(lambda: served(consumer) == "2")
        until(lambda: not folder.exists())
    assert app.unloads == ["1", "2"]


def test_a_new_child_reads_relative_paths_as_the_first_did(url, tmp_path, monkeypatch):
    release(url, {"a": "1"})
    monkeypatch.chdir(tmp_path)
    with Consumer("store", "worker") as consumer:
        monkeypatch.chdir(url)
        os.kill(the_child(), signal.SIGKILL)
        version = release(url, {"a": "2"}).version
        until(lambda: consumer.refresh().version == version)
    assert (tmp_path / "worker/current/a").read_text() == "2"


def test_files_in_use_outlast_the_child_that_fetched_them(url, consumer_of, app):
    with consumer_of() as consumer:
        with consumer.use() as (_, folder):
            child = the_child()
            os.kill(child, signal.SIGSTOP)
            release_from_elsewhere(url, "2")
            os.kill(child, signal.SIGKILL)
            until(lambda: served(consumer) == "2")
            with consumer.use() as (_, second):
                release(url, {"a": "3"})
            until(lambda: not second.exists())
            assert ((folder / "a").read_text(), app.unloads) == ("1", ["2"])
        release(url, {"a": "4"})
        until(lambda: not folder.exists())


@pytest.mark.parametrize("newest", ["2", "3"])
def test_a_load_that_outlives_its_child_is_taken_over_or_unloaded(url, consumer_of, app, newest):
    may_end, began = threading.Event(), []

    def load(snapshot):
        value = app.load(snapshot)
        began.append(value[0])
        if value[0] == "2":
            may_end.wait()
        return value

    with consumer_of(load=load) as consumer:
        release(url, {"a": "2"})
        until(lambda: "2" in began)
        child = the_child()
        os.kill(child, signal.SIGSTOP)
        release_from_elsewhere(url, newest)
        os.kill(child, signal.SIGKILL)
        until(lambda: not is_running(child))
        # With nothing else to do, the new child has asked by the time that it has polled a few times.
        until(lambda: consumer.status().counts.polls >= 3)
        may_end.set()
        until(lambda: served(consumer) == newest and len(app.unloads) == len(app.loads) - 1)
        assert app.loads.count("2") == 1


def test_a_slow_stop_is_no_verdict_on_the_version(url, consumer_of, tmp_path):
    probing, draining = threading.Event(), threading.Event()

    def probe(value):
        if value[0] == "2":
            probing.set()
            draining.wait()
            raise ConnectionError("the application has closed its pool")

    def unload(value):
        if value[0] == "2":
            # By now the probe has failed, and the child still keeps the files from the folder's other users.
            release(url, {"a": "3"})
            snapset.pull(url, tmp_path / "worker", local_grace=0)
            kept.append(value[1].exists())

    kept, events = [], []
    consumer = consumer_of(probe=probe, unload=unload, on_event=events.append)
    consumer.start()
    release(url, {"a": "2"})
    probing.wait()
    with ThreadPoolExecutor() as pool:
        stopping = pool.submit(consumer.stop)
        until(lambda: consumer.version is None)
        draining.set()
        stopping.result()
    assert (kept, [event for event in events if event.type == "error"]) == ([True], [])


def test_stop_waits_neither_for_a_hung_probe_nor_for_itself(consumer_of, app):
    probing, may_end = threading.Event(), threading.Event()
    with consumer_of(probe=lambda _: probing.set() or may_end.wait(), unload=lambda _: consumer.stop()) as consumer:
        probing.wait()
    may_end.set()
    with consumer_of() as consumer, consumer.use() as (text, folder):
        consumer.stop()
        assert (app.unloads, (folder / "a").read_text()) == ([], text)
    assert (app.unloads, children_of(os.getpid())) == (["1"], [])


async def never_runs(_):
    return False


@pytest.mark.parametrize("options", [{"load": never_runs}, {"probe": never_runs}, {"probe": "-"}, {"unload": "close"}])
def test_a_callback_that_would_never_run_is_refused(consumer_of, options):
    with pytest.raises(SnapsetError, match=f"Invalid {next(iter(options))}"):
        consumer_of(**options).start()


def test_a_start_that_cannot_succeed_says_why(url, tmp_path, app):
    with pytest.raises(SnapsetError, match="interval") as raised:
        Consumer(url, tmp_path / "worker", interval="soon").start()
    assert raised.value.code == "invalid_input"
    with pytest.raises(SnapsetError, match="No version became ready") as raised:
        Consumer(url, tmp_path / "worker", start_timeout=timedelta(seconds=1)).start()
    assert (raised.value.code, children_of(os.getpid())) == ("timeout", [])
    with pytest.raises(SnapsetError, match="not been started"), Consumer(url, tmp_path).use():
        pass


def test_a_rollout_passes_a_good_version_and_a_probe_fails_a_bad_one(url, consumer_of):
    terms = {"waves": ["100%"], "bake": timedelta(milliseconds=100)}
    with consumer_of(report="worker", report_interval=1, probe=lambda value: value[0] != "sick") as consumer:
        assert snapset.wait(url).ready == ["worker"]
        assert snapset.rollout(url, release(url, {"a": "2"}, channel="next").version, **terms).workers == 1
        with pytest.raises(SnapsetError, match="it returned False") as raised:
            snapset.rollout(url, release(url, {"a": "sick"}, channel="next").version, **terms)
        assert [failure.worker for failure in pickle.loads(pickle.dumps(raised.value)).failures] == ["worker"]
        until(lambda: served(consumer) == "2")
        assert snapset.status(url).channels[0].rollout.state == "failed"
    assert snapset.status(url).workers[0].state == "stopped"


WORKER = """
import os, sys, time, snapset
consumer = snapset.Consumer(sys.argv[1], sys.argv[2], report="worker")
consumer.start()
if os.fork() == 0:
    try:
        consumer.use().__enter__()
    except snapset.SnapsetError as error:
        consumer.stop()
        print(os.getpid(), error, flush=True)
    time.sleep(300)
consumer.refresh()
exec(input())
"""


@pytest.mark.parametrize(
    ("ending", "is_clean"),
    [
        ("os.kill(os.getpid(), 9)", False),
        ("raise ValueError", False),
        ("with consumer: sys.exit('broken')", False),
        ("sys.exit()", True),
    ],
)
def test_the_child_ends_with_its_parent_though_a_fork_lives_on(url, tmp_path, ending, is_clean):
    release(url, {"a": "1"})
    words = [sys.executable, "-c", WORKER, url, tmp_path / "worker"]
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as parent:
        fork, _, error = parent.stdout.readline().partition(" ")
        try:
            assert "does not survive fork()" in error
            (child,) = set(children_of(parent.pid)) - {int(fork)}
            until(lambda: snapset.status(url).workers)
            print(ending, file=parent.stdin, flush=True)
            until(lambda: not is_running(child))
        finally:
            os.kill(int(fork), signal.SIGKILL)
    assert (snapset.status(url).workers[0].state == "stopped") == is_clean


def test_a_version_that_keeps_killing_python_is_given_up(url, tmp_path):
    worker = """
import os, sys, snapset
def load(snapshot):
    text = snapshot.path("a").read_text()
    return os._exit(1) if text == "fatal" else text
with snapset.Consumer(sys.argv[1], sys.argv[2], load=load, probation="5m") as consumer:
    consumer.refresh()
    with consumer.use() as text:
        print(text)
"""

    def run():
        # Its stderr closes only once the child has ended too.
        return subprocess.run([sys.executable, "-c", worker, url, tmp_path / "worker"], capture_output=True).stdout

    release(url, {"a": "good"})
    assert run() == b"good\n"
    release(url, {"a": "fatal"})
    assert [run() for _ in range(4)] == [b"", b"", b"", b"good\n"]


@pytest.mark.parametrize(
    ("ending", "is_death"),
    [("pass", False), ("sys.exit(0)", False), ("raise ValueError", True), ("os.kill(os.getpid(), 9)", True)],
)
def test_a_program_that_never_calls_stop_has_died_only_if_it_failed(url, tmp_path, ending, is_death):
    worker = """
import os, sys, snapset
consumer = snapset.Consumer(sys.argv[1], sys.argv[2], probation="5m")
consumer.start()
consumer.refresh()
with consumer.use() as snapshot:
    print(snapshot.path("a").read_text(), end="", flush=True)
exec(sys.argv[3])
"""
    release(url, {"a": "old"})
    snapset.pull(url, tmp_path / "worker")
    release(url, {"a": "new"})
    words = [sys.executable, "-c", worker, url, tmp_path / "worker", ending]
    seen = [subprocess.run(words, capture_output=True, text=True, cwd=tmp_path).stdout for _ in range(4)]
    assert seen == ["new", "new", "new", "old" if is_death else "new"]


def test_a_frozen_process_falls_silent(url, tmp_path):
    worker = """
import sys, snapset
with snapset.Consumer(sys.argv[1], sys.argv[2], report="worker", report_interval=1):
    sys.stdin.read()
"""
    release(url, {"a": "1"})
    with subprocess.Popen([sys.executable, "-c", worker, url, tmp_path / "worker"], stdin=subprocess.PIPE) as python:
        snapset.wait(url)
        python.send_signal(signal.SIGSTOP)
        try:
            until(lambda: snapset.status(url).workers[0].state == "stale")
        finally:
            python.send_signal(signal.SIGCONT)
        until(lambda: snapset.status(url).workers[0].state == "current")


def test_a_gate_judges_each_wave(url, consumer_of):
    terms = {"waves": ["100%"], "bake": 0.1, "max_lost": 0.1}
    contexts = []

    def refuse(_):
        raise ValueError("the error rate doubled")

    with consumer_of(report="worker", report_interval=1, probe_grace=0) as consumer:
        stable = snapset.wait(url).version
        good = release(url, {"a": "2"}, channel="next").version
        assert snapset.rollout(url, good, gate=contexts.append, **terms).lost == []
        expected = {"channel": "latest", "version": good, "stable": stable, "wave": 1, "waves": ["100%"]}
        assert contexts == [snapset.GateContext(**expected, members=["worker"], non_members=[])]

        refusals = [
            (refuse, "the error rate doubled", ValueError),
            (lambda _: False, "it returned False", RuntimeError),
            ('echo "no to $SNAPSET_MEMBERS"; exit 1', "no to worker", type(None)),
        ]
        for gate, message, cause in refusals:
            with pytest.raises(SnapsetError, match=message) as raised:
                snapset.rollout(url, release(url, {"a": message}, channel="next").version, gate=gate, **terms)
            assert (raised.value.code, type(raised.value.__cause__)) == ("rejected", cause)
            until(lambda: served(consumer) == "2")


def test_a_gate_that_waits_is_cancelled_when_the_rollout_ends(url, consumer_of):
    was_cancelled = threading.Event()

    def gate(context):
        snapset.rollback(url)
        context.cancelled.wait()
        was_cancelled.set()

    with consumer_of(report="worker", report_interval=1):
        snapset.wait(url)
        with pytest.raises(SnapsetError):
            snapset.rollout(url, release(url, {"a": "2"}, channel="next").version, waves=["100%"], bake=0.1, gate=gate)
        until(was_cancelled.is_set)
    with pytest.raises(SnapsetError, match="Invalid gate"):
        snapset.rollout(url, "next", gate=never_runs)
